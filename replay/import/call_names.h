// The GL calls of the table by name, with the names that gl.xml gives as their aliases.
#pragma once

#include <span>
#include <string_view>

#include "proto/call_id.h"

namespace gltape::apitrace {

struct CallName {
  std::string_view name;
  CallId id;
};

// Sorted by name.
std::span<const CallName> CallNames();

}  // namespace gltape::apitrace
