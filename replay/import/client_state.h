// The state that says where a call's memory is, which glPushClientAttrib saves.
#pragma once

#include <GL/gl.h>

#include <map>
#include <vector>

#include "replay/import/client_arrays.h"

namespace gltape::apitrace {

class ClientState {
 public:
  explicit ClientState(MemoryBudget& budget) : arrays_(budget) {}

  ClientArrays& arrays() { return arrays_; }

  GLuint BoundBuffer(GLenum target) const;
  void BindBuffer(GLenum target, GLuint name);
  void DeleteBuffer(GLuint name);

  void Push(GLbitfield mask);
  void Pop();

 private:
  using Buffers = std::map<GLenum, GLuint>;  // By target.
  struct Saved {
    GLbitfield mask;
    Buffers buffers;
    ClientArrays::Switches switches;
  };

  ClientArrays arrays_;
  Buffers buffers_;
  std::vector<Saved> stack_;
};

}  // namespace gltape::apitrace
