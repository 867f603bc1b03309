// Dealing a suite's cases out to shards, and putting their results together again.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "proto/check.pb.h"

namespace gltape::cli {

struct Shard {
  // From "K/N", where K counts from 1.
  static absl::StatusOr<Shard> Parse(const std::string& text);

  // Its share of the numbers below `case_count`. Neighbours, which tend to cost the same, part.
  std::vector<uint32_t> Indices(uint32_t case_count) const;

  uint32_t number = 1, count = 1;
};

// Reads the JSON results of all the shards of one run, in any order. Anything else is an error.
absl::StatusOr<report::Check> MergeResults(const std::vector<std::string>& paths);

}  // namespace gltape::cli
