#include "cli/suite/shards.h"

#include <google/protobuf/util/json_util.h>

#include <algorithm>
#include <map>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "cli/suite/advice.h"
#include "cli/suite/text_file.h"

namespace gltape::cli {
namespace {

using Result = report::Check::Case;

constexpr uint32_t kMaxShards = 100'000;
constexpr uint32_t kMaxCases = 10'000'000;
constexpr uint64_t kMaxReportMegabytes = 1024;
constexpr size_t kMissingShardsNamed = 10;

absl::Status Refusal(const auto&... words) {
  return absl::InvalidArgumentError(absl::StrCat(words...));
}

bool IsValid(const Shard& shard) {
  return shard.number >= 1 && shard.number <= shard.count && shard.count <= kMaxShards;
}

bool HasItsCases(const report::Check& part) {
  const Shard shard{part.shard(), part.shard_count()};
  const auto has_verdict = [](const Result& result) {
    return result.verdict() != Result::NONE && Result::Verdict_IsValid(result.verdict());
  };
  return IsValid(shard) && part.case_count() >= 1 && part.case_count() <= kMaxCases &&
         std::ranges::equal(part.cases(), shard.Indices(part.case_count()), {}, &Result::index) &&
         std::ranges::all_of(part.cases(), has_verdict);
}

absl::StatusOr<report::Check> ReadResult(const std::string& path) {
  const absl::StatusOr<std::string> json = ReadTextFile(path, kMaxReportMegabytes);
  if (!json.ok()) return json.status();
  if (json->empty()) return Refusal(path, " is empty; did its shard finish?");
  google::protobuf::util::JsonParseOptions options;
  options.ignore_unknown_fields = true;  // So that a newer gltape's result is refused as that.
  report::Check part;
  if (!google::protobuf::util::JsonStringToMessage(*json, &part, options).ok() ||
      part.fingerprint().empty()) {
    return Refusal(path, " is not a whole result of gltape check --json");
  }
  if (!HasItsCases(part)) return Refusal(path, " is damaged: it lacks the cases of its shard");
  return part;
}

// Why two shards are not of one run, or nothing.
std::string Mismatch(const report::Check& a, const report::Check& b) {
  if (a.gltape_version() != b.gltape_version() || a.renderer_revision() != b.renderer_revision()) {
    return "they come from different versions of gltape";
  }
  if (a.fingerprint() != b.fingerprint() || a.case_count() != b.case_count()) {
    return "they have different suites, or different --case or --update flags";
  }
  if (a.shard_count() == b.shard_count()) return "";
  return absl::StrCat("one is a shard of ", a.shard_count(), " and the other of ", b.shard_count());
}

absl::Status CheckNoneMissing(const std::map<uint32_t, std::string>& paths, uint32_t count) {
  const size_t missing = count - paths.size();
  if (missing == 0) return absl::OkStatus();
  std::string names;
  for (size_t shard = 1, named = 0; named < std::min(missing, kMissingShardsNamed); ++shard) {
    if (!paths.contains(shard)) absl::StrAppend(&names, named++ ? ", " : "", shard, "/", count);
  }
  return Refusal(missing == 1 ? "missing shard: " : "missing shards: ", names,
                 missing > kMissingShardsNamed ? " and more" : "");
}

}  // namespace

absl::StatusOr<Shard> Shard::Parse(const std::string& text) {
  const std::vector<std::string> numbers = absl::StrSplit(text, '/');
  Shard shard;
  if (numbers.size() == 2 && absl::SimpleAtoi(numbers[0], &shard.number) &&
      absl::SimpleAtoi(numbers[1], &shard.count) && IsValid(shard)) {
    return shard;
  }
  return Refusal("--shard takes K/N with K from 1 to N, such as 1/4, not '", text, "'");
}

std::vector<uint32_t> Shard::Indices(uint32_t case_count) const {
  std::vector<uint32_t> indices;
  for (uint32_t index = number - 1; index < case_count; index += count) indices.push_back(index);
  return indices;
}

absl::StatusOr<report::Check> MergeResults(const std::vector<std::string>& paths) {
  report::Check whole;
  std::map<uint32_t, std::string> path_of_shard;
  std::map<uint32_t, Result> cases;
  std::map<uint32_t, std::string> invocation_of_shard;
  for (const std::string& path : paths) {
    absl::StatusOr<report::Check> part = ReadResult(path);
    if (!part.ok()) return part.status();
    for (Result& result : *part->mutable_cases()) cases[result.index()] = std::move(result);
    part->clear_cases();
    invocation_of_shard[part->shard()] = part->invocation();
    if (path_of_shard.empty()) whole = *part;
    if (const std::string why = Mismatch(whole, *part); !why.empty()) {
      return Refusal(paths.front(), " and ", path, " are not from the same run: ", why);
    }
    if (const auto [first, is_new] = path_of_shard.emplace(part->shard(), path); !is_new) {
      return Refusal("duplicate shard: ", first->second, " and ", path, " are both ", part->shard(),
                     "/", part->shard_count());
    }
  }
  if (absl::Status status = CheckNoneMissing(path_of_shard, whole.shard_count()); !status.ok()) {
    return status;
  }
  const auto differs = [&](const auto& shard) { return shard.second != whole.invocation(); };
  if (std::ranges::any_of(invocation_of_shard, differs)) {
    whole.set_invocation(ShellLine({"gltape", "check", whole.suite()}));
  }
  for (auto& [index, result] : cases) {
    const std::string& own = invocation_of_shard[index % whole.shard_count() + 1];
    absl::StrReplaceAll({{own, whole.invocation()}}, result.mutable_next_step());
    *whole.add_cases() = std::move(result);
  }
  whole.set_shard(1);
  whole.set_shard_count(1);
  return whole;
}

}  // namespace gltape::cli
