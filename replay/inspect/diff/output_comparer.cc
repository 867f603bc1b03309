#include "replay/inspect/diff/output_comparer.h"

#include <algorithm>

#include "replay/inspect/diff/witness_diff.h"

namespace gltape::inspect {
namespace {

// The renderers work on so many later pictures while one is compared, unless that takes much
// memory.
constexpr size_t kPicturesAhead = 2;
constexpr int64_t kMaxSamplesAhead = int64_t{3840} * 2160;

bool IsLarge(const raster::Surface& surface) {
  return int64_t{surface.bounds().x1} * surface.bounds().y1 * surface.samples() > kMaxSamplesAhead;
}

Area SizeOf(const TiledPicture& shot) {
  return {0, 0, shot.surface->bounds().x1, shot.surface->bounds().y1};
}

bool IsFlat(const TiledPicture& shot) {
  const raster::Rect bounds = shot.surface->bounds();
  const uint32_t color = shot.ColorAt({0, 0});
  const TiledPicture flat{0, raster::MakeSurface(bounds.x1, bounds.y1, 1, color), shot.channels};
  return shot.ColorAt({bounds.x1 / 2, bounds.y1 / 2}) == color &&
         Compare(shot, flat, {}).levels == 0;
}

}  // namespace

OutputComparer::OutputComparer(std::array<Replay, 2>& replays, const Route& route,
                               const DiffOptions& options, OutputLogs& logs,
                               Comparisons& comparisons)
    : replays_(replays), route_(route), options_(options), logs_(logs), comparisons_(comparisons) {
  for (const Side side : kSides) {
    watches_[side].emplace(replays[side].player, replays[side].reference,
                           player::OutputWatch::Options{route.pictured[side], true},
                           [this, side](player::Output& output) { Take(side, output); });
  }
}

void OutputComparer::StartRound(uint64_t round) {
  round_ = round;
  is_over_ = {};
  ordinals_ = {};
  counts_ = {};
}

void OutputComparer::Take(Side side, player::Output& output) {
  const size_t entry = logs_[side].Add(output);
  const SourceId source = SourceOf(output);
  const OutputPlace place{round_, source, output.kind, ordinals_[side][{source, output.kind}]++};
  if (is_closed_ || !route_.pictured[side].Contains(output.frame)) return;
  Key key{static_cast<uint64_t>(output.kind), counts_[side][output.kind]++};
  if (route_.pairs) {
    const auto pair = (*route_.pairs)[side].find(entry);
    if (pair == (*route_.pairs)[side].end()) return;
    key = {pair->second, 0};
  }
  TakenPicture taken{entry, place, {}, std::move(spare_copies_[side]), std::move(output.witness)};
  taken.picture = replays_[side].StartPicture(output, taken.copy);
  has_news_[side] = true;
  auto partner = unmatched_[1 - side].extract(key);
  if (!partner) {
    unmatched_[side][key] = std::move(taken);
    if (is_over_[1 - side]) Dismiss(side);
    return;
  }
  Match& match = due_.emplace_back();
  match[side] = std::move(taken);
  match[1 - side] = std::move(partner.mapped());
}

void OutputComparer::EndRound(Side side) {
  is_over_[side] = true;
  Dismiss(side == kBefore ? kAfter : kBefore);
}

// Without known pairs, a partner can come only in the same round. The hashes are still of use.
void OutputComparer::Dismiss(Side side) {
  if (route_.pairs) return;
  for (auto& [key, taken] : std::exchange(unmatched_[side], {})) {
    due_.emplace_back()[side] = std::move(taken);
  }
}

void OutputComparer::Compare(bool all) {
  const auto is_large = [](const std::optional<TakenPicture>& one) {
    return one && IsLarge(*one->copy);
  };
  while (!due_.empty() &&
         (all || due_.size() > kPicturesAhead || std::ranges::any_of(due_.back(), is_large))) {
    CompareMatch(due_.front());
    due_.pop_front();
  }
}

void OutputComparer::Close() {
  Compare(true);
  is_closed_ = true;
  for (const Side side : kSides) logs_[side].is_stopped = watches_[side]->is_stopped();
}

TiledPicture OutputComparer::Await(Side side, const TakenPicture& taken) {
  replays_[side].reference.Wait(*taken.picture);
  OutputLog::Entry& entry = logs_[side].entries[taken.entry];
  entry.hash = taken.picture->hash;
  OutputFacts& facts = comparisons_.output_facts[side][taken.entry];
  if (taken.witness) {
    facts.witness = DigestOf(*taken.witness, entry.channels, options_.tolerance.For(entry)).pixels;
  }
  return {taken.picture->hash, taken.copy, entry.channels};
}

void OutputComparer::CompareMatch(Match& match) {
  std::array<TiledPicture, 2> shots;
  for (const Side side : kSides) {
    if (match[side]) shots[side] = Await(side, *match[side]);
  }
  if (const std::optional<TakenPicture>& after = match[kAfter]) {
    auto& output_facts = comparisons_.output_facts[kAfter];
    OutputFacts& facts = output_facts[after->entry];
    // One picture that is not flat is all that anybody asks for.
    facts.is_flat = (output_facts.size() == 1 || has_only_flat_) && IsFlat(shots[kAfter]);
    has_only_flat_ = facts.is_flat;
    // A baseline keeps a digest only of what was like its replay.
    const bool is_known =
        match[kBefore] && match[kBefore]->witness && match[kBefore]->witness->digest &&
        shots[kBefore].hash == shots[kAfter].hash &&
        comparisons_.output_facts[kBefore][match[kBefore]->entry].witness == facts.witness;
    const Tolerance tolerance = options_.tolerance.For(logs_[kAfter].entries[after->entry]);
    facts.is_unlike_witness =
        after->witness && !is_known && !IsLikeReplay(*after->witness, shots[kAfter], tolerance);
  }
  if (match[kBefore] && match[kAfter]) ComparePair(match, shots);
  for (const Side side : kSides) {
    if (match[side]) spare_copies_[side] = match[side]->copy;
  }
}

void OutputComparer::ComparePair(Match& match, const std::array<TiledPicture, 2>& shots) {
  TakenPicture &before = *match[kBefore], &after = *match[kAfter];
  comparisons_.output_facts[kAfter][after.entry].partner = before.entry;
  Mismatch mismatch;
  mismatch.pair = {before.entry, after.entry};
  mismatch.output = logs_[kAfter].entries[after.entry];
  mismatch.place = after.place;
  mismatch.hashes = {shots[kBefore].hash, shots[kAfter].hash};
  const Tolerance tolerance = options_.tolerance.For(mismatch.output);
  if (shots[kBefore].hash != shots[kAfter].hash) {
    mismatch.difference = inspect::Compare(shots[kBefore], shots[kAfter], tolerance);
    mismatch.failed = mismatch.difference.Exceeds(tolerance);
  }
  if (!mismatch.failed && before.witness && after.witness) {
    const std::string& driver = watches_[kAfter]->driver();
    const bool is_same_driver = !driver.empty() && driver == watches_[kBefore]->driver();
    if (const auto seen = FindDisagreement({&*before.witness, &*after.witness}, shots[kAfter],
                                           is_same_driver, tolerance)) {
      mismatch.difference = inspect::Compare((*seen)[kBefore], (*seen)[kAfter], tolerance);
      mismatch.failed = mismatch.is_of_witnesses = true;
      return Add(std::move(mismatch), *seen);
    }
  }
  if (mismatch.difference.levels != 0) return Add(std::move(mismatch), shots);
  if (shots[kBefore].hash != shots[kAfter].hash && !tolerance.ignored.empty() &&
      inspect::Compare(shots[kBefore], shots[kAfter], {}).levels != 0) {
    comparisons_.ignored.emplace_back(mismatch.pair, after.place.round);
  }
}

void OutputComparer::Add(Mismatch mismatch, const std::array<TiledPicture, 2>& shots) {
  mismatch.sizes = {SizeOf(shots[kBefore]), SizeOf(shots[kAfter])};
  if (mismatch.failed && comparisons_.shots.size() < std::max<size_t>(options_.kept_images, 1)) {
    comparisons_.shots[mismatch.pair[kAfter]] = {shots[kBefore].Copy(), shots[kAfter].Copy()};
  }
  comparisons_.mismatches.push_back(std::move(mismatch));
}

}  // namespace gltape::inspect
