#include "replay/inspect/diff/overlap.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "common/base/text.h"
#include "replay/inspect/diff/step.h"

namespace gltape::inspect {

absl::StatusOr<Range> ChooseFrames(const Readers& tapes, const std::optional<Range>& asked) {
  const uint64_t most = std::max(player::FramesWithOutputs(tapes[kBefore]->summary()),
                                 player::FramesWithOutputs(tapes[kAfter]->summary()));
  if (asked && !asked->empty() && asked->spans().back().first >= most) {
    return absl::OutOfRangeError(absl::StrCat("frame ", asked->spans().back().first,
                                              " is in neither tape: the longer has ",
                                              Counted(most, "frame")));
  }
  Range frames = asked.value_or(Range::All()).Intersection(Range::All());
  // A tape's index may claim any number, and a diff sets memory aside for each.
  constexpr uint64_t kMaxFrames = uint64_t{1} << 24;
  if (most > kMaxFrames && (frames.empty() || frames.last() >= kMaxFrames)) {
    return absl::ResourceExhaustedError(
        absl::StrCat("a tape has ", WithCommas(most), " frames, and diff takes only the first ",
                     WithCommas(kMaxFrames), "; choose with --frames"));
  }
  for (const auto& reader : tapes) {
    const TapeSummary& tape = reader->summary();
    if (!tape.trimming) continue;
    const Range kept = frames.Intersection(tape.trimming->kept);
    if (asked ? kept != frames.Within(tape.frames) : kept.empty()) {
      return absl::OutOfRangeError(
          absl::StrCat(tape.path, " is trimmed to ", tape.trimming->kept.Text(),
                       ", so it cannot be compared in ", frames.Within(most).Text()));
    }
    if (!asked) frames = kept;
  }
  return frames;
}

absl::StatusOr<std::array<Plan, 2>> ChooseCalls(const Readers& tapes, const Route& route) {
  std::array<Plan, 2> plans;
  for (Plan& plan : plans) plan.whole = Range::All();
  if (!tapes[kBefore]->summary().trimming && !tapes[kAfter]->summary().trimming) return plans;
  const auto is_whole = [&](Side side, uint64_t frame) {
    const std::optional<Trimming>& trimming = tapes[side]->summary().trimming;
    return !trimming || trimming->whole.Contains(frame);
  };
  std::array<PlanOptions, 2> options;
  for (const Route::Round& round : route.rounds) {
    const auto& [before, after] = round.frames;
    if (!is_whole(kBefore, before.last) || !is_whole(kAfter, after.last)) continue;
    for (const Side side : kSides) options[side].frames.Add(round.frames[side]);
  }
  if (options[kBefore].frames.empty()) return plans;

  const auto plan_for = [&](Side side) {
    absl::StatusOr<Plan> plan = MakePlan(*tapes[side], options[side]);
    if (!plan.ok()) return plan.status();
    plans[side] = *std::move(plan);
    return absl::OkStatus();
  };
  absl::Status status = plan_for(kBefore);
  status.Update(plan_for(kAfter));
  // An object that has fallen out of use is still made, and its making is no difference.
  const std::array used = {plans[kBefore].used, plans[kAfter].used};
  for (const Side side : kSides) {
    Plan::Objects& also_used = options[side].also_used;
    std::ranges::set_difference(used[1 - side], used[side],
                                std::inserter(also_used, also_used.end()));
    if (!also_used.empty()) status.Update(plan_for(side));
  }
  if (!status.ok()) return status;
  return plans;
}

}  // namespace gltape::inspect
