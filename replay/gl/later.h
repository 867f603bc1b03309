// Constants of a later OpenGL, or of an extension that we lack, in calls that we have. The handlers
// refuse them as OpenGL 1.5 does. The program's driver may well have taken them, so they are
// reported by name. proto/calls.txt says which they are.
#pragma once

#include <initializer_list>
#include <optional>
#include <span>
#include <string_view>

#include "replay/gl/command.h"
#include "replay/gl/groups.h"

namespace gltape::gl {

struct LaterConstant {
  GLenum value;
  uint64_t groups;  // A bit for each Group in which a driver may take it.
  GLenum initial;   // Its value, if it names a parameter.
  bool is_own;      // We have it too, but not in those groups.
  bool is_idle;     // A call that names it changes no pixel.
  const char* name;
};

// Null for most of our own constants, and for a number that no OpenGL knows.
const LaterConstant* FindLaterConstant(GLenum value);

struct ScreenedCall {
  std::string_view name;
  Flags flags;
  bool is_idle;                 // It turns something off, or only advises.
  std::optional<double> value;  // What it sets a parameter to.
};

struct ScreenedArgument {
  Group group;
  GLenum value;
};

// Reports a call that has a later constant: at once, or from the open list when that runs.
void ReportLater(Context& gl, const ScreenedCall& call,
                 std::initializer_list<ScreenedArgument> arguments);

// Lives in an entry, and runs `report` if the call has failed or has gone into a list unchecked.
template <typename Report>
class Screen {
 public:
  Screen(Context& gl, Flags flags, Report report)
      : gl_(gl), errors_(gl.error_count), flags_(flags), report_(report) {}
  Screen(const Screen&) = delete;
  Screen& operator=(const Screen&) = delete;
  ~Screen() {
    const bool is_listed = (flags_ & (kListed | kCopies)) != 0 && gl_.lists.open.list;
    if (gl_.error_count != errors_ || is_listed) [[unlikely]] {
      report_();
    }
  }

 private:
  Context& gl_;
  uint64_t errors_;
  Flags flags_;
  Report report_;
};

inline std::optional<double> FirstOf(double value) { return value; }
// The recorder keeps no values for a name that it does not know.
template <typename T>
std::optional<double> FirstOf(std::span<const T> values) {
  return values.empty() ? std::nullopt : std::optional<double>(values[0]);
}

namespace internal {
std::span<const LaterConstant> LaterConstants();  // By value.
std::span<const GLenum> EnumParameters();         // Ours that hold a constant, in order.
}  // namespace internal

}  // namespace gltape::gl
