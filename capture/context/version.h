// Versions of OpenGL, beside the one that the reference has.
#pragma once

#include <cstdio>
#include <utility>

#include "proto/features.h"

namespace gltape::capture {

using Version = std::pair<int, int>;

inline Version ParseVersion(const char* text) {
  Version version;
  std::sscanf(text, "%d.%d", &version.first, &version.second);
  return version;
}

// Whether a program that asks for a context of this version wants more than the reference has.
inline bool IsBeyondReference(int major, int minor) {
  return Version(major, minor) > ParseVersion(features::kVersion);
}

}  // namespace gltape::capture
