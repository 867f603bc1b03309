#include "replay/inspect/diff/reporter.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "common/base/text.h"
#include "replay/inspect/common/report.h"
#include "replay/inspect/diff/wording.h"

namespace gltape::inspect {
namespace {

constexpr int kMaxListed = 1000;
constexpr size_t kMaxFramesText = 60;

std::string Plural(uint64_t count, const char* noun) {
  return absl::StrCat(WithCommas(count), " ", noun, count == 1 ? "" : "s");
}

std::string SizeText(const Area& size) { return absl::StrCat(size.width, "x", size.height); }

// The frames of the tape after at which these rounds end.
std::string FramesOf(const Range& rounds, const Route& route) {
  Range frames;
  for (const auto& [first, last] : rounds.spans()) {
    for (uint64_t i = first; i <= last; ++i) frames.Add(route.rounds[i].frames[kAfter].last);
  }
  return frames.Text();
}

// Like "3 frames", or "1 frame and 2 other outputs".
struct Count {
  void Add(const player::OutputInfo& output) { ++(output.number == 0 ? frames : others); }
  uint64_t total() const { return frames + others; }
  std::string Text() const {
    if (others == 0) return Plural(frames, "frame");
    if (frames == 0) return Plural(others, "output");
    return Plural(frames, "frame") + " and " + Plural(others, "other output");
  }

  uint64_t frames = 0, others = 0;
};

class Reporter {
 public:
  Reporter(const Record& record, const DiffOptions& options, const Readers& tapes)
      : record_(record),
        options_(options),
        tapes_{Cursor(*tapes[kBefore]), Cursor(*tapes[kAfter])} {
    for (const auto& [survey, findings] : record.examinations) {
      for (const Mismatch& mismatch : survey.mismatches) mismatches_.push_back(&mismatch);
      for (const Findings::Cause& cause : findings.causes) causes_.emplace_back(&cause, &survey);
    }
    std::ranges::sort(mismatches_, {}, [](const Mismatch* one) { return one->pair[kAfter]; });
    std::ranges::stable_sort(causes_, {},
                             [](const auto& one) { return one.first->first->pair[kAfter]; });
  }

  DiffResult Run() {
    diff_.set_renderer_revision(raster::kRevision);
    AddTape(kBefore, *diff_.mutable_before());
    AddTape(kAfter, *diff_.mutable_after());
    AddPairs();
    AddFrames();
    for (const auto& [cause, survey] : causes_) AddCause(*cause, *survey);
    for (const Examination& examination : record_.examinations) {
      AddOtherChanges(examination);
      AddState(examination.survey);
    }
    AddFailures();
    diff_.set_failed(!diff_.failures().empty());
    diff_.set_summary(Summary());
    AddImages();
    result_.ignored = options_.tolerance.ignored;
    return std::move(result_);
  }

 private:
  void AddTape(Side side, report::Diff::Tape& tape) {
    const TapeSummary& summary = record_.logs[side].tape;
    tape.set_file(Printable(summary.path));
    tape.set_frames(summary.frames);
    tape.set_calls(summary.calls);
    tape.set_level(Printable(summary.level.name));
    const player::Gaps& gaps = record_.gaps[side];
    *tape.mutable_gaps() = ToReport(gaps);
    if (gaps.is_cut || !gaps.missing.empty()) diff_.set_incomplete(true);
  }

  OutputFacts FactsOf(Side side, size_t entry) const {
    const auto found = record_.output_facts[side].find(entry);
    return found != record_.output_facts[side].end() ? found->second : OutputFacts();
  }

  // Counts what was compared, and says what that does not prove.
  void AddPairs() {
    Count unlike;
    const OutputLog::Entry* first_unlike = nullptr;
    bool is_flat = true;
    for (const OutputPairing::Lane& lane : record_.pairing.lanes) {
      for (const auto& [a, b] : lane.pairs) {
        const OutputLog::Entry& output = record_.logs[kAfter].entries[b];
        const OutputFacts before = FactsOf(kBefore, a), after = FactsOf(kAfter, b);
        compared_.Add(output);
        is_flat = is_flat && after.is_flat;
        if (after.is_unlike_witness) unlike.Add(output);
        if (after.is_unlike_witness && first_unlike == nullptr) first_unlike = &output;
        if (after.witness && !before.witness) ++result_.newly_witnessed;
        if (!after.witness && output.kind != player::OutputInfo::Kind::kUnshown)
          ++result_.unwitnessed;
      }
    }
    diff_.set_compared_frames(compared_.frames);
    diff_.set_compared_outputs(compared_.others);
    for (const std::string& warning : record_.pairing.warnings) diff_.add_warnings(warning);
    if (first_unlike != nullptr) {
      diff_.add_warnings(absl::StrCat("the replay is not like the driver's picture in ",
                                      unlike.Text(), ", first in ", Label(*first_unlike)));
    }
    result_.uncompared = record_.pairing.uncompared;
    result_.is_flat = is_flat && compared_.total() != 0;
    const auto describe = [](const Level& level) {
      return Printable(level.name) + (level.refuses_newer_contexts ? " with no newer context" : "");
    };
    const Level &was = record_.logs[kBefore].tape.level, &now = record_.logs[kAfter].tape.level;
    if (was != now) {
      diff_.add_warnings("the level of OpenGL is " + describe(now) + ", and was " + describe(was));
    }
  }

  void AddFrames() {
    Range failed, unexplained;
    uint64_t failed_count = 0;
    std::array<uint64_t, 2> counts{};  // Of those that passed and those that failed.
    for (const Mismatch* mismatch : mismatches_) {
      if (mismatch->failed && !failed.Contains(mismatch->output.frame)) ++failed_count;
      if (mismatch->failed) failed.Add(mismatch->output.frame);
      if (++counts[mismatch->failed ? 1 : 0] > kMaxListed) continue;
      report::Diff::Frame& out = *diff_.add_frames();
      out.set_frame(mismatch->output.frame);
      out.set_output(mismatch->output.number);
      out.set_label(Label(mismatch->output));
      out.set_failed(mismatch->failed);
      out.set_witness(mismatch->is_of_witnesses);
      out.set_changed_pixels(mismatch->difference.changed);
      out.set_pixels(mismatch->difference.pixels);
      out.set_levels(mismatch->difference.levels);
      SetBox(mismatch->difference.box, *out.mutable_box());
      SetBox(mismatch->sizes[kBefore], *out.mutable_before_size());
      SetBox(mismatch->sizes[kAfter], *out.mutable_after_size());
    }
    for (const Examination& one : record_.examinations) {
      unexplained = unexplained.Union(one.findings.unexplained);
    }
    diff_.set_failed_frame_count(failed_count);
    diff_.set_failed_frames(failed.Text());
    diff_.set_unexplained_frames(unexplained.Text());
  }

  report::Diff::Change DescribeChange(const Survey& survey, const Change& change, uint32_t edit,
                                      std::optional<uint64_t> frame) {
    const Script::Entry& entry = survey.script.edits()[edit];
    report::Diff::Change out = DescribeEdit(entry, frame, tapes_);
    out.set_count(entry.move ? (change.edits.size() + 1) / 2 : change.edits.size());
    out.set_frames(FramesOf(change.rounds, survey.route));
    return out;
  }

  void AddCause(const Findings::Cause& cause, const Survey& survey) {
    const OutputLog::Entry& output = survey.logs[kAfter].entries[cause.first->pair[kAfter]];
    const bool is_in_same_round =
        survey.script.edits()[cause.edit].round == cause.first->place.round;
    report::Diff::Cause& out = *diff_.add_causes() = cause.evidence.cause;
    *out.mutable_change() =
        DescribeChange(survey, survey.script.changes()[cause.change], cause.edit,
                       is_in_same_round ? std::nullopt : std::optional(output.frame));
    out.set_frame(output.frame);
    out.set_output(output.number);
    out.set_label(Label(output));
    out.set_frames(cause.frames.Text());
    out.set_summary(absl::StrCat(out.label(), ": ", Plural(out.changed_pixels(), "pixel"),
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

  void AddOtherChanges(const Examination& examination) {
    const auto& [survey, findings] = examination;
    const std::vector<Change>& changes = survey.script.changes();
    const std::vector<Script::Entry>& edits = survey.script.edits();
    const auto is_wanted = [&edits, &route = survey.route](uint32_t edit) {
      return route.rounds[edits[edit].round].is_wanted;
    };
    for (uint32_t i = 0; i < changes.size(); ++i) {
      const uint64_t wanted = std::ranges::count_if(changes[i].edits, is_wanted);
      diff_.set_change_count(diff_.change_count() + wanted);
      const bool is_cause = std::ranges::count(findings.causes, i, &Findings::Cause::change) != 0;
      if (is_cause || wanted == 0 || diff_.other_changes_size() == kMaxListed) continue;
      report::Diff::Change& out = *diff_.add_other_changes();
      out = DescribeChange(survey, changes[i], changes[i].edits.front(), std::nullopt);
      out.set_harmless(findings.standings[i] == Findings::Standing::kHarmless);
      out.set_within_tolerance(findings.standings[i] == Findings::Standing::kWithinTolerance);
    }
  }

  void AddState(const Survey& survey) {
    for (const auto& [variable, rounds] : survey.state) {
      report::Diff::StateChange& out = *diff_.add_state();
      *out.mutable_variable() = variable;
      out.set_frames(FramesOf(rounds, survey.route));
    }
  }

  // Like "pixels changed in 2 of 30 frames (3,12)". Empty if none failed in that way.
  std::string DescribeFailed(bool of_witnesses, const char* what) const {
    Count count;
    Range frames;
    for (const Mismatch* mismatch : mismatches_) {
      if (!mismatch->failed || mismatch->is_of_witnesses != of_witnesses) continue;
      count.Add(mismatch->output);
      frames.Add(mismatch->output.frame);
    }
    if (frames.empty()) return "";
    const std::string numbers = Shortened(frames.Text(), kMaxFramesText);
    if (compared_.others == 0) {
      return absl::StrCat(what, " in ", WithCommas(count.frames), " of ", compared_.Text(), " (",
                          numbers, ")");
    }
    return absl::StrCat(what, " in ", WithCommas(count.total()), " of ",
                        Plural(compared_.total(), "output"),
                        frames.first() == frames.last() ? " (frame " : " (frames ", numbers, ")");
  }

  void AddFailures() {
    for (const std::string& failure :
         {DescribeFailed(false, "pixels changed"),
          DescribeFailed(true,
                         "the screen changed in a way that gltape does not reproduce: the "
                         "replays agree, but the driver's own pictures differ")}) {
      if (!failure.empty()) diff_.add_failures(failure);
    }
    const auto resized = std::ranges::find_if(
        mismatches_, [](const Mismatch* one) { return one->difference.is_resized; });
    if (resized != mismatches_.end()) {
      diff_.add_failures(absl::StrCat(Label((*resized)->output), " is ",
                                      SizeText((*resized)->sizes[kAfter]), " and was ",
                                      SizeText((*resized)->sizes[kBefore])));
    }
    if (!diff_.unexplained_frames().empty()) {
      diff_.add_failures(absl::StrCat("no call was found to account for frames ",
                                      Shortened(diff_.unexplained_frames(), kMaxFramesText)));
    }
    for (const std::string& failure : record_.pairing.failures) diff_.add_failures(failure);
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
    const std::string pictures = compared_.Text();
    const char* const end = diff_.incomplete() ? ", but the comparison is incomplete." : ".";
    if (!mismatches_.empty()) {
      return absl::StrCat("Pixels differ within the tolerances in ", WithCommas(mismatches_.size()),
                          " of ", pictures, end);
    }
    if (!record_.has_compared_calls) return absl::StrCat("No pixel changed in ", pictures, end);
    if (diff_.change_count() == 0) return absl::StrCat("No difference in ", pictures, end);
    const bool ignores = std::ranges::any_of(
        record_.examinations, [](const Examination& one) { return !one.survey.ignored.empty(); });
    return absl::StrCat("No pixel changed ", ignores ? "outside the ignored regions " : "", "in ",
                        pictures, ", though the calls differ in ",
                        Plural(diff_.change_count(), "place"), end);
  }

  // Those of the causes first, then the earliest.
  void AddImages() {
    std::map<size_t, FrameImages> kept;
    const auto keep = [&](const Mismatch& mismatch) {
      const size_t entry = mismatch.pair[kAfter];
      for (const auto& [survey, findings] : record_.examinations) {
        const auto shots = survey.shots.find(entry);
        if (shots == survey.shots.end() || kept.size() == options_.kept_images) continue;
        const auto& [before, after] = shots->second;
        FrameImages& images = kept[entry] = {mismatch.output.frame,
                                             Viewable(before.ToImage(), before.channels),
                                             Viewable(after.ToImage(), after.channels),
                                             {},
                                             mismatch.output.number,
                                             Label(mismatch.output)};
        if (mismatch.is_of_witnesses) images.label += ", as the driver drew it";
        Compare(before, after, options_.tolerance.For(mismatch.output), &images.changed);
      }
    };
    for (const auto& [cause, survey] : causes_) keep(*cause->first);
    for (const Mismatch* mismatch : mismatches_) keep(*mismatch);
    for (auto& [entry, images] : kept) result_.images.push_back(std::move(images));
  }

  const Record& record_;
  const DiffOptions& options_;
  std::array<Cursor, 2> tapes_;
  std::vector<const Mismatch*> mismatches_;  // In the order of the tape after, as are the causes.
  std::vector<std::pair<const Findings::Cause*, const Survey*>> causes_;
  Count compared_;
  DiffResult result_;
  report::Diff& diff_ = result_.report;
};

}  // namespace

DiffResult MakeResult(const Record& record, const DiffOptions& options, const Readers& tapes) {
  return Reporter(record, options, tapes).Run();
}

}  // namespace gltape::inspect
