// The one way from an entry to its handler, whether it runs now or later from a display list.
#pragma once

#include <cstring>
#include <memory>
#include <span>
#include <tuple>
#include <type_traits>
#include <utility>

#include "replay/gl/context.h"
#include "replay/gl/geometry/vertices.h"
#include "replay/gl/numbers.h"

namespace gltape::gl {

// The flags of a row in the table of calls.
using Flags = unsigned;
inline constexpr Flags kListed = 1 << 0;
inline constexpr Flags kCopies = 1 << 1;
inline constexpr Flags kInBegin = 1 << 2;
inline constexpr Flags kVertexOnly = 1 << 3;

namespace internal {

template <auto kHandler>
struct Tag {};
template <auto kHandler, auto kOther>
inline constexpr bool kIs = std::is_same_v<Tag<kHandler>, Tag<kOther>>;

template <auto kHandler, Flags kFlags>
constexpr Role RoleOf() {
  if ((kFlags & kVertexOnly) == 0) return Role::kOther;
  if (kIs<kHandler, Begin>) return Role::kBegin;
  if (kIs<kHandler, End>) return Role::kEnd;
  return kIs<kHandler, Material> ? Role::kMaterial : Role::kAttribute;
}

template <auto kHandler, Flags kFlags, typename Signature = decltype(kHandler)>
struct Dispatcher;

template <auto kHandler, Flags kFlags, typename Result, typename... Params>
struct Dispatcher<kHandler, kFlags, Result (*)(Context&, Params...)> {
  static Result Execute(Context& gl, Params... arguments) {
    // While a list is open, it is the server half of a copying command that is checked.
    const bool deferred = (kFlags & kCopies) != 0 && gl.lists.open.list;
    if ((kFlags & kInBegin) == 0 && gl.assembly.inside_begin() && !deferred) [[unlikely]] {
      gl.Fail(GL_INVALID_OPERATION);
      return Result();
    }
    return kHandler(gl, arguments...);
  }

  static Result Issue(Context& gl, Params... arguments) {
    if constexpr ((kFlags & kListed) != 0) {
      if (gl.lists.open.list) [[unlikely]] {
        Append(gl, arguments...);
        if (gl.lists.open.mode == GL_COMPILE) return;
      }
    }
    return Execute(gl, arguments...);
  }

  static Result Enter(Context& gl, Params... arguments) {
    if (gl.observer != nullptr || gl.lists.open.list) [[unlikely]] {
      return EnterSlowly(gl, arguments...);
    }
    return Execute(gl, arguments...);
  }

 private:
  using Stored = std::tuple<std::decay_t<Params>...>;
  static constexpr bool kFitsCommand = (std::is_scalar_v<std::decay_t<Params>> && ...)
                                           ? (sizeof(Params) + ... + 0) <= 16
                                           : std::is_same_v<Stored, std::tuple<Vec4>>;

  [[gnu::noinline]] static Result EnterSlowly(Context& gl, Params... arguments) {
    struct Notifier {
      ~Notifier() {
        if (gl.observer != nullptr) gl.observer->AfterCommand(gl, {gl.call, std::nullopt});
      }
      Context& gl;
    } const notifier{gl};
    return Issue(gl, arguments...);
  }

  static void Append(Context& gl, Params... arguments) {
    Command command{Replay, gl.call};
    [[maybe_unused]] std::byte* next = command.arguments.data();
    if constexpr (kFitsCommand) {
      ((std::memcpy(next, &arguments, sizeof arguments), next += sizeof arguments), ...);
      AppendCommand(gl, command, RoleOf<kHandler, kFlags>());
    } else {
      std::shared_ptr<const void> owned = std::make_shared<Stored>(arguments...);
      const void* const pointer = owned.get();
      std::memcpy(next, &pointer, sizeof pointer);
      AppendCommand(gl, command, RoleOf<kHandler, kFlags>(), std::move(owned), sizeof(Stored));
    }
  }

  template <typename T>
  static T Take(const std::byte*& next) {
    return ReadAs<T>(std::exchange(next, next + sizeof(T)));
  }

  static void Replay(Context& gl, [[maybe_unused]] const std::byte* next) {
    const auto execute = [&gl](const auto&... arguments) { Execute(gl, arguments...); };
    if constexpr (kFitsCommand) {
      std::apply(execute, Stored{Take<std::decay_t<Params>>(next)...});
    } else {
      std::apply(execute, *static_cast<const Stored*>(Take<const void*>(next)));
    }
  }
};

}  // namespace internal

// What an entry does once it has converted its arguments.
template <auto kHandler, Flags kFlags, typename... Arguments>
auto Enter(Context& gl, Arguments&&... arguments) {
  return internal::Dispatcher<kHandler, kFlags>::Enter(gl, std::forward<Arguments>(arguments)...);
}

// For a handler that copies memory: compiles, runs, or compiles and runs its server half, which
// takes the copy. A list keeps the arguments by value, so they must own what they point to.
template <auto kHandler, Flags kFlags = 0, typename... Arguments>
void Issue(Context& gl, Arguments&&... arguments) {
  internal::Dispatcher<kHandler, kFlags | kListed>::Issue(gl,
                                                          std::forward<Arguments>(arguments)...);
}

// For the same handlers: an error that belongs to the time when the command runs.
void IssueError(Context& gl, GLenum code);

// Cuts an array to its `count` values, of which a negative number is the handler's to refuse.
template <typename T>
bool Trim(std::span<const T>& array, int64_t count) {
  const auto size = static_cast<size_t>(std::max<int64_t>(count, 0));
  if (array.size() < size) return false;
  array = array.first(size);
  return true;
}

template <typename Result>
Result RefuseShortArray(Context& gl, std::string_view call) {
  gl.LackMemory(call);
  return Result();
}

}  // namespace gltape::gl
