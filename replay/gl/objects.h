// What the calls that make named objects have in common.
#pragma once

#include <cstdint>
#include <memory>

#include "replay/gl/context.h"

namespace gltape::gl {

// Makes room in the budget for `count` more names, which is not negative.
template <typename Object>
bool ReserveNames(Context& gl, Names<Object>& names, GLsizei count) {
  constexpr uint64_t kBytesPerName = 256, kWorkPerName = 100;
  return gl.Spend(count * kWorkPerName) &&
         gl.Reserve(names.reservation(), (names.size() + count) * kBytesPerName);
}

template <typename Object>
void GenerateNames(Context& gl, Names<Object>& names, GLsizei count, Reply& reply) {
  if (count < 0) return gl.Fail(GL_INVALID_VALUE);
  if (ReserveNames(gl, names, count)) names.Generate(count, gl.client.names, reply);
}

// The object named `name`, which is made from `arguments` if there is none. Null if memory is
// short.
template <typename Object, typename... Arguments>
const std::shared_ptr<Object>& FindOrMake(Context& gl, Names<Object>& table, GLuint name,
                                          Arguments... arguments) {
  const std::shared_ptr<Object>& found = table.Find(name);
  if (found || !ReserveNames(gl, table, 1)) return found;
  auto object = std::make_shared<Object>(arguments...);
  object->name = name;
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

// Takes a texture or a renderbuffer that is being deleted off the bound framebuffers.
inline void DetachFromBound(Context& gl, const void* object) {
  for (Framebuffer* framebuffer : {gl.framebuffers.draw.get(), gl.framebuffers.read.get()}) {
    for (Attachment& attachment : framebuffer->attachments) {
      if (attachment.texture.get() == object || attachment.renderbuffer.get() == object) {
        gl.Change(attachment, {}, kTarget | kTextures);
      }
    }
  }
}

}  // namespace gltape::gl
