// A stretch of a device's commands. One thread takes it through the geometry stage, and then any
// thread can paint any tile of it: no step reads or writes beyond the tile that it is run for.
#pragma once

#include <memory>
#include <variant>
#include <vector>

#include "replay/raster/geometry/geometry.h"
#include "replay/raster/schedule/exposure.h"

namespace gltape::raster {

// The chunk's draws from `first` up to `end`, which share a program.
struct DrawStep {
  const Program* program;
  size_t first, end;
};
struct PixelStep {
  const Program* program;
  const PixelRect* rect;
};
struct ClearStep {
  Surface* surface;
  Rect area;
  uint32_t value, mask;
};
struct CopyStep {
  Surface *from, *to;
};
struct PictureStep {
  Exposure* exposure;
};
using Step = std::variant<DrawStep, PixelStep, ClearStep, CopyStep, PictureStep>;

class Chunk {
 public:
  // Keeps an object alive for as long as the chunk is in use.
  template <typename T>
  T* Hold(const std::shared_ptr<T>& object) {
    held_.push_back(object);
    return object.get();
  }
  // For what a draw's streams point to.
  Arena& inputs() { return inputs_; }

  void Add(const Step& step);
  // For an image or a surface that its steps keep alive.
  void Charge(const Image& image) { weight_ += image.words.size() / kWordsPerWeight; }
  void Charge(const Surface& surface);
  // The caller fills in all but the program.
  Draw& AddDraw(const Program& program, const Mesh& mesh);

  // A measure of its work and memory: about one for each vertex and primitive.
  size_t weight() const { return weight_; }
  const Rect& extent() const { return extent_; }
  const std::vector<Step>& steps() const { return steps_; }

  // False if the shapes overflow the bins. It then paints nothing.
  bool Bin(GeometryStage& geometry, Binner& binner);
  void Paint(TilePlace place, Batch& batch) const;
  // After the last tile: completes its pictures.
  void Finish();
  // Empties it for another use.
  void Reset();

 private:
  static constexpr size_t kWordsPerWeight = 32;

  std::vector<Step> steps_;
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
