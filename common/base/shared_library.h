// A library that is loaded only when it is needed, so that gltape runs without it.
#pragma once

#include <dlfcn.h>

#include <string>

namespace gltape {

// It stays loaded: drivers leave threads and exit handlers behind.
class SharedLibrary {
 public:
  explicit SharedLibrary(const char* name) : handle_(dlopen(name, RTLD_NOW | RTLD_LOCAL)) {
    if (handle_ == nullptr) error_ = dlerror();
  }

  template <typename Function>
  Function* Find(const char* name) {
    void* const address = handle_ != nullptr ? dlsym(handle_, name) : nullptr;
    if (address == nullptr && error_.empty()) error_ = dlerror();
    return reinterpret_cast<Function*>(address);
  }

  // Empty if it was loaded, and has all that was looked for.
  const std::string& error() const { return error_; }

 private:
  void* handle_;
  std::string error_;
};

// Declares a member that holds the function of this name.
#define GLTAPE_IMPORT(library, name) \
  decltype(&::name) const name = (library).Find<decltype(::name)>(#name)

}  // namespace gltape
