// A tape in memory, and the changes that a programmer might make to it.
#pragma once

#include <array>
#include <cstdint>
#include <random>
#include <string>
#include <vector>

#include "common/calls/call.h"

namespace gltape::testing {

struct Line {
  CallId id{};
  std::string bytes;
  bool is_planted = false;  // For a dropped call, the mark is in the tape that has it.
};
using Listing = std::vector<Line>;

Listing ReadListing(const std::string& path);
void WriteListing(const Listing& listing, const std::string& path);

struct TapePair {
  Listing before, after;
};

inline constexpr std::array kTopics = {"materials", "lights",   "maps",
                                       "matrices",  "textures", "enables"};
inline constexpr std::array kEdits = {"changed", "dropped", "added"};

// Makes one change, which may not show: in one place, or wherever the same call follows, as a line
// of a program's loop would. The tapes are equal so far. False if they have no call for it.
bool Plant(size_t topic, size_t edit, std::mt19937& random, TapePair& tapes);

// Changes that leave every pixel as it is.
void AddHarmlessChanges(int count, std::mt19937& random, TapePair& tapes);
void RenumberObjects(Listing& listing);

}  // namespace gltape::testing
