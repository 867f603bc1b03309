#include "cli/suite/repetition.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "cli/suite/case_verdict.h"
#include "common/base/text.h"
#include "common/calls/call_printer.h"
#include "common/tape/tape_reader.h"

namespace gltape::cli {
namespace {

const Call* NextCall(TapeReader& reader) {
  const Call* call = reader.Next();
  while (call != nullptr && RoleOf(call->id) == Role::kNote) call = reader.Next();
  return call;
}

// Where memory lay is no difference, since addresses cannot be fixed everywhere.
bool IsSameValue(const Parameter& parameter, const Value& a, const Value& b) {
  const bool is_number =
      parameter.kind == ParameterKind::kScalar && parameter.scalar != Scalar::kAddress;
  return (!is_number || a.bits == b.bits) && AsText(a.memory) == AsText(b.memory);
}

bool IsSameCall(const Call& a, const Call& b) {
  if (a.id != b.id) return false;
  const std::span<const Parameter> parameters = Describe(a.id).parameters;
  for (size_t i = 0; i < parameters.size(); ++i) {
    if (!IsSameValue(parameters[i], a.arguments[i], b.arguments[i])) return false;
  }
  const auto contents = [](const Region& region) { return AsText(region.memory); };
  return std::ranges::equal(a.regions, b.regions, {}, contents, contents);
}

std::string DescribeFork(const Call* first, const Call* second) {
  constexpr size_t kCallSize = 100;
  const auto text = [](const Call* call) {
    return call == nullptr ? "the end" : Shortened(FormatCall(*call), kCallSize);
  };
  if (text(first) == text(second)) return text(first) + " with other data";
  return text(first) + ", then " + text(second);
}

// Like "from call 7 in frame 0: A, then B". Empty if the calls are the same.
std::string FirstDifference(const std::string& first_tape, const std::string& second_tape) {
  const auto first = TapeReader::Open(first_tape), second = TapeReader::Open(second_tape);
  if (!first.ok() || !second.ok()) return "";
  for (;;) {
    const Call *const a = NextCall(**first), *const b = NextCall(**second);
    if (a == nullptr && b == nullptr) return "";
    if (a != nullptr && b != nullptr && IsSameCall(*a, *b)) continue;
    const TapeReader& reader = a != nullptr ? **first : **second;
    return absl::StrCat("from call ", reader.call_number(), " in frame ", reader.frame(), ": ",
                        DescribeFork(a, b));
  }
}

}  // namespace

report::Check::Case JudgeRepetition(const Case& item, const std::string& first_tape) {
  using Result = report::Check::Case;
  Result result = Judge(item, absl::OkStatus(), /*update=*/false);
  const std::string place = FirstDifference(first_tape, kNewTape);
  if (result.verdict() == Result::PASSED) {
    result.clear_warnings();  // The first recording has given them.
    if (place.empty()) return result;
    result.add_warnings(
        "the case does not repeat call for call, though its pictures passed; two "
        "recordings differ " +
        place);
    return result;
  }
  result = Verdict(
      Result::BROKEN,
      absl::StrCat("the case does not repeat, so no baseline was written; two recordings differ",
                   place.empty() ? "" : " ", place, "; ", result.message()));
  result.set_next_step(absl::StrCat(
      item.deterministic ? "" : "Try deterministic = true. ",
      "Make the program draw the same in every run, or leave out what varies with 'frames', "
      "'ignore', 'pixels' or 'levels'."));
  return result;
}

}  // namespace gltape::cli
