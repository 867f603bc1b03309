#include "cli/support/diff_options.h"

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "cli/support/input.h"

namespace gltape::cli {
namespace {

absl::Status Takes(const char* what, std::string_view text) {
  return absl::InvalidArgumentError(
      absl::StrCat("takes ", what, ", not '", std::string(text), "'"));
}

}  // namespace

absl::StatusOr<inspect::Area> ParseArea(std::string_view text) {
  const std::vector<int> numbers = ParseCoordinates(text);
  if (numbers.size() != 4 || numbers[2] == 0 || numbers[3] == 0) {
    return Takes("X,Y,WIDTH,HEIGHT, like 0,0,120,16", text);
  }
  return inspect::Area{numbers[0], numbers[1], numbers[2], numbers[3]};
}

absl::Status ParseToleratedPixels(std::string_view text, inspect::Tolerance& tolerance) {
  double percent = 0;
  if (!text.ends_with('%')) {
    if (absl::SimpleAtoi(std::string(text), &tolerance.pixels)) return absl::OkStatus();
  } else if (absl::SimpleAtod(std::string(text.substr(0, text.size() - 1)), &percent) &&
             percent >= 0 && percent <= 100) {
    tolerance.share = percent / 100;
    return absl::OkStatus();
  }
  return Takes("a number like 12 or a share like 0.5%", text);
}

absl::Status ParseFailOn(std::string_view text, inspect::DiffOptions& options) {
  const std::vector<std::string> words = absl::StrSplit(std::string(text), ',');
  for (const std::string& word : words) {
    if (word == "calls") {
      options.fail_on_calls = true;
    } else if (word == "state") {
      options.fail_on_state = true;
    } else if (word != "pixels") {
      return Takes("pixels, calls or state", word);
    }
  }
  return absl::OkStatus();
}

}  // namespace gltape::cli
