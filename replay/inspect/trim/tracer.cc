#include "replay/inspect/trim/tracer.h"

#include <algorithm>
#include <array>
#include <utility>

#include "replay/gl/lists.h"

namespace gltape::inspect::trim {
namespace {

using enum Action;

constexpr Key kCommandsKey = {Topic::kImage, 0, 0};
constexpr GLbitfield kBufferBits[] = {GL_COLOR_BUFFER_BIT, GL_DEPTH_BUFFER_BIT,
                                      GL_STENCIL_BUFFER_BIT, GL_ACCUM_BUFFER_BIT};

Handle ListNamed(uint32_t name) { return HandleOf(ObjectClass::kDisplayList, name); }

GLbitfield BuffersOf(uint64_t attachment, uint64_t selected) {
  switch (attachment) {
    case GL_DEPTH_ATTACHMENT: return GL_DEPTH_BUFFER_BIT;
    case GL_STENCIL_ATTACHMENT: return GL_STENCIL_BUFFER_BIT;
    case GL_DEPTH_STENCIL_ATTACHMENT: return GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT;
    default:
      return attachment == (selected == 0 ? GL_COLOR_ATTACHMENT0 : selected) ? GL_COLOR_BUFFER_BIT
                                                                             : 0;
  }
}

// A rectangle as its four distances from the sides of the largest surface: 0 is everything.
uint64_t MarginsOf(const raster::Rect& rect) {
  const auto side = [](int at) {
    return static_cast<uint64_t>(std::clamp(at, 0, raster::kMaxSize));
  };
  return side(rect.x0) | side(rect.y0) << 16 | (raster::kMaxSize - side(rect.x1)) << 32 |
         (raster::kMaxSize - side(rect.y1)) << 48;
}

bool Covers(uint64_t outer, uint64_t inner) {
  return std::ranges::all_of(std::array{0, 16, 32, 48}, [&](int shift) {
    return static_cast<uint16_t>(outer >> shift) <= static_cast<uint16_t>(inner >> shift);
  });
}

bool LeavesDrawsAlike(const Effect& effect) {
  return effect.action == kDraw || (effect.action == kSet && effect.key.topic == Topic::kVertex) ||
         (effect.action >= kLoadMatrix && effect.action <= kPopMatrix) ||
         effect.action == kCallList;
}

}  // namespace

void Tracer::MakeCurrent(TracedContext* context) {
  gl_ = context;
  has_drawn_ = false;
}

void Tracer::Issue(const Effect& effect, bool is_listed) {
  auto& list = gl_->list;
  if (list.node == 0) return Apply(effect);
  const bool executes = !is_listed || list.executes;
  // A list is kept as a whole, so it needs whatever its calls read while it is compiled.
  if (executes || (effect.inputs & (Meaning::kPixelModes | Meaning::kArrays)) != 0) {
    needs_.Add(list.node, needs_.call());
  }
  if (is_listed) {
    ReadClientMemory(effect.inputs);
    list.commands.push_back(effect);
  }
  if (executes) Apply(effect);
  if (executes && (effect.inputs & Meaning::kArrays) != 0) LeaveLastElements();
}

// Under GL_COMPILE_AND_EXECUTE, a draw leaves the last element of each array as the current value.
void Tracer::LeaveLastElements() {
  for (const auto& [key, array] : gl_->state.All(Topic::kArray)) {
    const bool is_enabled = array.value == 1;
    if (is_enabled) gl_->state.Set({Topic::kVertex, key.part, key.which}, 0, GL_CURRENT_BIT);
  }
}

void Tracer::Apply(const Effect& given) {
  if (!may_go_on()) return;
  Effect effect = given;
  if (effect.inputs != 0) ReadInputs(effect);
  if (!LeavesDrawsAlike(effect)) has_drawn_ = false;
  ContextHistory& state = gl_->state;
  switch (effect.action) {
    case kNothing: return;
    case kBind:
      if (effect.value != 0) objects_.Bind(objects_.Get(gl_->shared, effect.value));
      [[fallthrough]];
    case kSet: return state.Set(effect.key, effect.value, effect.groups);
    case kSetPointer:
      return state.Set(effect.key, state.Read(BindingOf(GL_ARRAY_BUFFER)), effect.groups);
    case kLoadMatrix:
    case kMultiplyMatrix:
    case kPushMatrix:
    case kPopMatrix: return state.ApplyToMatrix(effect.action);
    case kPushAttributes: return state.Push(effect.value != 0, effect.groups);
    case kPopAttributes: return PopAttributes(effect);
    case kRasterPosition: return MoveRasterPosition();
    case kBitmap:
      state.Read(KeyOf(GL_CURRENT_RASTER_POSITION));
      state.Set(KeyOf(GL_CURRENT_RASTER_POSITION), 0, GL_CURRENT_BIT);
      [[fallthrough]];
    case kDraw: return Draw();
    case kClear: return Write(effect.value, state.Peek(KeyOf(GL_SCISSOR_TEST)) == 0);
    case kAccumulate: return Accumulate(effect.value);
    case kReadPixels: return ReadPixels(effect.value);
    case kReadTexture: return objects_.UseWithDrawing(Subject(effect.target));
    case kPack:
      if (state.Peek(BindingOf(GL_PIXEL_PACK_BUFFER)) == 0) return;
      return objects_.PatchImage(Subject(GL_PIXEL_PACK_BUFFER), effect.key, needs_.frame());
    case kCallList: return CallList(effect.value);
    case kNewList: return NewList(effect);
    case kEndList: return EndList();
    case kGenerate: return objects_.Generate(gl_->shared, effect.value);
    case kDelete: return Delete(effect);
    case kSetParameter: return SetParameter(effect);
    default: return Fill(effect);
  }
}

// State

void Tracer::ReadInputs(Effect& effect) {
  ContextHistory& state = gl_->state;
  const auto has = [inputs = effect.inputs](Inputs input) { return (inputs & input) != 0; };
  if (has(Meaning::kActiveUnit)) effect.key.part = state.ReadUnit(GL_ACTIVE_TEXTURE);
  if (has(Meaning::kClientUnit)) effect.key.part = state.ReadUnit(GL_CLIENT_ACTIVE_TEXTURE);
  if (has(Meaning::kDrawBinding | Meaning::kReadBinding))
    effect.key = BufferSelector(has(Meaning::kReadBinding));
  if (has(Meaning::kListBase)) effect.value += state.Read(KeyOf(GL_LIST_BASE));
  if (has(Meaning::kModelview)) state.ReadMatrix(GL_MODELVIEW);
  if (has(Meaning::kPixelModes)) state.ReadAll(Topic::kPixelMode);
  if (has(Meaning::kFramebuffer)) ReadPixels(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
  if (nesting_ == 0) ReadClientMemory(effect.inputs);
  if (has(Meaning::kColorMaterial | Meaning::kTrackedColor) &&
      state.Peek(KeyOf(GL_COLOR_MATERIAL)) != 0) {
    state.Read(KeyOf(GL_COLOR_MATERIAL));
    state.Read(KeyOf(GL_COLOR_MATERIAL_PARAMETER));
    if (has(Meaning::kTrackedColor)) SettleMaterials();
  }
}

// A draw is kept only with its whole frame, unless it is being compiled.
void Tracer::ReadClientMemory(Inputs inputs) {
  ContextHistory& state = gl_->state;
  const bool is_kept_alone = (inputs & Meaning::kPixelModes) != 0 || gl_->list.node != 0;
  const auto read_buffer = [&](const Variable& binding) {
    if (is_kept_alone) needs_.CallNeeds(binding.node);
    if (ClassOf(binding.value) != ObjectClass::kBuffer) return;
    Object& buffer = objects_.Get(gl_->shared, binding.value);
    is_kept_alone ? objects_.ReadAll(buffer) : objects_.Use(buffer);
  };
  if ((inputs & Meaning::kPixelModes) != 0) {
    state.ReadAll(Topic::kPixelMode);
    read_buffer(state.Find(BindingOf(GL_PIXEL_UNPACK_BUFFER)));
  } else if ((inputs & Meaning::kArrays) != 0) {
    for (const auto& [key, array] : state.All(Topic::kArray)) read_buffer(array);
    read_buffer(state.Find(BindingOf(GL_ELEMENT_ARRAY_BUFFER)));
  }
}

// The materials that followed the current colour keep the one that it has now.
void Tracer::SettleMaterials() {
  ContextHistory& state = gl_->state;
  state.Read(KeyOf(GL_CURRENT_COLOR));
  const uint64_t tracked = state.Peek(KeyOf(GL_COLOR_MATERIAL_PARAMETER));
  state.Set({Topic::kVertex, UINT16_MAX, tracked}, 0, GL_LIGHTING_BIT);
}

// Materials that followed the current colour go on doing so if the pop leaves the switch on.
void Tracer::PopAttributes(const Effect& effect) {
  ContextHistory& state = gl_->state;
  const Key tracking = KeyOf(GL_COLOR_MATERIAL);
  const bool was_tracking =
      (effect.inputs & Meaning::kTrackedColor) != 0 && state.Peek(tracking) != 0;
  state.Pop(effect.value != 0);
  if (was_tracking) state.Read(tracking);
}

void Tracer::MoveRasterPosition() {
  ContextHistory& state = gl_->state;
  state.ReadAll(Topic::kVertex);
  state.ReadAllMatrices();
  state.Set(KeyOf(GL_CURRENT_RASTER_POSITION), 0, GL_CURRENT_BIT);
}

// Display lists

void Tracer::CallList(uint32_t name) {
  if (name == 0 || nesting_ == gl::kMaxListNesting) return;
  // If the call is kept for the state that it sets, it must still draw where it did.
  gl_->state.Read(BindingOf(GL_DRAW_FRAMEBUFFER));
  Object& list = objects_.Get(gl_->shared, ListNamed(name));
  objects_.ReadAll(list);
  ++nesting_;
  for (const Effect& command : list.commands) Apply(command);
  --nesting_;
}

void Tracer::NewList(const Effect& effect) {
  if (gl_->list.node != 0 || effect.value == 0) return;
  gl_->list = {needs_.StartList(), ListNamed(effect.value), effect.target != GL_COMPILE, {}};
}

void Tracer::EndList() {
  if (gl_->list.node == 0) return;
  auto finished = std::exchange(gl_->list, {});
  needs_.EndList(finished.node);
  Object& list = objects_.Get(gl_->shared, finished.handle);
  list.variables[kCommandsKey] = {finished.node, 0};
  list.commands = std::move(finished.commands);
}

void Tracer::DefineGlyph(uint32_t list) {
  Object& glyph = objects_.Get(gl_->shared, ListNamed(list));
  glyph.variables.erase(kCommandsKey);
  glyph.commands = {Effect{kBitmap, 0, 0, {}, 0, 0}};
}

// Other objects

Object& Tracer::Bound(GLenum target, uint16_t unit) {
  const Handle handle = gl_->state.Peek(BindingOf(target, unit));
  return handle != 0 ? objects_.Get(gl_->shared, handle) : objects_.Get(gl_->own, target);
}

Object& Tracer::Subject(GLenum target) {
  const bool is_texture = KeyOf(target).topic == Topic::kTexturing;
  const uint16_t unit = is_texture ? gl_->state.ReadUnit(GL_ACTIVE_TEXTURE) : 0;
  gl_->state.Read(BindingOf(target, unit));
  Object& object = Bound(target, unit);
  objects_.Read(object, kNameKey);
  return object;
}

void Tracer::Delete(const Effect& effect) {
  const ObjectClass type = ClassOf(effect.value);
  if (type == ObjectClass::kTexture || type == ObjectClass::kRenderbuffer) Detach(effect.value);
  objects_.Delete(gl_->shared, effect.value, effect.key.which);
  for (const Topic topic : {Topic::kArray, Topic::kBinding}) {
    for (const auto& [key, binding] : gl_->state.All(topic)) {
      if (binding.value != effect.value) continue;
      needs_.CallNeeds(binding.node);
      gl_->state.Set(key, 0, 0);
    }
  }
}

// A deleted image leaves the framebuffers that are bound. In another, it lives on without a name.
void Tracer::Detach(Handle image) {
  const auto for_each_attachment = [&](Handle framebuffer, const auto& visit) {
    if (framebuffer == 0) return;
    Variables& variables = objects_.Get(gl_->shared, framebuffer).variables;
    for (auto& [key, attachment] : OfTopics(variables, Topic::kParameter, Topic::kParameter)) {
      if (WholeOf(attachment.value) == image) visit(attachment);
    }
  };
  for (const GLenum target : {GL_DRAW_FRAMEBUFFER, GL_READ_FRAMEBUFFER}) {
    for_each_attachment(gl_->state.Read(BindingOf(target)), [this](Variable& attachment) {
      needs_.CallNeeds(attachment.node);
      attachment = {needs_.call(), 0};
    });
  }
  const Object& orphan = objects_.Get(gl_->shared, image);
  for_each_attachment(orphan.last_attached_to, [&](Variable& attachment) {
    const Node all = needs_.NewGroup();
    needs_.Add(all, std::exchange(attachment.node, all));
    for (const auto& [key, variable] : orphan.variables) needs_.Add(all, variable.node);
  });
}

// glPopAttrib restores the parameters of the textures that were bound at the push.
void Tracer::SetParameter(const Effect& effect) {
  constexpr uint64_t kUncertain = UINT64_MAX;
  Object& object = Subject(effect.target);
  uint64_t value = effect.value;
  if (effect.key == kMappingKey) {
    objects_.Read(object, {Topic::kImage, 0, 0});
  } else if (gl_->state.ReadPush(GL_TEXTURE_BIT)) {
    const Variable old = objects_.Read(object, effect.key);
    if (old.node != 0 && old.value == value) return;
    value = kUncertain;
  }
  object.variables[effect.key] = {needs_.call(), value};
}

void Tracer::Fill(const Effect& effect) {
  Object& object = Subject(effect.target);
  const Node source = (effect.inputs & Meaning::kFramebuffer) != 0 ? needs_.frame() : needs_.call();
  if (effect.action == kUnmap) {
    objects_.Read(object, kMappingKey);
    object.variables.erase(kMappingKey);
    return objects_.PatchImage(object, effect.key, source);
  }
  if (effect.action == kSetImage) return objects_.SetImage(object, effect.key, source);
  if (effect.action == kPatchImage) return objects_.PatchImage(object, effect.key, source);
  if (effect.action == kMakeMipmaps) return objects_.MakeMipmaps(object);
  if (effect.value != 0) {
    Object& image = objects_.Get(gl_->shared, effect.value);
    objects_.Read(image, kNameKey);
    if (ClassOf(object.id.second) == ObjectClass::kFramebuffer)
      image.last_attached_to = object.id.second;
  }
  object.variables[effect.key] = {source, effect.value};
}

// Pixels

void Tracer::Draw() {
  if (std::exchange(has_drawn_, true)) return;
  ContextHistory& state = gl_->state;
  for (const auto& [key, enabled] : state.All(Topic::kTexturing)) {
    if (enabled.value != 0) objects_.UseWithDrawing(Bound(key.which, key.part));
  }
  Write(GL_COLOR_BUFFER_BIT | (state.Peek(KeyOf(GL_DEPTH_TEST)) != 0 ? GL_DEPTH_BUFFER_BIT : 0) |
            (state.Peek(KeyOf(GL_STENCIL_TEST)) != 0 ? GL_STENCIL_BUFFER_BIT : 0),
        false);
}

void Tracer::Write(GLbitfield buffers, bool covers) {
  ForEachSurface(false, buffers, [&](Variable& surface) {
    if (builds_on_pixels_ && !covers) needs_.FrameNeeds(surface.node);
    surface.node = needs_.frame();
  });
}

void Tracer::ReadPixels(GLbitfield buffers) {
  const uint64_t selected = gl_->state.Peek(BufferSelector(true));
  const bool is_front = selected == GL_FRONT || selected == GL_FRONT_LEFT;
  if (is_front && (buffers & GL_COLOR_BUFFER_BIT) != 0) ReadFront(gl_->read);
  ForEachSurface(true, buffers, [this](Variable& surface) { needs_.FrameNeeds(surface.node); });
}

void Tracer::Accumulate(GLenum operation) {
  if (operation == GL_LOAD || operation == GL_ACCUM) ReadPixels(GL_COLOR_BUFFER_BIT);
  ForEachSurface(false, GL_ACCUM_BUFFER_BIT, [&](Variable& surface) {
    if (operation != GL_LOAD) needs_.FrameNeeds(surface.node);
    if (operation != GL_RETURN) surface.node = needs_.frame();
  });
  if (operation == GL_RETURN)
    Write(GL_COLOR_BUFFER_BIT, gl_->state.Peek(KeyOf(GL_SCISSOR_TEST)) == 0);
}

// A front buffer is the parts that swaps have put there, each with its margins for a key.
void Tracer::Show(uint32_t drawable, const raster::Rect& part) {
  Object& window = objects_.Get(0, drawable);
  const Node picture = window.variables[{Topic::kDrawn, 0, GL_COLOR_BUFFER_BIT}].node;
  needs_.FrameNeeds(picture);
  const uint64_t margins = MarginsOf(part);
  std::erase_if(window.variables, [&](const auto& shown) {
    return shown.first.topic == Topic::kPatch && Covers(margins, shown.first.which);
  });
  objects_.PatchImage(window, {Topic::kPatch, 0, margins}, picture);
}

void Tracer::ReadFront(uint32_t drawable) {
  for (const auto& [key, shown] :
       OfTopics(objects_.Get(0, drawable).variables, Topic::kPatch, Topic::kPatch)) {
    needs_.FrameNeeds(shown.node);
  }
}

// The variable of glReadBuffer or glDrawBuffer, of which each framebuffer has its own.
Key Tracer::BufferSelector(bool reads) {
  const Handle bound =
      gl_->state.Read(BindingOf(reads ? GL_READ_FRAMEBUFFER : GL_DRAW_FRAMEBUFFER));
  return {Topic::kOther, 0, bound << 16 | (reads ? GL_READ_BUFFER : GL_DRAW_BUFFER)};
}

void Tracer::ForEachSurface(bool reads, GLbitfield buffers,
                            const std::function<void(Variable&)>& visit) {
  const auto visit_all = [&](Object& object, uint16_t part, GLbitfield held) {
    for (const GLbitfield bit : kBufferBits) {
      if ((buffers & held & bit) != 0) visit(object.variables[{Topic::kDrawn, part, bit}]);
    }
  };
  const Handle bound =
      gl_->state.Peek(BindingOf(reads ? GL_READ_FRAMEBUFFER : GL_DRAW_FRAMEBUFFER));
  if (bound == 0) return visit_all(objects_.Get(0, reads ? gl_->read : gl_->draw), 0, ~0u);
  Object& framebuffer = objects_.Get(gl_->shared, bound);
  objects_.Use(framebuffer);
  const uint64_t selected = gl_->state.Peek(BufferSelector(reads));
  for (const auto& [key, attachment] :
       OfTopics(framebuffer.variables, Topic::kParameter, Topic::kParameter)) {
    if (attachment.value == 0) continue;
    Object& image = objects_.Get(gl_->shared, attachment.value);
    objects_.Use(image);
    visit_all(image, PartOf(attachment.value), BuffersOf(key.which, selected));
  }
}

}  // namespace gltape::inspect::trim
