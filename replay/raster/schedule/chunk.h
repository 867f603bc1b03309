// A stretch of a device's commands. One thread takes it through the geometry stage, and then any
// thread can paint any tile of it: no command reads or writes beyond the tile that it is run for.
#pragma once

#include <functional>
#include <memory>
#include <variant>
#include <vector>

#include "replay/raster/geometry/geometry.h"
#include "replay/raster/schedule/pending_picture.h"

namespace gltape::raster {

// The chunk's draws from `first` up to `end`, which share a pipeline.
struct DrawCommand {
  const Pipeline* pipeline;
  size_t first, end;
};
struct PixelCommand {
  const Pipeline* pipeline;
  const PixelRect* rect;
};
struct ClearCommand {
  Surface* surface;
  Rect area;
  PixelBits value, mask;
};
struct CopyCommand {
  Surface *from, *to;
};
struct PictureCommand {
  PendingPicture* pending;
};
struct ReadCommand {
  Surface* surface;
  Rect area;
  std::optional<int> sample;
  Image* image;
};
using Command =
    std::variant<DrawCommand, PixelCommand, ClearCommand, CopyCommand, PictureCommand, ReadCommand>;

class Chunk {
 public:
  // Keeps an object alive for as long as the chunk is in use.
  template <typename T>
  T* Hold(const std::shared_ptr<T>& object) {
    held_.push_back(object);
    return object.get();
  }
  // For what a draw points to.
  Arena& inputs() { return inputs_; }

  void Add(const Command& command);
  // Runs once every tile of the chunk's scene is painted, and before any of the next scene.
  void AddTask(std::function<void()> task);
  // For an image or a surface that its commands keep alive.
  void Charge(const Image& image) { weight_ += image.words.size() / kWordsPerWeight; }
  void Charge(const Surface& surface);
  // The caller fills in all but the pipeline.
  Draw& AddDraw(const Pipeline& pipeline, size_t vertices, size_t primitives);
  // For vertex arrays that its draws keep alive.
  void ChargeBytes(size_t bytes) { weight_ += bytes / (sizeof(uint32_t) * kWordsPerWeight); }

  // A measure of its work and memory: about one for each vertex and primitive.
  size_t weight() const { return weight_; }
  bool empty() const { return commands_.empty() && tasks_.empty(); }
  bool has_tasks() const { return !tasks_.empty(); }
  const Rect& extent() const { return extent_; }
  const std::vector<Command>& commands() const { return commands_; }

  // False if the shapes overflow the bins. It then paints nothing.
  bool Bin(GeometryStage& geometry, Binner& binner);
  void Paint(TilePlace place, Batch& batch) const;
  // After the last tile: completes its pictures, and runs its tasks.
  void Finish();
  // Empties it for another use.
  void Reset();

 private:
  static constexpr size_t kWordsPerWeight = 32;

  std::vector<Command> commands_;
  std::vector<std::function<void()>> tasks_;
  std::vector<const Draw*> draws_;
  std::vector<std::shared_ptr<const void>> held_;
  Arena inputs_, outputs_;
  Bins bins_;
  Rect extent_;
  size_t weight_ = 0;
};

// A std::visit visitor made of lambdas.
template <typename... Cases>
struct Overloaded : Cases... {
  using Cases::operator()...;
};
template <typename... Cases>
Overloaded(Cases...) -> Overloaded<Cases...>;

}  // namespace gltape::raster
