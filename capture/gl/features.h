// Shows the program only the version and extensions that the reference replays, so that it takes
// paths that replay. Each function turns the driver's answer into the program's.
#pragma once

#include <GL/gl.h>

#include <optional>
#include <string>
#include <vector>

namespace gltape::capture {

struct ShownFeatures {
  std::string extensions;
  std::vector<std::string> each_extension;
};

// Whether a program that asks for a context of this version wants more than the reference has.
bool IsBeyondReference(int major, int minor);

const GLubyte* ShownString(GLenum name, const GLubyte* answer);

// Nothing if the driver's answer stands.
std::optional<GLint> ShownInteger(GLenum pname);

template <typename T>
void ShowState(GLenum pname, T* data) {
  if (const std::optional<GLint> shown = ShownInteger(pname)) *data = static_cast<T>(*shown);
}
inline void ShowState(GLenum /*pname*/, GLboolean* /*data*/) {}

}  // namespace gltape::capture
