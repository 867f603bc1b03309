// A diff as the result of a case, with its pictures as PNG files.
#include "cli/reports/results.h"
#include "common/base/png.h"
#include "replay/inspect/diff/diff.h"

namespace gltape::cli {
namespace {

using Result = report::Check::Case;

// After its first frame, a case's pictures stop at this size.
constexpr size_t kPictureBytesPerCase = size_t{4} << 20;
constexpr uint32_t kChangedColour = 0xffc828ff;  // Magenta, which few programs draw.

absl::Status Encode(const raster::Image& image, std::string& png) {
  if (image.words.empty()) return absl::OkStatus();
  absl::StatusOr<std::string> encoded = EncodePng(image.width, image.height, image.words);
  if (!encoded.ok()) return encoded.status();
  png = *std::move(encoded);
  return absl::OkStatus();
}

absl::Status AddPictures(const inspect::FrameImages& images, Result& result) {
  raster::Image changed = images.changed;
  for (uint32_t& pixel : changed.words) pixel *= kChangedColour;
  report::Check::Pictures& pictures = *result.add_pictures();
  pictures.set_frame(images.frame);
  pictures.set_output(images.output);
  pictures.set_label(images.label);
  absl::Status status = Encode(images.before, *pictures.mutable_before());
  status.Update(Encode(images.after, *pictures.mutable_after()));
  status.Update(Encode(changed, *pictures.mutable_changed()));
  return status;
}

}  // namespace

absl::StatusOr<Result> CaseOfDiff(const inspect::DiffResult& diff) {
  Result result;
  const Result::Verdict same = diff.report.incomplete() ? Result::INCOMPLETE : Result::PASSED;
  result.set_verdict(diff.report.failed() ? Result::DIFFERENT : same);
  result.set_message(result.verdict() == Result::INCOMPLETE ? DescribeGaps(diff.report)
                                                            : diff.report.summary());
  for (const inspect::FrameImages& images : diff.images) {
    if (result.ByteSizeLong() > kPictureBytesPerCase) break;
    if (absl::Status status = AddPictures(images, result); !status.ok()) return status;
  }
  *result.mutable_warnings() = diff.report.warnings();
  *result.mutable_diff() = diff.report;
  return result;
}

}  // namespace gltape::cli
