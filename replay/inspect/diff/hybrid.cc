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

Hybrid::Hybrid(const Script& script, std::span<const uint32_t> undone, const Readers& tapes,
               int threads)
    : script_(script), undone_(undone), before_(*tapes[kBefore]), after_(tapes[kAfter], threads) {
  after_.reader->Rewind();
}

Shot Hybrid::Play(std::span<const uint64_t> frames, PixelWatch* watch) {
  after_.reference.SetLazy(true);
  for (const uint64_t frame : frames.first(frames.size() - 1)) {
    if (!PlayFrame(frame)) return {};
  }
  watch_ = watch;
  if (watch != nullptr) watch->Start(after_.reference.system());
  return PlayFrame(frames.back()) ? after_.Shoot() : Shot();
}

bool Hybrid::PlayFrame(uint64_t frame) {
  TapeReader& reader = *after_.reader;
  if (frame > reader.frame() + 1) reader.SkipToward(frame, 0);
  while (ok_ && (watch_ == nullptr || !watch_->is_done())) {
    const TapeReader::Step step = reader.Advance();
    if (step == TapeReader::Step::kEnd) break;
    if (reader.frame() < frame) {
      if (step == TapeReader::Step::kRun) reader.SkipRun();
      continue;
    }
    const Position position = PositionOf(reader, step);
    UndoUpTo(position, frame);
    if (step == TapeReader::Step::kRun) {
      PlayRun(position);
    } else if (position >= skipped_end_ || reader.call().id == CallId::kNoteThread) {
      CurrentContext();
      ok_ = ok_ && after_.player.Play(reader.call());
      if (reader.ends_frame()) return ok_;
    }
  }
  return false;
}

void Hybrid::UndoUpTo(Position position, uint64_t frame) {
  for (; !undone_.empty(); undone_ = undone_.subspan(1)) {
    const Script::Entry& edit = script_.edits()[undone_.front()];
    if (edit.stretch[kAfter].begin > position) break;
    if (edit.frame != frame) continue;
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

void Hybrid::PlayFromBefore(const Call& call, Position position) {
  if (!ok_ || call.id == CallId::kNoteThread) return;
  gl::Context* const gl = CurrentContext();
  Call renamed = call;
  const Renaming& renaming = script_.renaming();
  RenameObjects(
      renamed, gl != nullptr ? gl->lists.base : 0, names_, [&](ObjectClass type, uint32_t name) {
        return call.id == CallId::kGlListBase ? renaming.TranslateListBase(name, position)
                                              : renaming.Translate({type, name}, position);
      });
  if (gl == nullptr || !Describe(call.id).Has(CallInfo::kGl) || call.unfinished) {
    ok_ = after_.player.Play(renamed);
    return;
  }
  // A draw's memory lies where its own program had its arrays.
  const ArrayPointers* const own = IsArrayDraw(call.id) ? script_.PointersAt(position) : nullptr;
  ArrayPointers pointers = own != nullptr ? *own : ArrayPointers();
  if (own != nullptr) SwapPointers(*gl, pointers);
  ok_ = after_.reference.Execute(renamed, CallAt(position) | kFromBefore);
  if (own != nullptr) SwapPointers(*gl, pointers);
}

// Also puts it under the watch, if there is one.
gl::Context* Hybrid::CurrentContext() {
  gl::Context* const gl = after_.reference.current();
  if (gl != nullptr) gl->observer = watch_;
  return gl;
}

}  // namespace gltape::inspect
