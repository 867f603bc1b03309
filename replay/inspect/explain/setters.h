// Which call last set each input of the lighting equation.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "common/calls/call.h"
#include "replay/gl/arguments.h"
#include "replay/gl/observer.h"
#include "replay/raster/geometry_state.h"

namespace gltape::inspect {

// A call's number. For one in a display list, that of the call that was compiled.
using Setter = std::optional<uint64_t>;

class Setters {
 public:
  // Show it each call before the call is played, and then each command.
  void BeforeCall(const Call& call, uint32_t context);
  void AfterCommand(const gl::Context& gl, const gl::Origin& origin);

  // Of the colour or a material, at a vertex of the primitive that is being drawn.
  Setter OfAttribute(int attribute, uint32_t vertex) const;
  Setter OfModelAmbient() const { return current_->slots[kModelAmbient]; }
  Setter OfLight(int light, GLenum pname) const { return current_->slots[LightSlot(light, pname)]; }
  Setter OfLightSwitch(int light) const { return OfLight(light, kSwitch); }

  // The display list that a call was compiled into, or 0.
  uint32_t ListOf(uint64_t call) const;

 private:
  // The slots are the attributes, the model's ambient colour, and each light's parameters.
  static constexpr int kModelAmbient = raster::kAttributeCount;
  static constexpr GLenum kSwitch = GL_QUADRATIC_ATTENUATION + 1;
  static constexpr int kLightSlots = kSwitch - GL_AMBIENT + 1;
  static constexpr int LightSlot(int light, GLenum pname) {
    return kModelAmbient + 1 + light * kLightSlots + static_cast<int>(pname - GL_AMBIENT);
  }
  using Slots = std::array<Setter, kModelAmbient + 1 + raster::kLights * kLightSlots>;

  struct SlotChange {
    enum Kind : uint8_t { kNone, kAttributes, kSlot, kPush, kPop } kind = kNone;
    uint32_t value = 0;  // A set of attributes, a slot, or the bits of glPushAttrib.
  };
  struct VertexChange {
    size_t vertex;  // The first that it applies to.
    raster::AttributeSet attributes;
    Setter setter;
  };
  struct OfContext {
    Slots slots;
    std::vector<std::pair<GLbitfield, Slots>> stack;
    std::vector<VertexChange> changes;  // Since glBegin.
    std::array<Setter, raster::kAttributeCount> at_begin;
    uint64_t errors = 0;
  };

  static SlotChange SlotChangeOf(const Call& call);
  void NoteCompiled(const gl::Context& gl, uint64_t call);
  void Apply(const gl::Context& gl, SlotChange effect, uint64_t call);
  void SetAttributes(const gl::Context& gl, raster::AttributeSet attributes, Setter setter);
  void Pop();

  std::map<uint32_t, OfContext> contexts_;
  OfContext* current_ = &contexts_[0];
  CallId id_{};  // Of the call that is being played.
  SlotChange effect_;
  std::map<uint64_t, uint32_t> lists_;  // From each call on, the open list.
  std::map<uint32_t, std::map<uint64_t, SlotChange>> compiled_;  // By list, then call.
};

}  // namespace gltape::inspect
