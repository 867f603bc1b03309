// All the state of a recorded program at one moment.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "replay/gl/state/listing.h"
#include "replay/player/player.h"

namespace gltape::inspect {

// As gl::StateEntry, but owning.
struct Variable {
  std::string owner, name;
  gl::Kind kind{};
  std::vector<double> values;
  gl::ObjectPart object = {};
  ObjectClass value_class = ObjectClass::kNoObject;
};

struct ContextState {
  uint32_t id = 0;
  bool is_current = false;
  std::vector<Variable> variables;
};

struct State {
  uint64_t frame = 0, call = 0;  // Of the last call that was played.
  std::string call_text;
  std::vector<ContextState> contexts;  // The current one first.
  player::Gaps gaps;
};

// Just after a call, or after the call that ends a frame.
struct Moment {
  enum class Unit { kCall, kFrame } unit;
  uint64_t number;
};

// The reader is at the start of its tape.
absl::StatusOr<State> StateAt(TapeReader& reader, Moment moment,
                              const player::Progress& progress = nullptr);

std::vector<Variable> ListState(gl::Context& gl);

// Like `GL_SMOOTH` or `{0.2, 0.2, 0.2, 1}`.
std::string FormatValues(const Variable& variable);

}  // namespace gltape::inspect
