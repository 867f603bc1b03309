#pragma once

#include <string_view>

namespace gltape::capture::deterministic {

// A function of ours that the program gets in place of the C library's.
struct Replacement {
  template <typename Function>
  Replacement(std::string_view symbol, Function* replacement)
      : name(symbol), function(reinterpret_cast<void*>(replacement)) {}

  std::string_view name;
  void* function;
};

}  // namespace gltape::capture::deterministic
