#include "replay/inspect/diff/reporter.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "common/text.h"
#include "replay/inspect/diff/wording.h"
#include "replay/inspect/report.h"

namespace gltape::inspect {
namespace {

constexpr int kMaxListed = 1000;
constexpr size_t kMaxFramesText = 60;

std::string Plural(uint64_t count, const char* noun) {
  return absl::StrCat(WithCommas(count), " ", noun, count == 1 ? "" : "s");
}

std::string SizeText(const Area& size) { return absl::StrCat(size.width, "x", size.height); }

void SetBox(const Area& area, report::Box& box) {
  box.set_x(area.x);
  box.set_y(area.y);
  box.set_width(area.width);
  box.set_height(area.height);
}

class Reporter {
 public:
  Reporter(const Survey& survey, const Findings& findings, const DiffOptions& options,
           const Readers& tapes)
      : survey_(survey),
        findings_(findings),
        options_(options),
        tapes_{Cursor(*tapes[kBefore]), Cursor(*tapes[kAfter])} {}

  report::Diff Run() {
    diff_.set_renderer_revision(raster::kRevision);
    AddTape(kBefore, *diff_.mutable_before());
    AddTape(kAfter, *diff_.mutable_after());
    AddFrames();
    for (const Findings::Cause& cause : findings_.causes) AddCause(cause);
    AddOtherChanges();
    AddState();
    AddFailures();
    diff_.set_failed(!diff_.failures().empty());
    diff_.set_summary(Summary());
    return std::move(diff_);
  }

 private:
  void AddTape(Side side, report::Diff::Tape& tape) {
    tape.set_file(Printable(survey_.tapes[side].path));
    tape.set_frames(survey_.tapes[side].frames);
    tape.set_calls(survey_.tapes[side].calls);
    const player::Gaps& gaps = survey_.gaps[side];
    *tape.mutable_gaps() = ToReport(gaps);
    if (gaps.is_cut || !gaps.missing.empty()) diff_.set_incomplete(true);
  }

  void AddFrames() {
    Range failed;
    std::array<uint64_t, 2> counts{};  // Of those that passed and those that failed.
    for (const Survey::DifferingFrame& frame : survey_.differing) {
      if (frame.failed) failed.Add(frame.number);
      if (++counts[frame.failed ? 1 : 0] > kMaxListed) continue;
      report::Diff::Frame& out = *diff_.add_frames();
      out.set_frame(frame.number);
      out.set_failed(frame.failed);
      out.set_changed_pixels(frame.difference.changed);
      out.set_pixels(frame.difference.pixels);
      out.set_levels(frame.difference.levels);
      SetBox(frame.difference.box, *out.mutable_box());
      SetBox(frame.sizes[kBefore], *out.mutable_before_size());
      SetBox(frame.sizes[kAfter], *out.mutable_after_size());
    }
    diff_.set_compared_frames(survey_.compared_frames);
    diff_.set_failed_frame_count(counts[1]);
    diff_.set_failed_frames(failed.Text());
    diff_.set_unexplained_frames(findings_.unexplained.Text());
  }

  report::Diff::Change DescribeChange(const Change& change, uint32_t edit, uint64_t frame) {
    report::Diff::Change out = DescribeEdit(survey_.script.edits()[edit], frame, tapes_);
    out.set_count(change.edits.size());
    out.set_frames(change.frames.Text());
    return out;
  }

  void AddCause(const Findings::Cause& cause) {
    report::Diff::Cause& out = *diff_.add_causes() = cause.evidence.cause;
    *out.mutable_change() =
        DescribeChange(survey_.script.changes()[cause.change], cause.edit, cause.frame);
    out.set_frame(cause.frame);
    out.set_frames(cause.frames.Text());
    out.set_summary(absl::StrCat("frame ", cause.frame, ": ", Plural(out.changed_pixels(), "pixel"),
                                 " changed, ", out.proven() ? "" : "perhaps ", "because ",
                                 out.change().summary()));
    for (const Side side : kSides) {
      const std::optional<Position>& draw = cause.evidence.draws[side];
      const Call* const call = draw ? tapes_[side].Find(*draw) : nullptr;
      if (call == nullptr) continue;
      (side == kBefore ? *out.mutable_before_draw() : *out.mutable_after_draw()) =
          AddressFreeSiteOf(*call, tapes_[side].reader());
    }
  }

  bool IsWanted(const Change& change) const {
    return !survey_.is_partial || !change.frames.Intersection(survey_.wanted).empty();
  }

  void AddOtherChanges() {
    const std::vector<Change>& changes = survey_.script.changes();
    const std::vector<Script::Entry>& edits = survey_.script.edits();
    for (uint32_t i = 0; i < changes.size() && diff_.other_changes_size() < kMaxListed; ++i) {
      const bool is_cause = std::ranges::count(findings_.causes, i, &Findings::Cause::change) != 0;
      if (is_cause || !IsWanted(changes[i])) continue;
      const uint32_t first = changes[i].edits.front();
      *diff_.add_other_changes() = DescribeChange(changes[i], first, edits[first].frame);
      diff_.mutable_other_changes()->rbegin()->set_harmless(findings_.is_harmless[i]);
    }
    diff_.set_change_count(std::ranges::count_if(edits, [this](const Script::Entry& edit) {
      return !survey_.is_partial || survey_.wanted.Contains(edit.frame);
    }));
  }

  void AddState() {
    for (const auto& [variable, frames] : survey_.state) {
      report::Diff::StateChange& out = *diff_.add_state();
      *out.mutable_variable() = variable;
      out.set_frames(frames.Text());
    }
  }

  void AddFailures() {
    if (diff_.failed_frame_count() != 0) {
      diff_.add_failures(absl::StrCat("pixels changed in ", WithCommas(diff_.failed_frame_count()),
                                      " of ", Plural(survey_.compared_frames, "frame"), " (",
                                      Shortened(diff_.failed_frames(), kMaxFramesText), ")"));
    }
    const auto resized = std::ranges::find_if(
        survey_.differing, [](const auto& frame) { return frame.difference.is_resized; });
    if (resized != survey_.differing.end()) {
      diff_.add_failures(absl::StrCat("frame ", resized->number, " is ",
                                      SizeText(resized->sizes[kAfter]), " and was ",
                                      SizeText(resized->sizes[kBefore])));
    }
    if (!findings_.unexplained.empty()) {
      diff_.add_failures(absl::StrCat("no call was found to account for frames ",
                                      Shortened(diff_.unexplained_frames(), kMaxFramesText)));
    }
    const auto& [before, after] = survey_.tapes;
    const TapeSummary& shorter = before.frames < after.frames ? before : after;
    if (survey_.wanted.NextFrom(shorter.frames) && !shorter.is_cut) {
      diff_.add_failures(absl::StrCat("there ", after.frames == 1 ? "is " : "are ",
                                      Plural(after.frames, "frame"), " instead of ",
                                      WithCommas(before.frames)));
    }
    if (options_.fail_on_calls && diff_.change_count() != 0) {
      diff_.add_failures("the calls differ in " + Plural(diff_.change_count(), "place"));
    }
    if (options_.fail_on_state && !diff_.state().empty()) {
      diff_.add_failures("the state differs in " + Plural(diff_.state_size(), "variable"));
    }
  }

  std::string Summary() const {
    if (!diff_.causes().empty()) return diff_.causes(0).summary();
    if (diff_.failed()) return *diff_.failures().rbegin();
    const std::string frames = Plural(survey_.compared_frames, "frame");
    const char* const end = diff_.incomplete() ? ", but the comparison is incomplete." : ".";
    if (!survey_.differing.empty()) {
      return absl::StrCat("Pixels differ within the tolerances in ",
                          WithCommas(survey_.differing.size()), " of ", frames, end);
    }
    if (diff_.change_count() == 0) return absl::StrCat("No difference in ", frames, end);
    return absl::StrCat("No pixel changed in ", frames, ", though the calls differ in ",
                        Plural(diff_.change_count(), "place"), end);
  }

  const Survey& survey_;
  const Findings& findings_;
  const DiffOptions& options_;
  std::array<Cursor, 2> tapes_;
  report::Diff diff_;
};

}  // namespace

report::Diff MakeReport(const Survey& survey, const Findings& findings, const DiffOptions& options,
                        const Readers& tapes) {
  return Reporter(survey, findings, options, tapes).Run();
}

}  // namespace gltape::inspect
