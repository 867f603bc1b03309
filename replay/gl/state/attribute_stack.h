// Saving and restoring groups of state: section 6.1.14.
#pragma once

#include <array>
#include <functional>
#include <span>
#include <vector>

#include "proto/limits.h"
#include "replay/gl/arguments.h"

namespace gltape::gl {

inline constexpr int kMaxAttributeDepth = limits::kMaxAttribStackDepth;

// Puts back state that is more than the bytes of a variable, such as a binding.
using Restorer = std::function<void(Context&)>;

// The bits of glPushAttrib, and those of glPushClientAttrib.
struct AttributeGroups {
  GLbitfield server = 0, client = 0;

  friend bool operator==(const AttributeGroups&, const AttributeGroups&) = default;
};

struct SavedAttributes {
  AttributeGroups groups;
  std::vector<std::span<std::byte>> places;  // Where the variables of those groups live.
  std::vector<std::byte> values;
  std::vector<Restorer> restorers;
};

// A popped entry keeps its places, since programs push the same groups again and again.
struct AttributeStack {
  std::array<SavedAttributes, kMaxAttributeDepth> entries;
  int depth = 0;
};

struct AttributeStacks {
  AttributeStack server, client;
};

void PushAttrib(Context& gl, GLbitfield mask);
void PopAttrib(Context& gl);
void PushClientAttrib(Context& gl, GLbitfield mask);
void PopClientAttrib(Context& gl);

// For glXCopyContext.
void CopyAttributes(Context& from, Context& to, GLbitfield mask);

}  // namespace gltape::gl
