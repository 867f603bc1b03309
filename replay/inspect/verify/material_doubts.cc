#include "replay/inspect/verify/material_doubts.h"

#include <algorithm>
#include <climits>
#include <cmath>

#include "replay/gl/context.h"
#include "replay/inspect/verify/judge.h"

namespace gltape::inspect {
namespace {

using gl::AttributeSet;
using gl::ForEach;
using gl::Only;
using gl::Vec4;
using raster::kColor;

constexpr AttributeSet kWatched = gl::kMaterials | Only(kColor);
constexpr size_t kMaxValues = 64;
constexpr Vec4 kAnyValue = {kUnknownComponent, kUnknownComponent, kUnknownComponent,
                            kUnknownComponent};

bool Fits(Vec4 value, std::span<const double> answer, bool is_integer) {
  const bool is_color = answer.size() == 4;
  for (size_t i = 0; i < answer.size(); ++i) {
    const double component = value[static_cast<int>(i)];
    const bool is_scaled = is_integer && is_color;
    const bool overflows = is_integer && std::abs(component) > (is_color ? 1 : INT_MAX);
    if (component == kUnknownComponent || overflows) continue;
    const double rounding = is_integer && !is_color ? 0.5 : 0;
    const double distance = std::abs(answer[i] / (is_scaled ? INT_MAX : 1) - component);
    if (!(distance <= rounding + kStoredPrecision * std::max(std::abs(component), 1.0))) {
      return false;
    }
  }
  return true;
}

}  // namespace

bool MaterialDoubts::Values::Has(Vec4 value) const {
  return std::ranges::any_of(all, [value](Vec4 other) { return SameBits(value, other); });
}

void MaterialDoubts::Values::Add(Vec4 value) {
  if (Has(value)) return;
  if (all.size() == kMaxValues) all.erase(all.begin() + 1);  // The first is the last one flushed.
  all.push_back(value);
}

MaterialDoubts::MaterialDoubts(const gl::Context& gl) {
  FollowTracking(gl);
  Settle();
}

void MaterialDoubts::StartCall(bool ends_deferral) {
  ForEach(kWatched, [this](int i) { attributes_[i].listed.all.clear(); });
  if (inside_begin_) return;
  if (ends_deferral) is_deferring_ = false;
  if (!is_deferring_) in_primitives_ = 0;
}

void MaterialDoubts::Follow(const gl::Context& gl, const Command& command) {
  FollowPrimitive(gl, command);
  in_listed_primitive_ ? SetInListedPrimitive(gl, command) : Set(gl, command);
  if ((command.popped & (GL_CURRENT_BIT | GL_LIGHTING_BIT)) == GL_CURRENT_BIT &&
      !SameBits(attributes_[kColor].value, gl.assembly.current()[kColor])) {
    Expose(tracked_, Departure::kPoppedColor);
  }
  FollowTracking(gl);
}

void MaterialDoubts::Expose(AttributeSet attributes, Departure fault) {
  ForEach(attributes, [&](int i) { attributes_[i].fault = fault; });
  unsettled_ |= attributes;
}

void MaterialDoubts::Garble(AttributeSet attributes, Departure fault) {
  ForEach(attributes, [this](int i) { attributes_[i].possible.Add(kAnyValue); });
  Expose(attributes, fault);
}

void MaterialDoubts::Clear(AttributeSet attributes) {
  ForEach(attributes, [this](int i) { attributes_[i].fault.reset(); });
  unsettled_ &= ~attributes;
}

void MaterialDoubts::FollowPrimitive(const gl::Context& gl, const Command& command) {
  const bool was_inside = std::exchange(inside_begin_, gl.assembly.inside_begin());
  const size_t vertices_before = std::exchange(vertex_count_, gl.assembly.vertex_count());
  if (inside_begin_ && !was_inside) {
    is_deferring_ |= gl.lists.open.list && !command.is_listed;
    in_listed_primitive_ = command.is_listed || is_deferring_;
  } else if (!inside_begin_ || command.calls_list) {
    LoseTrailingValues();
    in_listed_primitive_ &= inside_begin_;
  } else if (vertex_count_ != vertices_before) {
    carried_ |= std::exchange(trailing_, 0);
  }
}

// A list keeps only whole vertices. If a late value also changes the layout of the vertex, Mesa
// reads all of the current values from memory that has the old layout.
void MaterialDoubts::LoseTrailingValues() {
  if ((trailing_ & ~carried_) != 0) Garble(in_primitives_, Departure::kValueAfterLastVertex);
  Expose(trailing_, Departure::kValueAfterLastVertex);
  trailing_ = carried_ = 0;
}

void MaterialDoubts::SetInListedPrimitive(const gl::Context& gl, const Command& command) {
  const AttributeSet sets = command.sets;
  ForEach(sets, [&](int i) {
    attributes_[i].possible.Add(gl.assembly.current()[i]);
    attributes_[i].listed.Add(gl.assembly.current()[i]);
  });
  Clear(sets & ~unsettled_);
  if (command.is_listed) Expose(sets & unflushed_, Departure::kValueBeforeList);
  Expose(sets & tracked_, Departure::kListedMaterialOverColor);
  if (command.is_misread) Garble(sets, Departure::kMisreadList);
  trailing_ |= sets;
  in_primitives_ |= sets;
}

void MaterialDoubts::Set(const gl::Context& gl, const Command& command) {
  AttributeSet repeats = 0;
  ForEach(command.is_listed ? command.sets & gl::kMaterials : 0, [&](int i) {
    if (attributes_[i].listed.Has(gl.assembly.current()[i])) repeats |= Only(i);
    attributes_[i].listed.Add(gl.assembly.current()[i]);
  });
  const AttributeSet sets = command.sets & ~tracked_;
  Clear(sets & ~repeats);
  Expose(sets & repeats, Departure::kRepeatedMaterial);
  if (is_deferring_) Expose(sets & in_primitives_, Departure::kDeferredPrimitive);
  unflushed_ |= sets;
}

void MaterialDoubts::FollowTracking(const gl::Context& gl) {
  const AttributeSet before = std::exchange(tracked_, gl::TrackedMaterials(gl.lighting));
  const AttributeSet started = tracked_ & ~before;
  Clear(started & ~unsettled_);
  Expose(started & unflushed_, Departure::kMaterialBeforeTracking);
  if (gl.lighting.color_material && (unflushed_ & Only(kColor)) != 0) {
    Expose(before & ~tracked_, Departure::kColorBeforeColorMaterial);
  }
  ForEach(kWatched, [&](int i) {
    attributes_[i].value = gl.assembly.current()[(tracked_ & Only(i)) != 0 ? int{kColor} : i];
    attributes_[i].possible.Add(attributes_[i].value);
  });

  const Attribute& color = attributes_[kColor];
  if (!color.fault || (tracked_ == before && (unsettled_ & Only(kColor)) == 0)) return;
  Expose(tracked_, *color.fault);
  ForEach(tracked_, [&](int i) {
    for (const Vec4 value : color.possible.all) attributes_[i].possible.Add(value);
  });
}

std::optional<Departure> MaterialDoubts::Explain(int attribute, std::span<const double> answer,
                                                 bool is_integer) const {
  const Attribute& doubt = attributes_[attribute];
  const auto fits = [&](Vec4 value) { return Fits(value, answer, is_integer); };
  if (std::ranges::none_of(doubt.possible.all, fits)) return std::nullopt;
  return is_deferring_ && !doubt.fault ? Departure::kDeferredPrimitive : doubt.fault;
}

void MaterialDoubts::Settle() {
  if (is_deferring_) return;
  // Only a colour that Mesa sees as a change reaches the materials that follow it.
  const Attribute& color = attributes_[kColor];
  if (!color.fault && !settled_colors_.Has(color.value)) Clear(tracked_ & ~unsettled_);
  ForEach(kWatched, [this](int i) {
    if (!attributes_[i].fault) attributes_[i].possible.all = {attributes_[i].value};
  });
  settled_colors_ = color.possible;
  unflushed_ = unsettled_ = 0;
}

void MaterialDoubts::Learn(int attribute, std::span<const double> answer) {
  Attribute& doubt = attributes_[attribute];
  if (is_deferring_ || !doubt.fault) return;
  Vec4 told = doubt.value;
  for (size_t i = 0; i < answer.size(); ++i) {
    told[static_cast<int>(i)] = static_cast<float>(answer[i]);
  }
  doubt.possible.all = {told};
  if (SameBits(told, doubt.value)) doubt.fault.reset();
}

}  // namespace gltape::inspect
