// Messages to the user, as apart from results.
#pragma once

#include <cstdio>
#include <string_view>

#include "common/base/text.h"

namespace gltape::cli {

// One line on standard error, after "gltape: " and after the results so far.
inline void Say(std::string_view message) {
  std::fflush(stdout);
  std::fprintf(stderr, "gltape: %s\n", Printable(message).c_str());
}

}  // namespace gltape::cli
