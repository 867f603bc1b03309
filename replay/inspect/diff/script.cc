#include "replay/inspect/diff/script.h"

#include <algorithm>

namespace gltape::inspect {
namespace {

// Past this many edits, all that differs in a round is one. That bounds the memory.
constexpr size_t kMaxEdits = size_t{1} << 18;
// With more different edits of one signature in a round, they are taken to have one origin.
constexpr size_t kMaxKeysInRound = 3;
constexpr size_t kMaxChangesOfSignature = 8;

// The steps at the end that have no partner may find one in what comes next.
Gap TakeOpenEnd(std::vector<Gap>& gaps, size_t a, size_t b) {
  const bool is_open = !gaps.empty() && gaps.back().a1 == a && gaps.back().b1 == b;
  if (!is_open || gaps.back().a0 <= a / 2 || gaps.back().b0 <= b / 2) return {a, a, b, b};
  const Gap open = gaps.back();
  gaps.pop_back();
  return open;
}

}  // namespace

void Script::Compare(StepReader& before, StepReader& after, uint64_t round, bool ends_round) {
  renaming_.Pair(before.objects(), after.objects());
  for (StepReader* reader : {&before, &after}) reader->objects().Identify(reader->steps());
  const Steps a{before.steps(), before.end()}, b{after.steps(), after.end()};
  std::vector<Gap> gaps = FindGaps(a, b);
  Gap left{a.all.size(), a.all.size(), b.all.size(), b.all.size()};
  if (!ends_round) left = TakeOpenEnd(gaps, a.all.size(), b.all.size());

  std::vector<Edit> edits;
  credit_ += kCreditPerRound;
  for (const Gap& gap : gaps) {
    const uint64_t opened = FindEdits(a, b, gap, credit_ > 0, edits);
    if (is_economical_) credit_ -= static_cast<int64_t>(opened);
    KeepPointers(a.Part(gap.a0, gap.a1));
  }
  if (edits_.size() + edits.size() > kMaxEdits && edits.size() > 1) {
    Edit whole{.stretch = edits.front().stretch, .list = edits.front().list};
    for (const Side side : kSides) whole.stretch[side].end = edits.back().stretch[side].end;
    edits = {whole};
    KeepPointers(a);
  }
  FindMoves(edits);
  Add(edits, round);
  writes_[kBefore].merge(before.TakeWrites());
  writes_[kAfter].merge(after.TakeWrites());
  before.steps().erase(before.steps().begin(), before.steps().begin() + left.a0);
  after.steps().erase(after.steps().begin(), after.steps().begin() + left.b0);
}

void Script::KeepPointers(const Steps& before) {
  for (const Step& step : before.all) {
    if (!step.pointers || pointers_.size() == kMaxEdits) continue;
    if (step.pointers.get() != PointersAt(step.position)) pointers_[step.position] = step.pointers;
  }
}

const ArrayPointers* Script::PointersAt(Position position) const {
  const auto later = pointers_.upper_bound(position);
  return later == pointers_.begin() ? nullptr : std::prev(later)->second.get();
}

const Writes* Script::WritesAt(Side side, Position position) const {
  const auto found = writes_[side].find(position);
  return found != writes_[side].end() ? &found->second : nullptr;
}

void Script::Add(std::span<const Edit> edits, uint64_t round) {
  std::unordered_map<uint64_t, std::vector<uint64_t>> keys_by_signature;
  for (const Edit& edit : edits) {
    std::vector<uint64_t>& keys = keys_by_signature[edit.signature];
    if (keys.size() <= kMaxKeysInRound && std::ranges::count(keys, edit.key) == 0) {
      keys.push_back(edit.key);
    }
  }
  for (const Edit& edit : edits) {
    Change& change = ChangeFor(edit, keys_by_signature[edit.signature], round);
    change.is_inert = edit.is_inert && (change.is_inert || change.edits.empty());
    change.edits.push_back(edits_.size());
    change.rounds.Add(round);
    edits_.push_back({edit, round});
  }
}

// An edit goes with those that are equal to it, or else with those of its signature that the last
// round had and this one lacks: an angle that is wrong in every round is wrong by another number in
// each.
Change& Script::ChangeFor(const Edit& edit, std::span<const uint64_t> keys_in_round,
                          uint64_t round) {
  const uint64_t key = keys_in_round.size() > kMaxKeysInRound ? 0 : edit.key;
  std::vector<uint32_t>& kin = changes_by_signature_[edit.signature];
  auto found = std::ranges::find(kin, key, [this](uint32_t i) { return changes_[i].key; });
  if (found == kin.end()) {
    found = std::ranges::find_if(kin, [&](uint32_t i) {
      return changes_[i].rounds.last() + 1 == round &&
             std::ranges::count(keys_in_round, changes_[i].key) == 0;
    });
  }
  if (found == kin.end() && kin.size() < kMaxChangesOfSignature) {
    kin.push_back(changes_.size());
    changes_.emplace_back();
    found = kin.end();
  }
  Change& change = changes_[found != kin.end() ? *found : kin.back()];
  change.key = key;
  return change;
}

std::optional<Position> Script::Counterpart(Side side, Position position) const {
  const auto later = std::ranges::partition_point(
      edits_, [&](const Edit& edit) { return edit.stretch[side].begin <= position; });
  const auto anchor = std::ranges::partition_point(
      anchors_, [&](const auto& places) { return places[side] <= position; });
  std::array<Position, 2> even =
      anchor != anchors_.begin() ? anchor[-1] : std::array<Position, 2>();
  if (later != edits_.begin() && later[-1].stretch[side].end > even[side]) {
    const Stretch own = later[-1].stretch[side], other = later[-1].stretch[1 - side];
    if (position < own.end) return other.empty() ? std::nullopt : std::optional(other.begin);
    even = {later[-1].stretch[kBefore].end, later[-1].stretch[kAfter].end};
  }
  return PositionOf(CallAt(position) - CallAt(even[side]) + CallAt(even[1 - side]));
}

}  // namespace gltape::inspect
