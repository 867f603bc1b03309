// The contents of a display list.
#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "replay/gl/geometry/assembly.h"
#include "replay/gl/lists.h"
#include "replay/gl/system.h"

namespace gltape::gl {

// A list is its commands, and running them one by one is always right. As a shortcut, a stretch of
// whole glBegin and glEnd pairs is a batch: the first time it runs, it keeps the mesh that came out
// and what it did to the current values, and from then on only repeats those.
class DisplayList {
 public:
  void Append(Context& gl, const Command& command, Role role, std::shared_ptr<const void> owned,
              size_t owned_bytes);
  // After the last Append.
  void Close();
  void Execute(Context& gl);

  size_t size() const { return commands_.size(); }

  // llvmpipe joins array draws that follow each other in a list, so where one has no array for an
  // attribute, it takes the last element that an earlier one read. Section 2.8 leaves that open.
  struct Leftovers {
    size_t until = 0;  // They hold while the list has this size.
    AttributeSet attributes = 0;
    Attributes values{};
  };
  // While it is compiled.
  Leftovers& leftovers();

 private:
  // What a batch does to one attribute.
  struct AttributeChange {
    Vec4 before, constant, after;
    int attribute;
    bool inherited;  // The mesh holds the value from before, so it serves only for that value.
  };
  struct Batch {
    size_t first = 0, end = 0;  // Its commands.
    int captures_left = 4;      // It gives up on inherited values that keep changing.
    bool direct = false;        // DrawsDirectly, when it was captured.
    std::shared_ptr<const raster::Mesh> mesh = nullptr;
    std::vector<AttributeChange> effects = {};
    Reservation reservation = {};
  };

  void ExtendBatches(Role role);
  void RunCommands(Context& gl, size_t first, size_t end) const;
  void RunObserved(Context& gl) const;
  void RunBatch(Context& gl, Batch& batch) const;
  void Capture(Context& gl, Batch& batch) const;
  static bool Repeat(Context& gl, const Batch& batch);

  std::vector<Command> commands_;
  std::vector<std::shared_ptr<const void>> owned_;
  std::vector<Batch> batches_;
  uint64_t work_ = 0;
  uint64_t bytes_ = 0;
  Reservation reservation_;

  // While it is compiled: where the stretch of vertex commands began, and whether it is in glBegin.
  size_t stretch_ = 0;
  bool inside_begin_ = false;
  std::unique_ptr<Leftovers> leftovers_;
};

}  // namespace gltape::gl
