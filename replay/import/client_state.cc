#include "replay/import/client_state.h"

#include <utility>

namespace gltape::apitrace {
namespace {

// Each target, and the group of client attributes that has its binding.
constexpr std::pair<GLenum, GLbitfield> kBufferTargets[] = {
    {GL_ARRAY_BUFFER, GL_CLIENT_VERTEX_ARRAY_BIT},
    {GL_ELEMENT_ARRAY_BUFFER, GL_CLIENT_VERTEX_ARRAY_BIT},
    {GL_PIXEL_PACK_BUFFER, GL_CLIENT_PIXEL_STORE_BIT},
    {GL_PIXEL_UNPACK_BUFFER, GL_CLIENT_PIXEL_STORE_BIT}};

}  // namespace

GLuint ClientState::BoundBuffer(GLenum target) const {
  const auto found = buffers_.find(target);
  return found != buffers_.end() ? found->second : 0;
}

void ClientState::BindBuffer(GLenum target, GLuint name) {
  for (const auto& [known, group] : kBufferTargets) {
    if (target == known) buffers_[target] = name;
  }
}

void ClientState::DeleteBuffer(GLuint name) {
  std::erase_if(buffers_, [name](const auto& bound) { return bound.second == name; });
}

void ClientState::Push(GLbitfield mask) {
  if (stack_.size() < kAttributeStackDepth) stack_.push_back({mask, buffers_, arrays_.switches()});
}

void ClientState::Pop() {
  if (stack_.empty()) return;
  Saved& saved = stack_.back();
  for (const auto& [target, group] : kBufferTargets) {
    if ((saved.mask & group) != 0) buffers_[target] = saved.buffers[target];
  }
  if ((saved.mask & GL_CLIENT_VERTEX_ARRAY_BIT) != 0) arrays_.Restore(saved.switches);
  stack_.pop_back();
}

}  // namespace gltape::apitrace
