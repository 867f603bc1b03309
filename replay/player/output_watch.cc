#include "replay/player/output_watch.h"

#include <algorithm>
#include <utility>

#include "common/base/text.h"
#include "common/calls/meaning.h"
#include "replay/gl/context.h"
#include "replay/gl/framebuffer/selected_buffers.h"
#include "replay/player/read_back.h"

namespace gltape::player {
namespace {

using enum CallId;
using enum OutputInfo::Kind;

// Each has the effect of glFlush on the current drawable.
bool Flushes(Verb verb) { return verb == Verb::kFlushes || verb == Verb::kWaits; }

void KeepOutside(const raster::Rect& area, const raster::Image& from, raster::Image& to) {
  if (from.width != to.width || from.height != to.height) return;
  for (int y = 0; y < to.height; ++y) {
    for (int x = 0; x < to.width; ++x) {
      const bool is_inside = x >= area.x0 && x < area.x1 && y >= area.y0 && y < area.y1;
      if (!is_inside) to.Row(y)[x] = from.Row(y)[x];
    }
  }
}

}  // namespace

OutputWatch::OutputWatch(Player& player, Reference& reference, Options options, Sink sink)
    : player_(player),
      reader_(player.reader()),
      reference_(reference),
      options_(std::move(options)),
      sink_(std::move(sink)) {
  player_.SetWatch(this);
}

OutputWatch::~OutputWatch() { player_.SetWatch(nullptr); }

void OutputWatch::Before(const Call& call) {
  const auto first = call.arguments[0].As<uint32_t>();
  const uint32_t current = player_.binding().draw;
  const Verb verb = VerbOf(call.id);
  if (verb == Verb::kNotes) {
    TakeNote(call);
  } else if (verb == Verb::kSwaps) {
    if (drawables_.contains(first) && reference_.FindDrawable(first)->back())
      TellFront(first, call);
  } else if (verb == Verb::kReadsBack) {
    TellReadBack(call);
  } else if (verb == Verb::kDestroysContext) {
    TellUnshownFramebuffer(first, call.id);
  } else if (verb == Verb::kBindsContext ? call.arguments[1].As<uint32_t>() != current
                                         : Flushes(verb) && !reader_.ends_frame()) {
    TellFront(current, call);
  }
}

void OutputWatch::After(const Call& call) {
  const auto first = call.arguments[0].As<uint32_t>();
  if (call.id == kNoteDrawable && first != 0 && !call.unfinished) drawables_.try_emplace(first);
  if (RoleOf(call.id) == Role::kNote) return;
  if (VerbOf(call.id) == Verb::kCreatesContext) makers_.try_emplace(first, player_.thread());
  if (const auto bound = drawables_.find(player_.binding().draw); bound != drawables_.end()) {
    bound->second.context = player_.binding().context;
  }
  if (&call == &reader_.call() && reader_.ends_frame()) TellFrame(call);
  notes_.erase(player_.thread());
}

void OutputWatch::AtEnd() {
  for (const auto& [number, drawable] : drawables_) TellUnshown(number, {});
  for (const auto& [number, context] : reference_.contexts()) TellUnshownFramebuffer(number, {});
}

void OutputWatch::TakeNote(const Call& note) {
  const auto& given = note.arguments;
  const auto first = given[0].As<uint32_t>();
  const auto notes = [this]() -> Notes& { return notes_[player_.thread()]; };
  const bool keeps = options_.with_witnesses && IsWanted();
  switch (note.id) {
    case kNoteThread: has_threads_ = true; break;
    case kNoteDriver: driver_ = AsText(given[0].memory); break;
    case kNoteSnapshot:
      if (keeps) notes().snapshot = WitnessOf(given[0], given[1], given[2]);
      ++snapshots_;
      break;
    case kNoteFrontSnapshot:
      if (keeps) notes().front = WitnessOf(given[1], given[2], given[3]);
      if (keeps) notes().front_drawable = first;
      ++snapshots_;
      break;
    case kNoteDigest:
      if (!keeps) break;
      (first == 0 ? notes().snapshot : notes().front).emplace().digest = {given[1].bits,
                                                                          given[2].bits};
      if (first != 0) notes().front_drawable = first;
      break;
    case kNotePackedPixels:
      if (keeps) notes().packed = AsText(given[0].memory);
      break;
    case kNoteDrawableOrder:
      if (drawables_.contains(first)) drawables_[first].order = given[1].bits;
      break;
    case kNoteDrawableGone:
      TellUnshown(first, note.id);
      drawables_.erase(first);
      break;
    case kNoteStop:
      // How far the other threads have come is a matter of chance.
      has_threads_ ? TellUnshownFramebuffer(player_.binding().context, note.id) : AtEnd();
      is_stopped_ = true;
      break;
    default: break;
  }
}

// One that is not whole has no pixels, and so is like no picture.
Witness OutputWatch::WitnessOf(const Value& width, const Value& height, const Value& pixels) {
  Witness witness;
  witness.snapshot = snapshots_;
  const int columns = width.As<int>(), rows = height.As<int>();
  if (std::min(columns, rows) <= 0 || std::max(columns, rows) > raster::kMaxSize ||
      pixels.memory.size() != uint64_t{4} * columns * rows) {
    return witness;
  }
  witness.image = raster::Image(columns, rows);
  std::ranges::copy(pixels.memory, reinterpret_cast<std::byte*>(witness.image.words.data()));
  return witness;
}

// The recorder cannot know whether a flush ends a frame, so it may have written either note.
std::optional<Witness> OutputWatch::TakeFrontWitness(uint32_t drawable, const Call& call) {
  Notes& notes = notes_[player_.thread()];
  if (notes.front && notes.front_drawable == drawable) return std::exchange(notes.front, {});
  const bool is_of_front =
      RoleOf(call.id) == Role::kFlush && !reference_.FindDrawable(drawable)->back();
  return is_of_front ? std::exchange(notes.snapshot, {}) : std::nullopt;
}

void OutputWatch::TellFrame(const Call& call) {
  Output output = Start(kFrame, call.id);
  raster::Device& device = reference_.system().device();
  output.drawable = player_.ShownDrawable();
  output.surface = reference_.ShownSurface(output.drawable);
  output.surface->TakeDrawnOn();
  const std::shared_ptr<gl::Drawable> drawable = reference_.FindDrawable(output.drawable);
  const bool is_swap = RoleOf(call.id) == Role::kSwap;
  if (!drawable) {
    if (const gl::Context* gl = reference_.current())
      output.framebuffer = gl->framebuffers.draw->name;
  } else if (is_swap && drawable->back()) {
    drawable->back()->TakeDrawnOn();
  }
  output.witness = drawable && !is_swap && output.surface == drawable->front()
                       ? TakeFrontWitness(output.drawable, call)
                       : std::exchange(notes_[player_.thread()].snapshot, {});
  if (const std::optional<raster::Rect> part = SwappedPart(call); part && output.witness) {
    output.witness->shown = *part;
    KeepOutside(*part, device.Read(output.surface, output.surface->bounds()),
                output.witness->image);
  }
  Tell(output);
}

void OutputWatch::TellFront(uint32_t drawable, const Call& call) {
  if (!drawables_.contains(drawable)) return;
  reference_.system().device();  // Vertices may be waiting.
  Output output = Start(kFront, call.id);
  output.drawable = drawable;
  output.surface = reference_.FindDrawable(drawable)->front();
  if (!output.surface->TakeDrawnOn()) return;
  output.witness = TakeFrontWitness(drawable, call);
  Tell(output);
}

void OutputWatch::TellReadBack(const Call& call) {
  gl::Context* const gl = reference_.current();
  if (gl == nullptr || gl->assembly.inside_begin()) return;
  const bool is_packed = gl->buffers.pixel_pack != nullptr;
  const Bytes driver = is_packed ? AsBytes(notes_[player_.thread()].packed) : AnswerOf(call);
  Output output = Start(kReadPixels, call.id);
  const Bytes witness = options_.with_witnesses ? driver : Bytes();
  // An imported tape has no answers, so one that is missing does not prove a refusal.
  if (!DescribeReadBack(*gl, call, IsWanted(), witness, output) && AnswerOf(call).empty()) return;
  const bool is_of_drawable = output.kind == kReadPixels && output.framebuffer == 0;
  output.drawable = is_of_drawable ? player_.binding().read : player_.binding().draw;
  Tell(output);
}

void OutputWatch::TellUnshown(uint32_t drawable, CallId id) {
  if (!drawables_.contains(drawable)) return;
  reference_.system().device();
  const std::shared_ptr<gl::Drawable> found = reference_.FindDrawable(drawable);
  for (const std::shared_ptr<raster::Surface>& buffer : {found->front(), found->back()}) {
    if (!buffer || !buffer->TakeDrawnOn()) continue;
    Output output = Start(kUnshown, id);
    output.drawable = drawable;
    output.surface = buffer;
    Tell(output);
  }
}

// A program that is stopped at a swap may have been about to read it.
void OutputWatch::TellUnshownFramebuffer(uint32_t context, CallId id) {
  const auto found = reference_.contexts().find(context);
  if (found == reference_.contexts().end()) return;
  gl::Context& gl = *found->second;
  if (gl.framebuffers.draw->name == 0) return;
  gl.device();
  Output output = Start(kUnshown, id);
  output.context = context;
  output.framebuffer = gl.framebuffers.draw->name;
  output.surface = gl::DrawnSurface(gl);
  if (reference_.current() != nullptr) reference_.current()->device();  // It is active again.
  if (output.surface && output.surface->TakeDrawnOn()) Tell(output);
}

Output OutputWatch::Start(OutputInfo::Kind kind, CallId id) const {
  const uint64_t frames = reader_.summary().frames;
  Output output;
  output.kind = kind;
  output.call_id = id;
  output.call = reader_.call_number();
  output.is_after_frames = reader_.frame() >= frames;
  output.frame = std::min(reader_.frame(), std::max<uint64_t>(frames, 1) - 1);
  output.thread = player_.thread();
  output.context = player_.binding().context;
  return output;
}

bool OutputWatch::IsWanted() const { return options_.frames.Contains(Start(kFrame, {}).frame); }

void OutputWatch::Tell(Output& output) {
  if (output.is_after_frames && (is_stopped_ || !HasEnd(reader_.summary()))) return;
  if (std::exchange(numbered_frame_, output.frame) != output.frame) last_number_ = 0;
  if (output.kind != kFrame) output.number = ++last_number_;
  if (output.surface && output.area.empty()) output.area = output.surface->bounds();
  if (const auto drawable = drawables_.find(output.drawable); drawable != drawables_.end()) {
    output.order = drawable->second.order;
    if (output.kind <= kUnshown) output.context = drawable->second.context;
  }
  if (const auto maker = makers_.find(output.context); maker != makers_.end()) {
    output.maker = maker->second;
  }
  sink_(output);
}

}  // namespace gltape::player
