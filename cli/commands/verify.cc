// gltape verify: compares the replay with what the driver answered.
#include "replay/inspect/verify/verify.h"

#include "absl/strings/str_cat.h"
#include "cli/commands/commands.h"
#include "cli/commands/tape_command.h"

namespace gltape::cli {
namespace {

constexpr size_t kDifferencesShown = 20;

report::Verification::Finding FindingReport(const inspect::Finding& finding) {
  report::Verification::Finding out;
  out.set_frame(finding.frame);
  out.set_call(finding.call);
  out.set_call_text(finding.call_text);
  out.set_replay(finding.replay);
  return out;
}

report::Verification VerificationReport(const inspect::Verification& result) {
  report::Verification out;
  out.set_answers(result.answers);
  out.set_snapshots(result.snapshots);
  out.set_left_open(result.left_open);
  out.set_difference_count(result.difference_count);
  for (const inspect::Finding& finding : result.differences) {
    *out.add_differences() = FindingReport(finding);
  }
  for (const auto& [deviation, known] : result.deviations) {
    report::Verification::Deviation& item = *out.add_deviations();
    item.set_description(std::string(InfoOf(deviation).description));
    item.set_count(known.count);
    *item.mutable_first() = FindingReport(known.first);
  }
  *out.mutable_gaps() = ToReport(result.gaps);
  return out;
}

std::string Locate(const inspect::Finding& finding) {
  return absl::StrCat("frame ", finding.frame, ", call ", finding.call, ": ", finding.call_text);
}

void PrintVerification(const inspect::Verification& result) {
  const size_t shown = std::min(result.differences.size(), kDifferencesShown);
  for (const inspect::Finding& finding : std::span(result.differences).first(shown)) {
    Print(absl::StrCat(Locate(finding), "\n  but the replay gives ", finding.replay, "\n"));
  }
  if (result.difference_count > shown) {
    Print(absl::StrCat("and ", result.difference_count - shown, " more; --json lists the first ",
                       inspect::kMaxListedDifferences, "\n"));
  }
  for (const auto& [deviation, known] : result.deviations) {
    Print(absl::StrCat("known deviation, ", Counted(known.count, "time"), ": ",
                       std::string(InfoOf(deviation).description), "\n  first in ",
                       Locate(known.first), "\n"));
  }
  if (!result.deviations.empty() && result.driver == inspect::RecordingDriver::kUnknown) {
    Print("The tape does not say for certain which driver it had, so it is taken for Mesa's.\n");
  }
  if (result.gaps_come_first) {
    Print("The differences all follow something that the replay lacks, which may explain them.\n");
  }
  Print(absl::StrCat(
      result.difference_count == 0 ? "No difference"
                                   : Counted(result.difference_count, "difference"),
      " in ", Counted(result.answers, "answer"),
      result.snapshots == 0 ? "" : ", with " + Counted(result.snapshots, "snapshot"),
      result.left_open == 0 ? "" : absl::StrCat("; OpenGL leaves ", result.left_open, " more open"),
      result.answers == 0 ? ". Record with --snapshots to check pixels.\n" : ".\n"));
}

class VerifyCommand final : public TapeCommand {
  void DeclareOwn(Options& options) override {
    options.Text("--out", "DIR", out_,
                 "Write each snapshot as DIR/frame-000009-driver.png, beside the replay's frame");
    options.Example("gltape verify gears.gltape", "Check each result, query, error and snapshot.");
  }

  absl::StatusOr<int> RunOn(TapeReader& reader) override {
    absl::Status written = out_ ? MakeFolder(*out_) : absl::OkStatus();
    if (!written.ok()) return written;
    const auto show = [&](const player::OutputInfo& output, const raster::Image& driver,
                          const raster::Image& replay) {
      if (!out_) return;
      written.Update(WritePng(OutputPath(*out_, output, "-driver"), driver));
      written.Update(WritePng(OutputPath(*out_, output), replay));
    };
    const absl::StatusOr<inspect::Verification> result =
        inspect::Verify(reader, {ProgressLine(reader.summary().frames).callback(), show});
    if (!result.ok()) return result.status();
    if (!written.ok()) return written;
    json() ? PrintJson(VerificationReport(*result)) : PrintVerification(*result);
    const int status = SayGaps(reader.summary(), result->gaps);
    return result->difference_count != 0 && !result->gaps_come_first ? kDifferences : status;
  }

  std::optional<std::string> out_;
};

}  // namespace

std::unique_ptr<Command> MakeVerify() { return std::make_unique<VerifyCommand>(); }

}  // namespace gltape::cli
