// Points a library's calls into the C library at functions of ours.
//
// We rewrite each library's table of imports, rather than export the functions: so a plain
// recording leaves them alone, the driver needs no telling apart at each call, and our own calls
// are real.
#pragma once

#include <string_view>
#include <vector>

namespace gltape::capture::deterministic {

struct Replacement {
  template <typename Function>
  Replacement(std::string_view symbol, Function* replacement)
      : name(symbol), function(reinterpret_cast<void*>(replacement)) {}

  std::string_view name;
  void* function;
};

// In each library that `wanted` names. It returns at once if none was loaded since the last time.
void ReplaceImports(const std::vector<Replacement>& replacements,
                    bool (*wanted)(std::string_view library));

}  // namespace gltape::capture::deterministic
