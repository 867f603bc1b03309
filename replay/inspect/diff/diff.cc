#include "replay/inspect/diff/diff.h"

#include <algorithm>

#include "replay/inspect/diff/reporter.h"

namespace gltape::inspect {
namespace {

std::vector<FrameImages> TakeImages(Survey& survey, const Findings& findings,
                                    const DiffOptions& options) {
  std::vector<FrameImages> kept;
  const auto keep = [&](uint64_t frame) {
    if (kept.size() == options.kept_images) return;
    auto node = survey.shots.extract(frame);
    if (!node) return;
    const auto& [before, after] = node.mapped();
    kept.push_back({frame, before.ToImage(), after.ToImage(), {}});
    Compare(before, after, options.tolerance, &kept.back().changed);
  };
  for (const Findings::Cause& cause : findings.causes) keep(cause.frame);
  for (const Survey::DifferingFrame& frame : survey.differing) keep(frame.number);
  std::ranges::sort(kept, {}, &FrameImages::frame);
  return kept;
}

absl::StatusOr<Readers> Open(const std::string& before, const std::string& after) {
  absl::StatusOr<std::unique_ptr<TapeReader>> a = TapeReader::Open(before);
  if (!a.ok()) return a.status();
  absl::StatusOr<std::unique_ptr<TapeReader>> b = TapeReader::Open(after);
  if (!b.ok()) return b.status();
  return Readers{*std::move(a), *std::move(b)};
}

}  // namespace

absl::StatusOr<DiffResult> DiffTapes(const std::string& before, const std::string& after,
                                     const DiffOptions& options) {
  const absl::StatusOr<Readers> tapes = Open(before, after);
  if (!tapes.ok()) return tapes.status();
  absl::StatusOr<Survey> survey = SurveyTapes(*tapes, options);
  if (!survey.ok()) return survey.status();
  for (const auto& tape : *tapes) tape->ReadAhead(false);  // From here on they jump about.
  const absl::StatusOr<Findings> findings = FindCauses(*survey, options, *tapes);
  if (!findings.ok()) return findings.status();
  return DiffResult{MakeReport(*survey, *findings, options, *tapes),
                    TakeImages(*survey, *findings, options)};
}

}  // namespace gltape::inspect
