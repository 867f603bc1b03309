// A tape's calls, reduced to what comparing them needs.
#pragma once

#include <array>
#include <bitset>
#include <cstdint>
#include <memory>
#include <string>

#include "common/base/hash.h"
#include "common/calls/call_info.h"
#include "replay/gl/geometry/assembly.h"

namespace gltape::inspect {

// Indexes what there is one of for each tape.
enum Side : uint8_t { kBefore, kAfter };
inline constexpr Side kSides[] = {kBefore, kAfter};

// A place in a tape: 2n for the notes before call n, and 2n + 1 for that call.
using Position = uint64_t;
constexpr Position PositionOf(uint64_t call, bool is_note = false) {
  return 2 * call + (is_note ? 0 : 1);
}
constexpr uint64_t CallAt(Position position) { return position / 2; }

struct Stretch {
  bool empty() const { return begin == end; }
  uint64_t calls() const { return CallAt(end) - CallAt(begin); }

  Position begin = 0, end = 0;
};

// What a call means, without addresses, answers or the spelling of an extension.
struct Fingerprint {
  uint64_t key = 0;        // Of all its arguments.
  uint64_t signature = 0;  // Of its constants only: glLightf(GL_LIGHT0, GL_SPOT_CUTOFF, anything).
  // For a draw from client arrays, whose key has the vertices that it needed: the key with all the
  // recorded memory instead. Two such draws are the same if either of the two is.
  uint64_t memory = 0;
  CallId id{};
  bool is_inert = false;  // Cannot change a pixel, as a query cannot.
};

// Signatures of calls, as a hash of each. Two may share a bit.
using SignatureSet = std::bitset<512>;

// What playing a round costs, and what it may leave behind for later ones.
struct RoundFacts {
  uint64_t work = 0;  // In one tape, roughly in calls.
  bool defines_objects = false;
  SignatureSet signatures;  // Of its calls outside runs.
};

struct StoredRun {
  uint64_t key = 0;
  uint32_t calls = 0;
  std::string entries;
};

// Where a program's client arrays are, by attribute.
using ArrayPointers = std::array<uint64_t, gl::kAttributeCount>;

// A call, the notes before one, or a run of calls.
struct Step : Fingerprint {
  Position end() const { return position + (run ? 2 * uint64_t{run->calls} - 1 : 1); }
  bool is_geometry() const { return BelongsInRun(RoleOf(id)); }

  uint32_t list = 0;  // The display list that it is compiled into.
  Position position = 0;
  std::shared_ptr<const StoredRun> run;
  std::shared_ptr<const ArrayPointers> pointers;  // For a draw from client arrays.
};

}  // namespace gltape::inspect
