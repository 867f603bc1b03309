#include "replay/inspect/explain/setters.h"

#include "common/calls/meaning.h"
#include "replay/gl/context.h"
#include "replay/inspect/common/named_materials.h"

namespace gltape::inspect {

Setters::SlotChange Setters::SlotChangeOf(const Call& call) {
  const auto argument = [&call](int index) { return call.arguments[index].As<GLenum>(); };
  const auto light_slot = [&](GLenum pname) {
    const GLenum light = argument(0) - GL_LIGHT0;
    if (light >= raster::kLights || pname < GL_AMBIENT || pname > kSwitch) return SlotChange{};
    return SlotChange{SlotChange::kSlot, static_cast<uint32_t>(LightSlot(light, pname))};
  };
  switch (FamilyOf(call.id)) {
    using enum Family;
    case kColor: return {SlotChange::kAttributes, gl::Only(raster::kColor)};
    case kMaterial: return {SlotChange::kAttributes, NamedMaterials(call)};
    case kLight: return light_slot(argument(1));
    case kEnable: return light_slot(kSwitch);
    case kLightModel:
      if (argument(0) != GL_LIGHT_MODEL_AMBIENT) return {};
      return {SlotChange::kSlot, kModelAmbient};
    case kPushAttrib: return {SlotChange::kPush, argument(0)};
    case kPopAttrib: return {SlotChange::kPop};
    default: return {};
  }
}

void Setters::BeforeCall(const Call& call, uint32_t context) {
  current_ = &contexts_[context];
  id_ = call.id;
  effect_ = SlotChangeOf(call);
}

void Setters::AfterCommand(const gl::Context& gl, const gl::Origin& origin) {
  const bool has_failed = std::exchange(current_->errors, gl.error_count) != gl.error_count;
  SlotChange effect;
  if (!origin.compiled_at) {
    const bool is_element = FamilyOf(id_) == Family::kArrayElement;
    if (is_element && gl.arrays.arrays[raster::kColor].enabled) {
      effect_ = {SlotChange::kAttributes, gl::Only(raster::kColor)};
    }
    NoteCompiled(gl, origin.call);
    if (gl.lists.open.mode != GL_COMPILE) effect = effect_;
  } else {
    const std::map<uint64_t, SlotChange>& effects = compiled_[ListOf(*origin.compiled_at)];
    const auto found = effects.find(*origin.compiled_at);
    if (found != effects.end()) effect = found->second;
  }
  if (!has_failed) Apply(gl, effect, origin.compiled_at.value_or(origin.call));
  SetAttributes(gl, gl::TrackedMaterials(gl.lighting), current_->slots[raster::kColor]);
  if (gl.assembly.inside_begin()) return;
  current_->changes.clear();
  std::copy_n(current_->slots.begin(), current_->at_begin.size(), current_->at_begin.begin());
}

void Setters::NoteCompiled(const gl::Context& gl, uint64_t call) {
  const uint32_t list = gl.lists.open.name;
  const Verb verb = VerbOf(id_);
  if (verb == Verb::kOpensList || verb == Verb::kClosesList) lists_[call] = list;
  if (verb == Verb::kOpensList) compiled_.erase(list);
  if (list != 0 && effect_.kind != SlotChange::kNone) compiled_[list][call] = effect_;
}

void Setters::Apply(const gl::Context& gl, SlotChange effect, uint64_t call) {
  switch (effect.kind) {
    case SlotChange::kAttributes: return SetAttributes(gl, effect.value, call);
    case SlotChange::kSlot: current_->slots[effect.value] = call; return;
    case SlotChange::kPush: current_->stack.emplace_back(effect.value, current_->slots); return;
    case SlotChange::kPop: return Pop();
    case SlotChange::kNone: return;
  }
}

void Setters::SetAttributes(const gl::Context& gl, raster::AttributeSet attributes, Setter setter) {
  bool is_new = false;
  gl::ForEach(attributes,
              [&](int i) { is_new |= std::exchange(current_->slots[i], setter) != setter; });
  if (is_new) current_->changes.push_back({gl.assembly.vertex_count(), attributes, setter});
}

void Setters::Pop() {
  if (current_->stack.empty()) return;
  const auto& [groups, saved] = current_->stack.back();
  Slots& slots = current_->slots;
  if ((groups & GL_CURRENT_BIT) != 0) slots[raster::kColor] = saved[raster::kColor];
  if ((groups & GL_LIGHTING_BIT) != 0) {
    std::copy(saved.begin() + raster::kFrontMaterial, saved.end(),
              slots.begin() + raster::kFrontMaterial);
  }
  for (int light = 0; (groups & GL_ENABLE_BIT) != 0 && light < raster::kLights; ++light) {
    slots[LightSlot(light, kSwitch)] = saved[LightSlot(light, kSwitch)];
  }
  current_->stack.pop_back();
}

Setter Setters::OfAttribute(int attribute, uint32_t vertex) const {
  Setter setter = current_->at_begin[attribute];
  for (const VertexChange& change : current_->changes) {
    if (change.vertex > vertex) break;
    if ((change.attributes & gl::Only(attribute)) != 0) setter = change.setter;
  }
  return setter;
}

uint32_t Setters::ListOf(uint64_t call) const {
  const auto later = lists_.upper_bound(call);
  return later == lists_.begin() ? 0 : std::prev(later)->second;
}

}  // namespace gltape::inspect
