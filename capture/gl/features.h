// Shows the program only the version, extensions and limits that the reference replays, so that it
// takes paths that replay. Each function turns the driver's answer into the program's.
#pragma once

#include <GL/gl.h>

#include <optional>
#include <span>
#include <type_traits>

#include "common/calls/argument_sizes.h"

namespace gltape::capture {

const GLubyte* ShownString(GLenum name, const GLubyte* answer);

// Nothing if the driver's answer stands.
std::optional<GLint> ShownInteger(GLenum pname);

// Nothing for a name that is no limit.
std::optional<GLint> ShownLimit(GLenum pname);

template <typename T>
void ShowState(GLenum pname, T* data) {
  if (const std::optional<GLint> most = ShownLimit(pname)) {
    for (T& value : std::span(data, GetCount(pname))) {
      if (static_cast<double>(value) > *most) value = static_cast<T>(*most);
    }
  } else if (const std::optional<GLint> shown = ShownInteger(pname);
             shown && !std::is_same_v<T, GLboolean>) {
    *data = static_cast<T>(*shown);
  }
}

// Whether this is a proxy's image that the driver has room for, and the reference has not. It needs
// a QueryScope.
bool IsOversizedProxy(GLenum target, GLint level);

}  // namespace gltape::capture
