#include "replay/inspect/diff/edits.h"

#include <algorithm>
#include <map>

#include "common/calls/meaning.h"
#include "replay/inspect/diff/step_reader.h"

namespace gltape::inspect {
namespace {

// With more calls, a gap is one edit: taking its runs apart would need too much memory.
constexpr uint64_t kMaxCallsInGap = uint64_t{1} << 19;
// More differences in one mesh, or more pieces in one insertion, are told as one.
constexpr size_t kMaxApart = 32;
constexpr size_t kFewDifferences = 16;
constexpr uint64_t kGeometrySignature = 1, kStretchSignature = 2, kMoveSignature = 3;

template <typename Field>
std::vector<uint64_t> KeysOf(const Steps& steps, Field field) {
  std::vector<uint64_t> keys(steps.all.size());
  std::ranges::transform(steps.all, keys.begin(),
                         [field](const Step& step) { return static_cast<uint64_t>(step.*field); });
  return keys;
}

Stretch StretchOf(const Steps& steps) {
  if (steps.all.empty()) return {steps.end, steps.end};
  return {steps.all.front().position, steps.all.back().end()};
}

bool IsGeometry(const Steps& steps) { return std::ranges::all_of(steps.all, &Step::is_geometry); }

Edit MakeEdit(const Steps& before, const Steps& after) {
  Edit edit{.stretch = {StretchOf(before), StretchOf(after)}, .is_inert = true};
  for (const Side side : kSides) {
    const Steps& steps = side == kBefore ? before : after;
    edit.signature = Mix(edit.signature, side);
    if (steps.all.empty()) continue;
    const Step& first = steps.all.front();
    edit.list[side] = first.list;
    edit.is_inert = edit.is_inert && std::ranges::all_of(steps.all, &Step::is_inert);
    if (before.all.empty() || after.all.empty()) {
      for (const Step& step : steps.all) edit.content = Mix(edit.content, step.key);
    }
    if (steps.all.size() == 1 && !first.run) {
      edit.signature = Mix(edit.signature, first.signature);
      edit.key = Mix(edit.key, first.key);
    } else {
      edit.signature = Mix(edit.signature, IsGeometry(steps) ? kGeometrySignature
                                                             : first.signature ^ kStretchSignature);
    }
  }
  return edit;
}

bool HasDraw(const Steps& steps) {
  return std::ranges::any_of(steps.all, [](const Step& step) {
    return VerbOf(step.id) == Verb::kBeginsPrimitive || MeaningOf(step.id).draws;
  });
}

// A draw that moved past a call of state is that call moved past the draw, and people say the
// latter.
void KeepDrawsInPlace(const Steps& before, const Steps& after, Gap& first, Gap& second) {
  const size_t between = second.a0 - first.a1;
  if (between > kFewDifferences || HasDraw(before.Part(first.a1, second.a0))) return;
  const Steps early_a = before.Part(first.a0, first.a1), early_b = after.Part(first.b0, first.b1);
  const Steps late_a = before.Part(second.a0, second.a1), late_b = after.Part(second.b0, second.b1);
  const auto is_moved_draw = [](const Steps& from, const Steps& to) {
    return std::ranges::equal(from.all, to.all, {}, &Step::key, &Step::key) && HasDraw(from);
  };
  if (early_b.all.empty() && late_a.all.empty() && is_moved_draw(early_a, late_b)) {
    first = {first.a0, first.a0, first.b0, first.b0 + between};
    second = {second.a1 - between, second.a1, second.b1, second.b1};
  } else if (early_a.all.empty() && late_b.all.empty() && is_moved_draw(early_b, late_a)) {
    first = {first.a0, first.a0 + between, first.b0, first.b0};
    second = {second.a1, second.a1, second.b1 - between, second.b1};
  }
}

size_t SizeOf(const std::vector<Gap>& gaps) {
  size_t size = 0;
  for (const Gap& gap : gaps) size += gap.a1 - gap.a0 + gap.b1 - gap.b0;
  return size;
}

std::vector<Gap> AlignSteps(const Steps& before, const Steps& after) {
  const std::vector<uint64_t> a = KeysOf(before, &Step::key), b = KeysOf(after, &Step::key);
  std::optional<std::vector<Gap>> fewest = FindFewestGaps(a, b, kFewDifferences);
  if (fewest && fewest->empty()) return {};
  if (std::ranges::equal(before.all, after.all, {}, &Step::signature, &Step::signature)) {
    // The same calls in the same order: only their numbers differ.
    std::vector<Gap> gaps;
    for (size_t i = 0; i < a.size(); ++i) {
      if (a[i] != b[i]) gaps.push_back({i, i + 1, i, i + 1});
    }
    if (!fewest || SizeOf(gaps) <= SizeOf(*fewest)) return gaps;
  }
  std::vector<Gap> gaps = fewest ? *std::move(fewest) : FindGaps(a, b);
  for (size_t i = 1; i < gaps.size(); ++i) KeepDrawsInPlace(before, after, gaps[i - 1], gaps[i]);
  return gaps;
}

// How many steps from the first on belong together: a whole primitive or display list, or one.
size_t SizeOfPiece(std::span<const Step> steps) {
  const CallId id = steps.front().id;
  if (steps.front().run || (id != CallId::kGlBegin && id != CallId::kGlNewList)) return 1;
  const auto last = std::ranges::find(
      steps, id == CallId::kGlBegin ? CallId::kGlEnd : CallId::kGlEndList, &Step::id);
  return last == steps.end() ? steps.size() : last - steps.begin() + 1;
}

// Pairs the steps of a gap ever more loosely: by their constants, then by their names. Each gap
// that it finds is one edit.
class Pairing {
 public:
  Pairing(const Steps& before, const Steps& after) : before_(before), after_(after) {}

  std::vector<Gap> Find() {
    for (const Gap& gap : AlignSteps(before_, after_)) {
      PairBy(&Step::signature, gap, [this](const Gap& rest) {
        PairBy(&Step::id, rest, [this](const Gap& unpaired) { Split(unpaired); });
      });
    }
    if (found_.size() > kMaxApart) JoinGeometry();
    return std::move(found_);
  }

 private:
  template <typename Field, typename Rest>
  void PairBy(Field field, const Gap& gap, Rest rest) {
    size_t x = gap.a0, y = gap.b0;
    const auto pair_up_to = [&](size_t end) {
      for (; x < end; ++x, ++y) {
        const Step &a = before_.all[x], &b = after_.all[y];
        const bool is_same = a.key == b.key || (a.memory != 0 && a.memory == b.memory);
        if (!is_same) found_.push_back({x, x + 1, y, y + 1});
      }
    };
    const bool is_plain_pair =
        gap.a1 - x == 1 && gap.b1 - y == 1 && before_.all[x].*field == after_.all[y].*field;
    if (is_plain_pair) return pair_up_to(gap.a1);
    for (const Gap& inner : FindGaps(KeysOf(before_.Part(gap.a0, gap.a1), field),
                                     KeysOf(after_.Part(gap.b0, gap.b1), field))) {
      pair_up_to(gap.a0 + inner.a0);
      rest(Gap{x, gap.a0 + inner.a1, y, gap.b0 + inner.b1});
      x = gap.a0 + inner.a1;
      y = gap.b0 + inner.b1;
    }
    pair_up_to(gap.a1);
  }

  void Split(const Gap& gap) {
    const size_t count = found_.size();
    for (size_t x = gap.a0; x < gap.a1; x = found_.back().a1) {
      found_.push_back({x, x + SizeOfPiece(before_.Part(x, gap.a1).all), gap.b0, gap.b0});
    }
    for (size_t y = gap.b0; y < gap.b1; y = found_.back().b1) {
      found_.push_back({gap.a1, gap.a1, y, y + SizeOfPiece(after_.Part(y, gap.b1).all)});
    }
    if (found_.size() - count <= kMaxApart) return;
    found_.resize(count);
    found_.push_back(gap);
  }

  void JoinGeometry() {
    std::vector<Gap> joined;
    bool is_open = false;
    for (const Gap& gap : found_) {
      const auto is_geometry_from = [&](size_t x, size_t y) {
        return IsGeometry(before_.Part(x, gap.a1)) && IsGeometry(after_.Part(y, gap.b1));
      };
      if (is_open && is_geometry_from(joined.back().a1, joined.back().b1)) {
        joined.back().a1 = gap.a1;
        joined.back().b1 = gap.b1;
      } else {
        joined.push_back(gap);
        is_open = is_geometry_from(gap.a0, gap.b0);
      }
    }
    found_ = std::move(joined);
  }

  const Steps before_, after_;
  std::vector<Gap> found_;
};

// Whether two runs are the same calls with numbers that differ all over, as an animated mesh's do.
// Their bytes show that far more quickly than their calls would.
bool DiffersAllOver(const Step& a, const Step& b) {
  if (!a.run || !b.run || a.run->calls != b.run->calls) return false;
  const std::string_view x = a.run->entries, y = b.run->entries;
  if (x.size() != y.size()) return false;
  constexpr size_t kPiece = 32;  // More than a call, so that one call is in two at most.
  size_t differing = 0;
  for (size_t at = 0; at < x.size() && differing <= kMaxApart; at += kPiece) {
    differing += x.substr(at, kPiece) != y.substr(at, kPiece) ? 1 : 0;
  }
  return differing > kMaxApart;
}

std::vector<Step> CallsOf(const Steps& steps) {
  std::vector<Step> calls;
  calls.reserve(StretchOf(steps).calls());
  for (const Step& step : steps.all) AppendCalls(step, calls);
  return calls;
}

void AppendEdits(const Steps& before, const Steps& after, std::vector<Edit>& edits) {
  for (const Gap& gap : Pairing(before, after).Find()) {
    edits.push_back(MakeEdit(before.Part(gap.a0, gap.a1), after.Part(gap.b0, gap.b1)));
  }
}

}  // namespace

// An edit moves the ends of runs, which then match no more. A plain call between them may match the
// wrong one of its equals, and leave a gap on each side that has what the other lacks.
std::vector<Gap> FindGaps(const Steps& before, const Steps& after) {
  constexpr size_t kNear = 16;
  const auto is_lopsided = [&](const Gap& gap) {
    const uint64_t a = StretchOf(before.Part(gap.a0, gap.a1)).calls();
    const uint64_t b = StretchOf(after.Part(gap.b0, gap.b1)).calls();
    const bool has_run = a > gap.a1 - gap.a0 || b > gap.b1 - gap.b0;
    return has_run && a != b && std::max(a, b) < kMaxCallsInGap / 8;
  };
  std::vector<Gap> gaps;
  for (const Gap& gap : AlignSteps(before, after)) {
    if (gaps.empty() || gap.a0 - gaps.back().a1 > kNear || !is_lopsided(gaps.back())) {
      gaps.push_back(gap);
    }
    gaps.back().a1 = gap.a1;
    gaps.back().b1 = gap.b1;
  }
  return gaps;
}

uint64_t FindEdits(const Steps& before, const Steps& after, const Gap& gap, bool open_runs,
                   std::vector<Edit>& edits) {
  const Steps a = before.Part(gap.a0, gap.a1), b = after.Part(gap.b0, gap.b1);
  const bool is_pair = a.all.size() == 1 && b.all.size() == 1;
  if (std::max(StretchOf(a).calls(), StretchOf(b).calls()) > kMaxCallsInGap ||
      (is_pair && DiffersAllOver(a.all[0], b.all[0]))) {
    edits.push_back(MakeEdit(a, b));
    return 0;
  }
  if (!open_runs) {
    AppendEdits(a, b, edits);
    return 0;
  }
  const std::vector<Step> x = CallsOf(a), y = CallsOf(b);
  AppendEdits({x, a.end}, {y, b.end}, edits);
  return x.size() + y.size() - a.all.size() - b.all.size();
}

void FindMoves(std::span<Edit> edits) {
  std::array<std::multimap<uint64_t, Edit*>, 2> waiting;  // By the side that has the calls.
  for (Edit& edit : edits) {
    if (edit.content == 0) continue;
    const Side side = edit.stretch[kBefore].empty() ? kAfter : kBefore;
    const auto found = waiting[1 - side].extract(edit.content);
    if (!found) {
      waiting[side].emplace(edit.content, &edit);
      continue;
    }
    Edit& removal = side == kBefore ? edit : *found.mapped();
    Edit& addition = side == kAfter ? edit : *found.mapped();
    addition.move = removal.move = {removal.stretch[kBefore], addition.stretch[kAfter]};
    addition.list = removal.list = {removal.list[kBefore], addition.list[kAfter]};
    addition.signature = removal.signature = Mix(addition.signature, kMoveSignature);
    addition.key = removal.key = edit.content;
  }
}

}  // namespace gltape::inspect
