#include "replay/inspect/trim/trim.h"

#include <map>
#include <set>

#include "absl/strings/str_cat.h"
#include "common/base/files.h"
#include "common/base/hash.h"
#include "common/calls/call_printer.h"
#include "common/tape/tape_writer.h"
#include "replay/inspect/common/witness.h"
#include "replay/inspect/trim/plan.h"
#include "replay/player/output_watch.h"

namespace gltape::inspect {
namespace {

constexpr size_t kMaxLackedNames = 4096;

// By its place among the snapshots, each that is a witness, and the digest that can stand for it.
using Witnesses = std::map<uint64_t, std::optional<player::Witness::Digest>>;

struct Replayed {
  uint64_t frames = 0, others = 0;  // Digests of the frames' pictures, and of their other outputs.
  player::Gaps gaps;
  Witnesses witnesses;
};

std::optional<player::Witness::Digest> Reduce(const player::Output& output, raster::Device& device,
                                              const Tolerance& tolerance) {
  const PixelVerdict verdict =
      CompareLeniently(output.witness->image, device.Read(output.surface, output.surface->bounds()),
                       output.channels, tolerance);
  // Where some pixels may change, those that the replay has wrong would blur the count.
  if (tolerance.allows_changes() ? verdict.off != 0 : !verdict.matches()) return std::nullopt;
  return DigestOf(*output.witness, output.channels, tolerance);
}

absl::StatusOr<Replayed> ReplayFrames(TapeReader& reader, const TrimOptions& options,
                                      bool with_end) {
  reader.Rewind();
  player::Reference reference({.device = {}, .limits = {}, .pixels_only = true});
  player::Player player(reader, reference, options.progress);
  Replayed replayed;
  const auto see = [&](const player::Output& output) {
    if (!options.frames.Contains(output.frame)) return;
    raster::Device& device = reference.system().device();
    if (output.witness && output.witness->snapshot) {
      replayed.witnesses[*output.witness->snapshot] = Reduce(output, device, *options.digests_for);
    }
    if (output.number == 0) return;
    const std::shared_ptr<const raster::Picture> picture =
        device.TakePicture(output.surface, false);
    reference.Wait(*picture);
    replayed.others = Mix(Mix(replayed.others, output.frame), picture->hash);
  };
  const player::OutputWatch watch(player, reference,
                                  {options.frames, options.digests_for.has_value()}, see);
  absl::Status status =
      player.PlayFrames(options.frames, false, [&](uint64_t frame, const raster::Picture& picture) {
        replayed.frames = Mix(Mix(replayed.frames, frame), picture.hash);
        return absl::OkStatus();
      });
  if (status.ok() && with_end && !player.PlayThroughCall(Range::kNoEnd)) status = player.status();
  if (!status.ok()) return status;
  replayed.gaps = player.gaps();
  // What gltape lacks may be too small for the pixel rule, and change all the same.
  if (!replayed.gaps.missing.empty()) {
    for (auto& [snapshot, digest] : replayed.witnesses) digest.reset();
  }
  return replayed;
}

bool LacksMore(const Replayed& copy, const Replayed& original) {
  return std::ranges::any_of(copy.gaps.missing, [&](const auto& lacked) {
    return !original.gaps.missing.contains(lacked.first);
  });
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
  // With `witnesses`, no other snapshot stays.
  Copier(TapeReader& reader, const Plan& plan, const Range& frames, const Witnesses* witnesses)
      : reader_(reader), plan_(plan), frames_(frames), witnesses_(witnesses) {}

  absl::Status CopyTo(int fd, const std::string& path) {
    const TapeSummary& tape = reader_.summary();
    const bool is_all = frames_ == Range::All().Within(player::FramesWithOutputs(tape));
    const bool has_end = is_all || plan_.whole.Contains(tape.frames);
    TapeHeader header{tape.program, tape.level};
    if (tape.trimming) {
      header.trimming = {frames_, plan_.whole.Intersection(tape.trimming->whole),
                         tape.trimming->keeps_outputs};
    } else if (!is_all) {
      header.trimming = {frames_, plan_.whole};
    }
    TapeWriter writer(fd, header);
    std::error_code error;
    reader_.Rewind();
    for (TapeReader::Item step; !error && (step = reader_.Advance()) != TapeReader::Item::kEnd;) {
      const bool is_after_frames = reader_.frame() == tape.frames;
      if (step == TapeReader::Item::kCall && IsWitness(reader_.call().id)) {
        if (const std::optional<Call> note = WitnessToKeep()) error = writer.Append(*note);
      } else if (step == TapeReader::Item::kCall) {
        if (is_after_frames || Keeps(reader_.call())) error = writer.Append(reader_.call());
      } else if (is_after_frames || plan_.KeepsAllOfRun(reader_)) {
        error = writer.Append(reader_.run().bytes);
        reader_.SkipRun();
      } else if (!plan_.KeepsAnyOfRun(reader_)) {
        reader_.SkipRun();
      }
      if (reader_.ends_frame() && reader_.frame() == frames_.last() && !has_end) break;
    }
    if (!reader_.status().ok()) return reader_.status();
    error = writer.Finish();
    return error
               ? absl::UnavailableError(absl::StrCat("cannot write ", path, ": ", error.message()))
               : absl::OkStatus();
  }

 private:
  static bool IsWitness(CallId id) {
    using enum CallId;
    return id == kNoteSnapshot || id == kNoteFrontSnapshot || id == kNoteDigest ||
           id == kNotePackedPixels;
  }

  std::optional<Call> WitnessToKeep() {
    const Call& note = reader_.call();
    const bool is_front = note.id == CallId::kNoteFrontSnapshot;
    const bool is_snapshot = is_front || note.id == CallId::kNoteSnapshot;
    const uint64_t place = is_snapshot ? snapshots_++ : 0;
    if (!frames_.Contains(reader_.frame()) && reader_.frame() != reader_.summary().frames) {
      return std::nullopt;
    }
    if (!is_snapshot || witnesses_ == nullptr) return note;
    const auto witness = witnesses_->find(place);
    if (witness == witnesses_->end()) return std::nullopt;
    if (!witness->second) return note;
    Call digest;
    digest.id = CallId::kNoteDigest;
    digest.arguments[0].bits = is_front ? note.arguments[0].bits : 0;
    digest.arguments[1].bits = witness->second->pixels;
    digest.arguments[2].bits = witness->second->ignored;
    return digest;
  }

  // The first of each call that gltape lacks stays, so that a replay still says so.
  bool Keeps(const Call& call) {
    const bool is_new = call.id == CallId::kOtherCall && lacked_.size() < kMaxLackedNames &&
                        lacked_.insert(NameOf(call)).second;
    return is_new || plan_.Keeps(reader_);
  }

  TapeReader& reader_;
  const Plan& plan_;
  const Range& frames_;
  const Witnesses* const witnesses_;
  uint64_t snapshots_ = 0;
  std::set<std::string> lacked_;
};

}  // namespace

absl::StatusOr<TrimResult> TrimTape(TapeReader& reader, const TrimOptions& options,
                                    const std::string& path) {
  const TapeSummary& tape = reader.summary();
  const Range& frames = options.frames;
  // What comes after the last frame belongs to it.
  const bool with_end = player::HasEnd(tape) && frames.last() + 1 >= tape.frames;
  Range with_all_calls = frames;
  if (with_end) with_all_calls.Add(tape.frames);
  std::optional<Replayed> original;
  Plan tried;
  for (const PlanOptions& attempt : Attempts(with_all_calls)) {
    absl::StatusOr<OutputFile> file = OutputFile::Create(path);
    if (!file.ok()) return file.status();
    if (file->draft().empty()) {
      return absl::InvalidArgumentError(path + " is not a regular file, which trim must read back");
    }
    if (!original) {
      absl::StatusOr<Replayed> replayed = ReplayFrames(reader, options, with_end);
      if (!replayed.ok()) return replayed.status();
      original = *std::move(replayed);
    }
    absl::StatusOr<Plan> plan = MakePlan(reader, attempt);
    if (!plan.ok()) return plan.status();
    if (plan->whole == tried.whole && plan->calls == tried.calls) continue;
    tried = *std::move(plan);
    Copier copier(reader, tried, frames, options.digests_for ? &original->witnesses : nullptr);
    if (absl::Status status = copier.CopyTo(file->fd(), path); !status.ok()) return status;
    const absl::StatusOr<std::unique_ptr<TapeReader>> copy = TapeReader::Open(file->draft());
    if (!copy.ok()) return copy.status();
    const absl::StatusOr<Replayed> replayed =
        ReplayFrames(**copy, {frames, {}, options.progress}, with_end);
    if (!replayed.ok() || replayed->frames != original->frames ||
        replayed->others != original->others || LacksMore(*replayed, *original)) {
      continue;
    }
    if (absl::Status status = file->Commit(); !status.ok()) return status;
    TrimResult result{(*copy)->summary(), std::move(original->gaps)};
    result.tape.path = path;
    return result;
  }
  return absl::InternalError(absl::StrCat("no copy of ", reader.summary().path,
                                          " replays to the same frames, so none was written"));
}

}  // namespace gltape::inspect
