#include "replay/inspect/trim/trim.h"

#include <set>

#include "absl/strings/str_cat.h"
#include "common/call_printer.h"
#include "common/files.h"
#include "common/tape_writer.h"
#include "replay/inspect/diff/step.h"
#include "replay/inspect/trim/plan.h"
#include "replay/player/reference.h"

namespace gltape::inspect {
namespace {

constexpr size_t kMaxLackedNames = 4096;

struct Replayed {
  uint64_t digest = 0;  // Of the frames' numbers and pictures.
  player::Gaps gaps;
};

absl::StatusOr<Replayed> ReplayFrames(TapeReader& reader, const Range& frames,
                                      const player::Progress& progress) {
  reader.Rewind();
  player::Reference reference({.device = {}, .limits = {}, .pixels_only = true});
  player::Player player(reader, reference, progress);
  Replayed replayed;
  const absl::Status status =
      player.PlayFrames(frames, false, [&](uint64_t frame, const raster::Picture& picture) {
        replayed.digest = Mix(Mix(replayed.digest, frame), picture.hash);
        return absl::OkStatus();
      });
  if (!status.ok()) return status;
  replayed.gaps = player.gaps();
  return replayed;
}

// From the boldest to the one that drops nothing. A plan can be wrong where OpenGL refused a call,
// or a clear was masked; the first frame and those just before the wanted ones often mend that.
std::vector<PlanOptions> Attempts(const Range& frames) {
  Range with_margins, all;
  with_margins.Add(0);
  for (const Range::Span& span : frames.spans()) {
    with_margins.Add({std::max<uint64_t>(span.first, 1) - 1, span.last});
  }
  all.Add({0, frames.last()});
  return {{frames, false}, {frames, true}, {with_margins, true}, {all, true}};
}

class Copier {
 public:
  Copier(TapeReader& reader, const Plan& plan, const Range& frames)
      : reader_(reader), plan_(plan), frames_(frames) {}

  absl::Status CopyTo(int fd, const std::string& path) {
    const TapeSummary& tape = reader_.summary();
    const Range present = tape.trimming ? tape.trimming->whole : Range::All();
    const Trimming trimming{frames_, plan_.whole.Intersection(present)};
    const bool is_all = frames_ == Range::All().Within(tape.frames);
    TapeHeader header{tape.program, tape.level};
    if (!is_all || tape.trimming) header.trimming = trimming;
    TapeWriter writer(fd, header);
    std::error_code error;
    reader_.Rewind();
    for (TapeReader::Step step; !error && (step = reader_.Advance()) != TapeReader::Step::kEnd;) {
      const bool is_after_frames = reader_.frame() == tape.frames;
      if (step == TapeReader::Step::kCall) {
        if (is_after_frames || Keeps(reader_.call())) error = writer.Append(reader_.call());
      } else if (is_after_frames || plan_.KeepsAllOfRun(reader_)) {
        error = writer.Append(reader_.run().bytes);
        reader_.SkipRun();
      } else if (!plan_.KeepsAnyOfRun(reader_)) {
        reader_.SkipRun();
      }
      if (reader_.ends_frame() && reader_.frame() == frames_.last() && !is_all) break;
    }
    if (!reader_.status().ok()) return reader_.status();
    error = writer.Finish();
    return error
               ? absl::UnavailableError(absl::StrCat("cannot write ", path, ": ", error.message()))
               : absl::OkStatus();
  }

 private:
  // The first of each call that gltape lacks stays, so that a replay still says so.
  bool Keeps(const Call& call) {
    if (call.id == CallId::kNoteSnapshot) return frames_.Contains(reader_.frame());
    const bool is_new = call.id == CallId::kOtherCall && lacked_.size() < kMaxLackedNames &&
                        lacked_.insert(NameOf(call)).second;
    return is_new || plan_.Keeps(reader_);
  }

  TapeReader& reader_;
  const Plan& plan_;
  const Range& frames_;
  std::set<std::string> lacked_;
};

}  // namespace

absl::StatusOr<TrimResult> TrimTape(TapeReader& reader, const Range& frames,
                                    const std::string& path, const player::Progress& progress) {
  std::optional<Replayed> original;
  Plan tried;
  for (const PlanOptions& attempt : Attempts(frames)) {
    absl::StatusOr<OutputFile> file = OutputFile::Create(path);
    if (!file.ok()) return file.status();
    if (file->draft().empty()) {
      return absl::InvalidArgumentError(path + " is not a regular file, which trim must read back");
    }
    if (!original) {
      absl::StatusOr<Replayed> replayed = ReplayFrames(reader, frames, progress);
      if (!replayed.ok()) return replayed.status();
      original = *std::move(replayed);
    }
    absl::StatusOr<Plan> plan = MakePlan(reader, attempt);
    if (!plan.ok()) return plan.status();
    if (plan->whole == tried.whole && plan->calls == tried.calls) continue;
    tried = *std::move(plan);
    if (absl::Status status = Copier(reader, tried, frames).CopyTo(file->fd(), path);
        !status.ok()) {
      return status;
    }
    const absl::StatusOr<std::unique_ptr<TapeReader>> copy = TapeReader::Open(file->draft());
    if (!copy.ok()) return copy.status();
    const absl::StatusOr<Replayed> replayed = ReplayFrames(**copy, frames, progress);
    if (!replayed.ok() || replayed->digest != original->digest) continue;
    if (absl::Status status = file->Commit(); !status.ok()) return status;
    TrimResult result{(*copy)->summary(), std::move(original->gaps)};
    result.tape.path = path;
    return result;
  }
  return absl::InternalError(absl::StrCat("no copy of ", reader.summary().path,
                                          " replays to the same frames, so none was written"));
}

}  // namespace gltape::inspect
