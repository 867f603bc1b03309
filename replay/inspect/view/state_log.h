// The state of the current context after each call of a frame, as its changes.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "common/base/deflate.h"
#include "replay/gl/state/listing.h"
#include "replay/inspect/state/state.h"
#include "replay/inspect/view/streams.h"

namespace gltape::gl {
struct Variable;
}

namespace gltape::inspect {

// Its streams, which cli/web/viewer/history.js reads, have tabs between their fields:
//
//   variables  A line for each: its owner and its name.
//   changes    A line for each: how many rows it comes after the last one, its variable, and the
//              new value. An empty value means that the variable is gone.
class StateLog {
 public:
  // The rows before the first call.
  static constexpr int64_t kDefaults = -2, kStart = -1;

  // It starts with the state of a new context on an ordinary window, as kDefaults.
  StateLog();

  // Notes what has changed in the given parts, of which kStoredPart may not be one.
  void Look(gl::Context& gl, int64_t row, gl::StateParts parts);
  // For a variable of the caller's own.
  void Set(int64_t row, const std::string& owner, const char* name, std::string text);

  uint64_t text_size() const { return changes_.input_size(); }
  void MoveInto(Streams& streams);

 private:
  struct Entry {
    Variable variable;
    std::string text;   // Empty while it is gone.
    uint64_t look = 0;  // The last one that saw it.
  };
  // A row of the state tables, for one unit.
  struct TableRow {
    const gl::Variable* variable;
    int unit;
    size_t entry;
    std::string bytes;  // Of its slot, when last seen.
  };

  size_t Find(std::string_view owner, std::string_view name);
  void LookAtTables(gl::Context& gl);
  void LookAtPart(gl::Context& gl, gl::StateParts part);
  void Update(size_t entry, gl::Kind kind, std::span<const double> values);
  void Write(size_t entry, std::string text);

  std::vector<Entry> entries_;
  std::map<std::string, size_t> by_name_;
  std::vector<TableRow> table_;
  std::map<gl::StateParts, std::vector<size_t>> orders_;  // The entries that each part last had.
  uint64_t look_ = 0;
  int64_t row_ = kDefaults, written_row_ = kDefaults;
  Deflater variables_, changes_;
};

}  // namespace gltape::inspect
