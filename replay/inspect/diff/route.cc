#include "replay/inspect/diff/route.h"

#include <algorithm>

#include "replay/inspect/diff/step.h"

namespace gltape::inspect {
namespace {

void AddPairs(const OutputLogs& logs, const std::vector<OutputPairing::Pair>& pairs, Route& route) {
  auto& partners = route.pairs.emplace();
  for (const Side side : kSides) {
    for (const OutputPairing::Pair& pair : pairs) partners[side][pair[side]] = pair[kAfter];
    for (const auto& [index, partner] : partners[side]) {
      route.pictured[side].Add(logs[side].entries[index].frame);
    }
  }
}

std::set<uint32_t> BystandersOf(const OutputLog& log, SourceId own) {
  std::set<uint32_t> contexts;
  for (const auto& [id, source] : log.sources) {
    contexts.insert(source.contexts.begin(), source.contexts.end());
  }
  if (const auto source = log.sources.find(own); source != log.sources.end()) {
    for (const uint32_t context : source->second.contexts) contexts.erase(context);
  }
  return contexts;
}

// The frames at which rounds end. Where last goes with last, so does the one before it with the one
// before, and the first with the first: the turns that only one tape has share a round with the
// next.
std::vector<std::array<uint64_t, 2>> EndsOfTurns(const OutputLogs& logs,
                                                 const OutputPairing::Lane& lane, bool last) {
  std::array<std::span<const size_t>, 2> turns;
  for (const Side side : kSides) {
    const auto source = logs[side].sources.find(lane.sources[side]);
    if (source != logs[side].sources.end()) turns[side] = source->second.frames;
  }
  const size_t count = std::min(turns[kBefore].size(), turns[kAfter].size());
  std::vector<std::array<uint64_t, 2>> ends(count);
  for (size_t i = 0; i < count; ++i) {
    for (const Side side : kSides) {
      const size_t surplus = last && (i != 0 || count == 1) ? turns[side].size() - count : 0;
      ends[i][side] = logs[side].entries[turns[side][i + surplus]].frame;
    }
  }
  return ends;
}

}  // namespace

Route Route::InStep(const std::array<TapeSummary, 2>& tapes, const Range& frames) {
  const auto& [before, after] = tapes;
  const uint64_t common = std::min(before.frames, after.frames);
  const bool has_end = before.frames == after.frames && player::HasEnd(before) &&
                       player::HasEnd(after) && frames.Contains(std::max<uint64_t>(common, 1) - 1);
  Route route;
  route.pictured.fill(frames.Within(has_end ? std::max<uint64_t>(common, 1) : common));
  const Range compared = frames.Within(common);
  for (uint64_t frame = 0; compared.NextFrom(frame) || (has_end && frame == common); ++frame) {
    route.rounds.push_back(
        {{{{frame, frame}, {frame, frame}}}, compared.Contains(frame) || frame == common});
  }
  return route;
}

Route Route::InStep(const OutputLogs& logs, const OutputPairing& pairing) {
  std::vector<OutputPairing::Pair> pairs;
  for (const OutputPairing::Lane& lane : pairing.lanes) {
    pairs.insert(pairs.end(), lane.pairs.begin(), lane.pairs.end());
  }
  Route found;
  AddPairs(logs, pairs, found);
  Route route = InStep({logs[kBefore].tape, logs[kAfter].tape}, found.pictured[kAfter]);
  route.pairs = std::move(found.pairs);
  return route;
}

Route Route::Along(const OutputLogs& logs, const OutputPairing::Lane& lane, bool last) {
  Route route;
  AddPairs(logs, lane.pairs, route);
  route.bystanders = {BystandersOf(logs[kBefore], lane.sources[kBefore]),
                      BystandersOf(logs[kAfter], lane.sources[kAfter])};
  std::array<std::set<uint64_t>, 2> wanted;
  for (const OutputPairing::Pair& pair : lane.pairs) {
    for (const Side side : kSides)
      wanted[side].insert(logs[side].entries[pair[side]].frame_of_call());
  }
  std::vector<std::array<uint64_t, 2>> ends = EndsOfTurns(logs, lane, last);
  ends.push_back({logs[kBefore].tape.frames, logs[kAfter].tape.frames});
  std::array<uint64_t, 2> next{};
  for (const std::array<uint64_t, 2>& end : ends) {
    if (wanted[kBefore].empty() && wanted[kAfter].empty()) break;
    Round& round = route.rounds.emplace_back();
    for (const Side side : kSides) {
      round.frames[side] = {std::exchange(next[side], end[side] + 1), end[side]};
      const auto later = wanted[side].upper_bound(end[side]);
      round.is_wanted = round.is_wanted || later != wanted[side].begin();
      wanted[side].erase(wanted[side].begin(), later);
    }
  }
  return route;
}

}  // namespace gltape::inspect
