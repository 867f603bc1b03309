// Saving and restoring groups of state: section 6.1.14.
#pragma once

#include <functional>
#include <vector>

#include "replay/gl/arguments.h"

namespace gltape::gl {

inline constexpr int kMaxAttributeDepth = 16;

// Puts back state that is more than the bytes of a variable, such as a binding.
using Restorer = std::function<void(Context&)>;

struct SavedAttributes {
  GLbitfield groups = 0, client_groups = 0;
  std::vector<std::byte> variables = {};  // In the order of their tables.
  std::vector<Restorer> restorers = {};
};

struct AttributeStacks {
  std::vector<SavedAttributes> server, client;
};

void PushAttrib(Context& gl, GLbitfield mask);
void PopAttrib(Context& gl);
void PushClientAttrib(Context& gl, GLbitfield mask);
void PopClientAttrib(Context& gl);

// For glXCopyContext.
void CopyAttributes(Context& from, Context& to, GLbitfield mask);

}  // namespace gltape::gl
