// The rules between cases. The keys within one are in suite_syntax.cc.
#include "cli/suite/suite.h"

#include <fnmatch.h>

#include <algorithm>
#include <filesystem>

#include "absl/strings/str_cat.h"
#include "cli/suite/spelling.h"
#include "cli/suite/suite_syntax.h"
#include "cli/suite/text_file.h"

namespace gltape::cli {
namespace {

constexpr uint64_t kMaxSuiteMegabytes = 16;

absl::Status CheckCases(const Suite& suite) {
  std::map<std::string, const Case*> by_name, by_baseline;
  for (const Case& item : suite.cases) {
    const auto mistake = [&](const auto&... words) {
      return absl::InvalidArgumentError(absl::StrCat(suite.path, ":", item.line, ": ", words...));
    };
    const std::string baseline = suite.Resolve(item.baseline);
    if (const auto [first, is_new] = by_name.emplace(item.name, &item); !is_new) {
      return mistake("duplicate name '", item.name, "': the case on line ", first->second->line,
                     " has it too");
    }
    if (const auto [first, is_new] = by_baseline.emplace(baseline, &item); !is_new) {
      return mistake("cases '", first->second->name, "' and '", item.name,
                     "' have the same baseline, ", item.baseline, "; each needs its own");
    }
    if (!item.tape.empty() && suite.Resolve(item.tape) == baseline) {
      return mistake("the tape of case '", item.name, "' is its own baseline, so it cannot fail");
    }
  }
  return absl::OkStatus();
}

bool Matches(const std::string& pattern, const Case& item) {
  return pattern == item.name || fnmatch(pattern.c_str(), item.name.c_str(), 0) == 0;
}

}  // namespace

bool HasLastFrame(const Case& item) {
  const std::optional<Range>& frames = item.comparison.frames;
  return frames && !frames->names_last() && frames->spans().back().last != Range::kNoEnd;
}

uint64_t FramesNeeded(const Case& item) {
  const std::optional<Range>& frames = item.comparison.frames;
  if (!frames || frames->spans().empty()) return 1;
  const Range::Span& span = frames->spans().back();
  return (span.last == Range::kNoEnd ? span.first : span.last) + 1;
}

std::string Suite::Resolve(const std::string& file) const {
  const std::filesystem::path whole = std::filesystem::path(folder) / file;
  std::error_code error;
  const std::filesystem::path real = std::filesystem::weakly_canonical(whole, error);
  return error ? whole : real;
}

absl::StatusOr<Suite> ReadSuite(const std::string& path) {
  absl::StatusOr<std::string> text = ReadTextFile(path, kMaxSuiteMegabytes);
  if (!text.ok()) return text.status();
  absl::StatusOr<std::vector<Case>> cases = ParseCases(*text, path);
  if (!cases.ok()) return cases.status();
  Suite suite{path, *std::move(text), std::filesystem::absolute(path).parent_path(),
              *std::move(cases)};
  if (absl::Status status = CheckCases(suite); !status.ok()) return status;
  return suite;
}

absl::StatusOr<std::vector<Case>> ChooseCases(const Suite& suite,
                                              const std::vector<std::string>& patterns) {
  if (patterns.empty()) return suite.cases;
  std::vector<std::string_view> names;
  std::vector<Case> chosen;
  for (const Case& item : suite.cases) {
    names.push_back(item.name);
    const auto matches = [&](const std::string& pattern) { return Matches(pattern, item); };
    if (std::ranges::any_of(patterns, matches)) chosen.push_back(item);
  }
  for (const std::string& pattern : patterns) {
    if (std::ranges::none_of(chosen, [&](const Case& item) { return Matches(pattern, item); })) {
      return absl::NotFoundError(absl::StrCat(suite.path, " has no case '", pattern,
                                              "'; the nearest is '",
                                              std::string(Nearest(pattern, names)), "'"));
    }
  }
  return chosen;
}

std::string FileStem(const std::string& name) {
  constexpr std::string_view kForbidden = R"(/\:*?"<>|%)";
  std::string stem;
  for (const unsigned char byte : name) {
    if (byte < ' ' || kForbidden.find(byte) != kForbidden.npos || (byte == '.' && stem.empty())) {
      absl::StrAppend(&stem, "%", absl::Hex(byte, absl::kZeroPad2));
    } else {
      stem += byte;
    }
  }
  return stem;
}

}  // namespace gltape::cli
