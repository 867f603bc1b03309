#include "cli/support/input.h"

#include <cstdlib>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "replay/player/output.h"
#include "replay/raster/device.h"

namespace gltape::cli {
namespace {

absl::StatusOr<Range> Choose(const char* flag, const std::optional<std::string>& text,
                             const TapeReader& reader, const char* noun, uint64_t count) {
  if (!text) return Range::All().Within(count);
  const absl::StatusOr<Range> range = ParseRange(flag, *text);
  if (!range.ok()) return range.status();
  const Range within = range->Within(count);
  const bool starts_past_end = !range->spans().empty() && range->spans().back().first >= count;
  if (range->names_last() && !reader.known_damage().ok()) return reader.known_damage();
  if (!within.spans().empty() && (!starts_past_end || reader.summary().is_cut)) return within;
  if (!reader.known_damage().ok()) return reader.known_damage();
  return absl::OutOfRangeError(
      absl::StrCat(flag, " ", *text, " is out of range: ", reader.summary().path,
                   reader.summary().is_cut ? " is cut short, and" : "", " has ",
                   Counted(count, noun), count == 0 ? "" : absl::StrCat(" (0-", count - 1, ")")));
}

absl::StatusOr<uint64_t> ChooseOne(const char* flag, const std::string& text,
                                   const TapeReader& reader, decltype(ChooseFrames)& choose) {
  if (!Range::Parse(text) || text.find_first_of(",-") != std::string::npos) {
    return absl::InvalidArgumentError(
        absl::StrCat(flag, " takes a number or last, not '", text, "'"));
  }
  const absl::StatusOr<Range> range = choose(flag, text, reader);
  if (!range.ok()) return range.status();
  return range->spans().front().first;
}

}  // namespace

absl::StatusOr<Range> ParseRange(const char* flag, const std::string& text) {
  if (std::optional<Range> range = Range::Parse(text)) return *std::move(range);
  return absl::InvalidArgumentError(
      absl::StrCat(flag, " takes a range like ", Range::kExamples, ", not '", text, "'"));
}

absl::StatusOr<Range> ChooseFrames(const char* flag, const std::optional<std::string>& text,
                                   const TapeReader& reader) {
  const TapeSummary& tape = reader.summary();
  absl::StatusOr<Range> frames =
      Choose(flag, text, reader, "frame", player::FramesWithOutputs(tape));
  if (!frames.ok() || !tape.trimming) return frames;
  const Range kept = frames->Intersection(tape.trimming->kept);
  if (!kept.empty() && (!text || kept == *frames)) return kept;
  return absl::OutOfRangeError(absl::StrCat(flag, " ", text.value_or("0-"),
                                            " is out of range: ", tape.path, " is trimmed to ",
                                            tape.trimming->kept.Text()));
}

absl::StatusOr<Range> ChooseCalls(const char* flag, const std::optional<std::string>& text,
                                  const TapeReader& reader) {
  return Choose(flag, text, reader, "call", reader.summary().calls);
}

absl::StatusOr<uint64_t> ChooseFrame(const char* flag, const std::string& text,
                                     const TapeReader& reader) {
  return ChooseOne(flag, text, reader, ChooseFrames);
}

absl::StatusOr<uint64_t> ChooseCall(const char* flag, const std::string& text,
                                    const TapeReader& reader) {
  return ChooseOne(flag, text, reader, ChooseCalls);
}

std::vector<int> ParseCoordinates(std::string_view text) {
  constexpr int kLargest = 1'000'000'000;  // So that two of them add up.
  std::vector<int> numbers;
  for (const absl::string_view word : absl::StrSplit(std::string(text), ',')) {
    int& number = numbers.emplace_back();
    if (!absl::SimpleAtoi(word, &number) || number < 0 || number > kLargest) return {};
  }
  return numbers;
}

absl::Status ChooseInstructionSet() {
  const char* const name = std::getenv("GLTAPE_SIMD");
  if (name == nullptr || *name == '\0' || raster::LimitInstructionSet(name))
    return absl::OkStatus();
  return absl::InvalidArgumentError(
      absl::StrCat("GLTAPE_SIMD is '", name, "'; it takes scalar, sse4, avx2 or avx512"));
}

}  // namespace gltape::cli
