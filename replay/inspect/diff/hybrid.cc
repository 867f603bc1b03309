#include "replay/inspect/diff/hybrid.h"

#include "replay/gl/context.h"
#include "replay/inspect/diff/fingerprint.h"

namespace gltape::inspect {
namespace {

void SwapPointers(gl::Context& gl, ArrayPointers& pointers) {
  for (size_t i = 0; i < pointers.size(); ++i) {
    gl::VertexArray& array = gl.arrays.arrays[i];
    if (!array.buffer) std::swap(array.pointer, pointers[i]);
  }
}

}  // namespace

Hybrid::Hybrid(const Survey& survey, std::span<const uint32_t> undone, const Readers& tapes,
               int threads)
    : survey_(survey),
      script_(survey.script),
      undone_(undone),
      before_(*tapes[kBefore]),
      after_(tapes[kAfter], threads) {
  after_.reader->Rewind();
}

TiledPicture Hybrid::Play(std::span<const uint64_t> rounds, const Mismatch& mismatch,
                          PixelWatch* watch) {
  const OutputPlace& goal = mismatch.place;
  uint64_t round = 0, ordinal = 0;
  Range frame;
  frame.Add(mismatch.output.frame);
  const player::OutputWatch outputs(
      after_.player, after_.reference, {frame}, [&](const player::Output& output) {
        if (round != goal.round || output.kind != goal.kind || SourceOf(output) != goal.source)
          return;
        if (ordinal++ == goal.ordinal && output.surface) shot_ = after_.TakePicture(output);
      });
  after_.reference.SetLazy(true);
  // What is read after the last frame was most likely drawn in it.
  const uint64_t first_watched = goal.round - (mismatch.output.is_after_frames && goal.round != 0);
  for (const uint64_t next : rounds) {
    round = next;
    if (watch != nullptr && watch_ == nullptr && round >= first_watched) {
      watch_ = watch;
      watch->Start(after_.reference.system());
    }
    if (!PlayRound(round)) break;
  }
  return ok_ ? shot_ : TiledPicture();
}

// Returns whether to go on.
bool Hybrid::PlayRound(uint64_t round) {
  TapeReader& reader = *after_.reader;
  const Range::Span frames = survey_.route.rounds[round].frames[kAfter];
  if (frames.first > reader.frame() + 1) reader.SkipToward(frames.first, 0);
  while (ok_ && !shot_ && (watch_ == nullptr || !watch_->is_done())) {
    const TapeReader::Item step = reader.Advance();
    if (step == TapeReader::Item::kEnd) {
      UndoUpTo(Range::kNoEnd, round);
      after_.player.End();
      break;
    }
    if (reader.frame() < frames.first) {
      if (step == TapeReader::Item::kRun) reader.SkipRun();
      continue;
    }
    const Position position = PositionOf(reader, step);
    UndoUpTo(position, round);
    if (step == TapeReader::Item::kRun) {
      PlayRun(position);
    } else if (position >= skipped_end_ || IsLeftAlone(kAfter, reader.call(), position)) {
      CurrentContext();
      PlayCall(kAfter, reader.call(), position);
      if (reader.ends_frame() && reader.frame() == frames.last) return ok_;
    }
  }
  return false;
}

// An edit may span calls that were never compared. They stay as the tape after has them.
bool Hybrid::IsLeftAlone(Side side, const Call& call, Position position) const {
  const TapeReader& reader = side == kBefore ? before_.reader() : *after_.reader;
  if (IsCommentary(call.id) || reader.ends_frame()) return true;
  return survey_.route.bystanders && (!Describe(call.id).Has(CallInfo::kGl) ||
                                      survey_.bystanders_calls[side].Contains(CallAt(position)));
}

void Hybrid::UndoUpTo(Position position, uint64_t round) {
  for (; !undone_.empty(); undone_ = undone_.subspan(1)) {
    const Script::Entry& edit = script_.edits()[undone_.front()];
    if (edit.stretch[kAfter].begin > position) break;
    if (edit.round != round) continue;
    skipped_end_ = edit.stretch[kAfter].end;
    before_.ForEach(edit.stretch[kBefore],
                    [this](const Call& call, Position at) { PlayFromBefore(call, at); });
  }
}

// Only a run that no edit touches can be played as a whole, and only then are its calls nameless.
void Hybrid::PlayRun(Position position) {
  const Position end = position + 2 * uint64_t{after_.reader->run().calls} - 1;
  const bool has_edit =
      position < skipped_end_ ||
      (!undone_.empty() && script_.edits()[undone_.front()].stretch[kAfter].begin < end);
  const gl::Context* const gl = after_.reference.current();
  if (has_edit || watch_ != nullptr || (gl != nullptr && gl->lists.open.list)) return;
  ok_ = ok_ && after_.player.OfferRun();
}

void Hybrid::PlayCall(Side side, const Call& call, Position position) {
  const uint64_t number = CallAt(position) | (side == kBefore ? kFromBefore : 0);
  const Writes* const writes = call.regions.empty() ? nullptr : script_.WritesAt(side, position);
  ok_ = ok_ && (writes != nullptr ? after_.player.Play(WithWrites(call, *writes, regions_), number)
                                  : after_.player.Play(call, number));
}

void Hybrid::PlayFromBefore(const Call& call, Position position) {
  if (!ok_ || IsLeftAlone(kBefore, call, position)) return;
  gl::Context* const gl = CurrentContext();
  Call renamed = call;
  const Renaming& renaming = script_.renaming();
  RenameObjects(
      renamed, gl != nullptr ? gl->lists.base : 0, names_, [&](ObjectClass type, uint32_t name) {
        return call.id == CallId::kGlListBase ? renaming.TranslateListBase(name, position)
                                              : renaming.Translate({type, name}, position);
      });
  // A draw's memory lies where its own program had its arrays.
  const ArrayPointers* const own = gl != nullptr && MeaningOf(call.id).Reads(Meaning::kArrays)
                                       ? script_.PointersAt(position)
                                       : nullptr;
  ArrayPointers pointers = own != nullptr ? *own : ArrayPointers();
  if (own != nullptr) SwapPointers(*gl, pointers);
  PlayCall(kBefore, renamed, position);
  if (own != nullptr) SwapPointers(*gl, pointers);
}

// Also puts it under the watch, if there is one.
gl::Context* Hybrid::CurrentContext() {
  gl::Context* const gl = after_.reference.current();
  if (gl != nullptr) gl->observer = watch_;
  return gl;
}

}  // namespace gltape::inspect
