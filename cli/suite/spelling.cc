#include "cli/suite/spelling.h"

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"

namespace gltape::cli {
namespace {

// Letters dropped and added. So two that are swapped cost 2, as one that is wrong does.
size_t EditDistance(std::string_view from, std::string_view to) {
  std::vector<size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : from) {
    size_t diagonal = row[0]++;
    for (size_t i = 0; i < to.size(); ++i) {
      const bool same = absl::ascii_tolower(letter) == absl::ascii_tolower(to[i]);
      const size_t best = same ? diagonal : std::min(row[i], row[i + 1]) + 1;
      diagonal = std::exchange(row[i + 1], best);
    }
  }
  return row.back();
}

}  // namespace

std::string_view Nearest(std::string_view word, std::span<const std::string_view> choices) {
  constexpr size_t kLettersCompared = 200;
  word = word.substr(0, kLettersCompared);
  return std::ranges::min(choices, {}, [word](std::string_view choice) {
    // A short form, such as `env`, is nearer than its length suggests.
    return word.size() >= 3 && choice.starts_with(word) ? 0 : EditDistance(word, choice);
  });
}

}  // namespace gltape::cli
