// Rewrites the tables through which loaded libraries reach the symbols of others.
#pragma once

#include <atomic>
#include <cstdint>
#include <string_view>

namespace gltape::capture {

struct Import {
  std::string_view name;
  bool is_variable = false;
  void* bound_to = nullptr;
  void* own_definition = nullptr;  // If the library has one.
  bool is_weak = false;
};

// As a new address, makes an import null.
inline constinit char unbound = 0;

class ImportRewriter {
 public:
  // `choose` gives an import's new address, or null to leave it. It must not call the loader.
  constexpr ImportRewriter(bool (*wanted)(std::string_view library), void* (*choose)(const Import&))
      : wanted_(wanted), choose_(choose) {}

  // Returns at once if no library was loaded since the last time.
  void Update();

 private:
  bool (*wanted_)(std::string_view library);
  void* (*choose_)(const Import&);
  std::atomic<uint64_t> loads_done_ = 0;
};

}  // namespace gltape::capture
