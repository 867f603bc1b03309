#include "replay/inspect/diff/overlap.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "common/text.h"
#include "replay/inspect/diff/step.h"

namespace gltape::inspect {

absl::StatusOr<Range> ChooseFrames(const Readers& tapes, const std::optional<Range>& asked) {
  const uint64_t most = std::max(tapes[kBefore]->summary().frames, tapes[kAfter]->summary().frames);
  if (asked && !asked->empty() && asked->spans().back().first >= most) {
    return absl::OutOfRangeError(absl::StrCat("frame ", asked->spans().back().first,
                                              " is in neither tape: the longer has ",
                                              Counted(most, "frame")));
  }
  Range frames = asked.value_or(Range::All()).Within(most);
  for (const auto& reader : tapes) {
    const TapeSummary& tape = reader->summary();
    if (!tape.trimming) continue;
    const Range kept = frames.Intersection(tape.trimming->kept);
    if (asked ? kept != frames.Within(tape.frames) : kept.empty()) {
      return absl::OutOfRangeError(absl::StrCat(tape.path, " is trimmed to ",
                                                tape.trimming->kept.Text(),
                                                ", so it cannot be compared in ", frames.Text()));
    }
    if (!asked) frames = kept;
  }
  return frames;
}

absl::StatusOr<std::array<Plan, 2>> ChooseCalls(const Readers& tapes) {
  std::array<Plan, 2> plans;
  for (Plan& plan : plans) plan.whole = Range::All();
  if (!tapes[kBefore]->summary().trimming && !tapes[kAfter]->summary().trimming) return plans;
  PlanOptions options{Range::All()};
  for (const auto& reader : tapes) {
    const TapeSummary& tape = reader->summary();
    options.frames = options.frames.Within(tape.frames);
    if (tape.trimming) options.frames = options.frames.Intersection(tape.trimming->whole);
  }
  if (options.frames.empty()) return plans;

  const auto plan_for = [&](Side side) {
    absl::StatusOr<Plan> plan = MakePlan(*tapes[side], options);
    if (!plan.ok()) return plan.status();
    plans[side] = *std::move(plan);
    tapes[side]->Rewind();
    return absl::OkStatus();
  };
  absl::Status status = plan_for(kBefore);
  status.Update(plan_for(kAfter));
  // An object that has fallen out of use is still made, and its making is no difference.
  const std::array used = {plans[kBefore].used, plans[kAfter].used};
  for (const Side side : kSides) {
    options.also_used.clear();
    std::ranges::set_difference(used[1 - side], used[side],
                                std::inserter(options.also_used, options.also_used.end()));
    if (!options.also_used.empty()) status.Update(plan_for(side));
  }
  if (!status.ok()) return status;
  return plans;
}

}  // namespace gltape::inspect
