// What the calls that make named objects have in common.
#pragma once

#include <cstdint>
#include <memory>

#include "replay/gl/context.h"

namespace gltape::gl {

// What an object costs the memory budget, besides its pixels.
inline constexpr uint64_t kObjectBytes = 1024;

template <typename Object>
GLuint NameOf(const std::shared_ptr<Object>& object) {
  return object ? object->name : 0;
}

template <typename Object>
void GenerateNames(Context& gl, Names<Object>& table, GLsizei n, Reply& names) {
  if (n < 0) return gl.Fail(GL_INVALID_VALUE);
  if (gl.Spend(n * uint64_t{100})) table.Generate(n, gl.client.names, names);
}

// The object named `name`, which is made from `arguments` if there is none. Null if memory is
// short.
template <typename Object, typename... Arguments>
const std::shared_ptr<Object>& FindOrMake(Context& gl, Names<Object>& table, GLuint name,
                                          Arguments... arguments) {
  const std::shared_ptr<Object>& found = table.Find(name);
  if (found) return found;
  auto object = std::make_shared<Object>(arguments...);
  object->name = name;
  if (!gl.Reserve(object->reservation, kObjectBytes)) return found;
  return table[name] = object;
}

// Frees the names, after `unbind` has seen each one's object.
template <typename Object, typename Unbind>
void DeleteObjects(Context& gl, Names<Object>& table, GLsizei n, std::span<const GLuint> names,
                   Unbind unbind) {
  if (n < 0) return gl.Fail(GL_INVALID_VALUE);
  for (const GLuint name : names) {
    if (const std::shared_ptr<Object>& object = table.Find(name)) unbind(object);
    table.Erase(name);
  }
}

}  // namespace gltape::gl
