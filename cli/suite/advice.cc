#include "cli/suite/advice.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "common/base/text.h"

namespace gltape::cli {
namespace {

std::string ShellWord(const std::string& word) {
  const auto is_plain = [](char c) {
    return absl::ascii_isalnum(c) || absl::StrContains("%+,-./:=@_", c);
  };
  if (!word.empty() && std::ranges::all_of(word, is_plain)) return word;
  if (Printable(word) != word) return "$'" + absl::CEscape(word) + "'";
  return "'" + absl::StrReplaceAll(word, {{"'", R"('\'')"}}) + "'";
}

// --case takes a pattern.
std::string OnlyCase(const Case& item) {
  const std::string pattern = ShellWord(
      absl::StrReplaceAll(item.name, {{"\\", "\\\\"}, {"*", "\\*"}, {"?", "\\?"}, {"[", "\\["}}));
  return (item.name.starts_with('-') ? " --case=" : " --case ") + pattern;
}

}  // namespace

std::string ShellLine(const std::vector<std::string>& words) {
  return absl::StrJoin(
      words, " ", [](std::string* line, const std::string& word) { *line += ShellWord(word); });
}

std::string CommandLine(const Case& item) {
  return item.is_shell_line ? Printable(item.command.back()) : ShellLine(item.command);
}

std::string NextStep(const Case& item, const report::Check::Case& result,
                     const std::string& invocation) {
  using Result = report::Check::Case;
  const std::string again = invocation + OnlyCase(item), accept = again + " --update";
  switch (result.verdict()) {
    case Result::PASSED:
    case Result::UPDATED: return "";
    case Result::DIFFERENT: return "If the change is intended, accept this case with: " + accept;
    case Result::NO_BASELINE:
      return "If the program draws correctly now, accept it with: " + accept;
    case Result::INCOMPLETE:
      if (item.level.empty() && item.tape.empty()) {
        return R"(If the program asked for a newer OpenGL, gl = "1.5" (record's --gl) may make it )"
               "fall back. To check only what replays, set allow_incomplete = true.";
      }
      return "To check only what replays, set allow_incomplete = true.";
    case Result::TIMED_OUT: return "Mend the program or the suite, then run: " + again;
    default: return "Mend the cause, then run: " + again;
  }
}

std::string DescribeTimeOut(const Case& item, uint64_t frames, bool was_recording) {
  const std::string start = absl::StrCat("timed out after ", item.timeout, " s");
  if (!was_recording) {
    return start + " while comparing " + Counted(frames, "frame") +
           "; raise 'timeout', or name fewer in 'frames'";
  }
  if (!item.tape.empty()) return start + " while reading its tape; raise 'timeout'";
  const std::string drawn = start + " with " + Counted(frames, "frame") + " drawn";
  constexpr char kIdle[] = R"(until = "idle" if it draws only when exposed)";
  if (HasLastFrame(item) && frames >= FramesNeeded(item)) {
    return drawn + R"(; the command went on after its last frame, so set until = "idle")";
  }
  if (HasLastFrame(item)) {
    return absl::StrCat(drawn, " of ", FramesNeeded(item), "; raise 'timeout' if it is slow",
                        frames == 0 ? "" : absl::StrCat(R"(, or set frames = "last" and )", kIdle));
  }
  return absl::StrCat(drawn, "; set 'frames' if it never stops drawing, ",
                      item.until_idle ? "" : absl::StrCat("set ", kIdle, ", "),
                      "or raise 'timeout' if it is slow");
}

}  // namespace gltape::cli
