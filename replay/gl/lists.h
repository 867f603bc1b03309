// Display lists: section 5.4.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>

#include "proto/limits.h"
#include "replay/gl/arguments.h"

namespace gltape::gl {

inline constexpr int kMaxListNesting = limits::kMaxListNesting;

// A handler with its arguments.
struct Command {
  void (*run)(Context& gl, const std::byte* arguments) = nullptr;
  uint64_t compiled_at = 0;
  // The arguments if they fit, or else a pointer to them.
  std::array<std::byte, 16> arguments{};
};

// What a command is to the batches of a list.
enum class Role : uint8_t { kOther, kBegin, kEnd, kAttribute, kMaterial };

class DisplayList;

// The list that commands go to.
struct Compilation {
  std::shared_ptr<DisplayList> list;  // Null if there is none.
  GLuint name = 0;
  GLenum mode = 0;
};

struct ListState {
  Compilation open;
  Compilation interrupted;  // By BeginRun.
  GLuint base = 0;
  int nesting = 0;  // Of glCallList.
  int depth = 0;    // Of all that is running lists and shares one allowance of work.
  std::optional<uint64_t> compiled_at;  // Of their running command, while there is an observer.
};

void NewList(Context& gl, GLuint name, GLenum mode);
void EndList(Context& gl);
void CallList(Context& gl, GLuint name);
void CallLists(Context& gl, GLsizei n, GLenum type, Memory names);
void ListBase(Context& gl, GLuint base);
GLuint GenLists(Context& gl, GLsizei range);
void DeleteLists(Context& gl, GLuint first, GLsizei range);
GLboolean IsList(Context& gl, GLuint name);

// Makes list `name` out of what `compile` issues, whatever list is open, as glXUseXFont does.
void DefineList(Context& gl, GLuint name, const std::function<void()>& compile);

// Adds a command to the open list, which keeps `owned` alive with it.
void AppendCommand(Context& gl, const Command& command, Role role,
                   std::shared_ptr<const void> owned = nullptr, size_t owned_bytes = 0);

// A run is a list with no name, for a sequence of `vertex` calls that is going to be repeated. The
// calls between BeginRun and EndRun have no effect. CallRun has the effect of them all, on any
// context of the system and also while a list is open. To an observer, it is one call.
using Run = std::shared_ptr<DisplayList>;
void BeginRun(Context& gl);
Run EndRun(Context& gl);
void CallRun(Context& gl, const Run& run);

}  // namespace gltape::gl
