#include "replay/raster/schedule/chunk.h"

#include <algorithm>

namespace gltape::raster {
namespace {

constexpr size_t kStepWeight = 16, kDrawWeight = 16;

// On a very large target, the bins can take far more memory than the shapes in them.
size_t BinningWeight(const Rect& area) {
  constexpr size_t kTilesPerWeight = 512;
  if (area.empty()) return 0;
  return static_cast<size_t>(area.width()) * area.height() / (kTilePixels * kTilesPerWeight);
}

Rect AreaOf(const Step& step) {
  return std::visit(
      Overloaded{[](const ClearStep& clear) { return clear.area; },
                 [](const CopyStep& copy) { return copy.to->bounds(); },
                 [](const PictureStep& picture) { return picture.exposure->surface().bounds(); },
                 [](const auto& drawing) { return drawing.program->bounds; }},
      step);
}

// Stands in the bins for a step that draws no shapes.
void AddMarker(const Rect& area, const ShapeOutput& output) {
  auto* const marker = output.arena.Allocate<Shape>();
  marker->box = Shape::BoxOf(area);
  marker->step = output.step;
  output.bins.AddBox(*marker);
}

}  // namespace

void Chunk::Add(const Step& step) {
  steps_.push_back(step);
  const Rect area = AreaOf(step);
  extent_ = Enclose(extent_, area);
  weight_ += kStepWeight + BinningWeight(area);
}

void Chunk::Charge(const Surface& surface) {
  const Rect area = surface.bounds();
  weight_ += area.width() * (area.height() * surface.samples() / kWordsPerWeight);
}

Draw& Chunk::AddDraw(const Program& program, const Mesh& mesh) {
  const DrawStep* last = steps_.empty() ? nullptr : std::get_if<DrawStep>(&steps_.back());
  if (last == nullptr || last->program != &program) {
    Add(DrawStep{&program, draws_.size(), draws_.size()});
  }
  ++std::get<DrawStep>(steps_.back()).end;
  weight_ += kDrawWeight + mesh.vertex_count() +
             mesh.primitives.size() * (1 + BinningWeight(program.bounds));
  auto* const draw = inputs_.Allocate<Draw>();
  draw->program = &program;
  draws_.push_back(draw);
  return *draw;
}

bool Chunk::Bin(GeometryStage& geometry, Binner& binner) {
  binner.Reset(extent_);
  for (size_t i = 0; i < steps_.size(); ++i) {
    const ShapeOutput output = {outputs_, binner, static_cast<uint16_t>(i)};
    if (const auto* draws = std::get_if<DrawStep>(&steps_[i])) {
      for (size_t draw = draws->first; draw < draws->end; ++draw)
        geometry.Bin(*draws_[draw], output);
    } else if (const auto* pixels = std::get_if<PixelStep>(&steps_[i])) {
      GeometryStage::Bin(*pixels->program, *pixels->rect, output);
    } else {
      AddMarker(AreaOf(steps_[i]), output);
    }
  }
  bins_ = binner.Sort(outputs_);
  return !binner.is_full();
}

void Chunk::Paint(TilePlace place, Batch& batch) const {
  const std::span<const Shape* const> shapes = bins_.In(place);
  for (auto first = shapes.begin(); first != shapes.end();) {
    const uint16_t step = (*first)->step;
    const auto end = std::find_if(first, shapes.end(), [step](const Shape* shape) {
      __builtin_prefetch(shape);  // Its other cache line.
      return shape->step != step;
    });
    const auto rasterize = [&](const Program& program, const PixelRect* rect) {
      program.Open(place, batch);
      batch.pixel_rect = rect;
      Rasterize({first, end}, batch);
    };
    std::visit(Overloaded{[&](const DrawStep& draws) { rasterize(*draws.program, nullptr); },
                          [&](const PixelStep& pixels) { rasterize(*pixels.program, pixels.rect); },
                          [&](const ClearStep& it) {
                            batch.depth_bounds.Forget();
                            it.surface->Clear(place, it.area, it.value, it.mask, batch.pool);
                          },
                          [&](const CopyStep& copy) {
                            batch.depth_bounds.Forget();
                            copy.to->tile(place).ShareFrom(copy.from->tile(place), batch.pool);
                          },
                          [&](const PictureStep& picture) { picture.exposure->Expose(place); }},
               steps_[step]);
    const bool is_drawing = std::holds_alternative<DrawStep>(steps_[step]);
    batch.painted += is_drawing ? end - first : kTileBlocks * kTileBlocks;
    first = end;
  }
}

void Chunk::Finish() {
  for (const Step& step : steps_) {
    if (const auto* picture = std::get_if<PictureStep>(&step)) picture->exposure->Develop();
  }
}

void Chunk::Reset() {
  steps_.clear();
  draws_.clear();
  held_.clear();
  inputs_.Reset();
  outputs_.Reset();
  extent_ = {};
  weight_ = 0;
}

}  // namespace gltape::raster
