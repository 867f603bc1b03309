// The shared libraries of the process.
#pragma once

#include <initializer_list>
#include <string_view>

namespace gltape::capture {

struct Library {
  std::string_view Name() const;  // The path's last part.
  bool operator==(const Library& other) const { return headers == other.headers; }

  const char* path = "";  // Empty for the program itself.
  const void* headers = nullptr;
  bool is_code = false;  // At the address that was asked about.
};

Library LibraryAt(const void* address);
Library OwnLibrary();

bool HasPrefix(std::string_view name, std::initializer_list<std::string_view> prefixes);

// Whether a library of this name exports OpenGL or a window system's binding of it.
bool IsGlLibrary(std::string_view name);
// Whether it is one of those, or part of a driver behind them.
bool IsDriverLibrary(std::string_view name);

}  // namespace gltape::capture
