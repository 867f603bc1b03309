// Vertex arrays in the program's memory. Before each draw, apitrace makes up gl*Pointer calls that
// hold the arrays' bytes in place of their addresses. A tape has addresses there, and the bytes
// with the draw, so each array gets an address of its own.
#pragma once

#include <GL/gl.h>

#include <bitset>
#include <map>
#include <optional>
#include <vector>

#include "common/calls/call.h"
#include "replay/import/kept_bytes.h"
#include "replay/import/trace_call.h"

namespace gltape::apitrace {

// Of one context. Each function takes a converted call and the traced one, and completes the first.
class ClientArrays {
 public:
  // All that outlasts a draw, since apitrace gives the pointers again before the next.
  struct Switches {
    size_t active_texture = 0;
    std::bitset<64> enabled;  // By slot.
  };

  explicit ClientArrays(MemoryBudget& budget) : budget_(budget) {}

  void SetPointer(Call& call, const TraceCall& traced);
  void SetEnabled(GLenum array, bool enabled);
  void SetActiveTexture(GLenum texture);

  const Switches& switches() const { return switches_; }
  void Restore(const Switches& switches) { switches_ = switches; }

  // False if the trace lacks the vertices, as it does for glArrayElement.
  bool AddRegions(Call& draw, const TraceCall& traced);

 private:
  struct Array {
    uint64_t stride = 0, element_size = 0;  // 0 if unknown.
    std::optional<KeptBytes> bytes;         // None in a buffer object.
    bool is_drawn = false;                  // If so, the program may have changed it since.
  };
  struct Elements {
    int64_t first, count;
  };

  size_t SlotOf(GLenum array) const;
  void AddVertices(std::optional<Elements> elements, bool only_fresh);
  void AddIndices(Value& indices, const TraceValue& traced);

  MemoryBudget& budget_;
  std::map<size_t, Array> arrays_;  // By slot.
  Switches switches_;
  std::vector<Region> regions_;
  std::vector<uint64_t> index_addresses_;
};

}  // namespace gltape::apitrace
