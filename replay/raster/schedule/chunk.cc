#include "replay/raster/schedule/chunk.h"

#include <algorithm>
#include <utility>

namespace gltape::raster {
namespace {

constexpr size_t kCommandWeight = 16, kDrawWeight = 16;

// On a very large target, the bins can take far more memory than the shapes in them.
size_t BinningWeight(const Rect& area) {
  constexpr size_t kTilesPerWeight = 512;
  if (area.empty()) return 0;
  return static_cast<size_t>(area.width()) * area.height() / (kTilePixels * kTilesPerWeight);
}

Rect AreaOf(const Command& command) {
  return std::visit(
      Overloaded{
          [](const ClearCommand& clear) { return clear.area; },
          [](const CopyCommand& copy) { return copy.to->bounds(); },
          [](const PictureCommand& picture) { return picture.pending->surface().bounds(); },
          [](const ReadCommand& read) { return Intersect(read.area, read.surface->bounds()); },
          [](const auto& drawing) { return drawing.pipeline->bounds; }},
      command);
}

// Stands in the bins for a command that draws no shapes.
void AddMarker(const Rect& area, const ShapeOutput& output) {
  auto* const marker = output.arena.Allocate<Shape>();
  marker->box = Shape::BoxOf(area);
  marker->command = output.command;
  output.bins.AddBox(*marker);
}

}  // namespace

void Chunk::Add(const Command& command) {
  commands_.push_back(command);
  const Rect area = AreaOf(command);
  extent_ = Enclose(extent_, area);
  weight_ += kCommandWeight + BinningWeight(area);
}

void Chunk::AddTask(std::function<void()> task) {
  tasks_.push_back(std::move(task));
  weight_ += kCommandWeight;
}

void Chunk::Charge(const Surface& surface) {
  const Rect area = surface.bounds();
  weight_ +=
      area.width() * (area.height() * surface.samples() * surface.format().words / kWordsPerWeight);
}

Draw& Chunk::AddDraw(const Pipeline& pipeline, size_t vertices, size_t primitives) {
  const DrawCommand* last =
      commands_.empty() ? nullptr : std::get_if<DrawCommand>(&commands_.back());
  if (last == nullptr || last->pipeline != &pipeline) {
    Add(DrawCommand{&pipeline, draws_.size(), draws_.size()});
  }
  ++std::get<DrawCommand>(commands_.back()).end;
  weight_ += kDrawWeight + vertices + primitives * (1 + BinningWeight(pipeline.bounds));
  auto* const draw = inputs_.Allocate<Draw>();
  draw->pipeline = &pipeline;
  draws_.push_back(draw);
  return *draw;
}

bool Chunk::Bin(GeometryStage& geometry, Binner& binner) {
  binner.Reset(extent_);
  for (size_t i = 0; i < commands_.size(); ++i) {
    const ShapeOutput output = {outputs_, binner, static_cast<uint16_t>(i)};
    if (const auto* draws = std::get_if<DrawCommand>(&commands_[i])) {
      for (size_t draw = draws->first; draw < draws->end; ++draw)
        geometry.Bin(*draws_[draw], output);
    } else if (const auto* pixels = std::get_if<PixelCommand>(&commands_[i])) {
      GeometryStage::Bin(*pixels->pipeline, *pixels->rect, output);
    } else {
      AddMarker(AreaOf(commands_[i]), output);
    }
  }
  bins_ = binner.Sort(outputs_);
  return !binner.is_full();
}

void Chunk::Paint(TilePlace place, Batch& batch) const {
  const std::span<const Shape* const> shapes = bins_.In(place);
  for (auto first = shapes.begin(); first != shapes.end();) {
    const uint16_t command = (*first)->command;
    const auto end = std::find_if(first, shapes.end(), [command](const Shape* shape) {
      __builtin_prefetch(shape);  // Its other cache line.
      return shape->command != command;
    });
    const auto rasterize = [&](const Pipeline& pipeline, const PixelRect* rect) {
      pipeline.Open(place, batch);
      batch.pixel_rect = rect;
      Rasterize({first, end}, batch);
    };
    std::visit(
        Overloaded{
            [&](const DrawCommand& draws) { rasterize(*draws.pipeline, nullptr); },
            [&](const PixelCommand& pixels) { rasterize(*pixels.pipeline, pixels.rect); },
            [&](const ClearCommand& it) {
              batch.depth_bounds.Forget();
              it.surface->Clear(place, it.area, it.value, it.mask, batch.pool);
            },
            [&](const CopyCommand& copy) {
              batch.depth_bounds.Forget();
              copy.to->ShareFrom(place, *copy.from, batch.pool);
            },
            [&](const ReadCommand& it) { it.surface->Read(place, it.area, it.sample, *it.image); },
            [&](const PictureCommand& picture) { picture.pending->TakeTile(place); }},
        commands_[command]);
    const bool is_drawing = std::holds_alternative<DrawCommand>(commands_[command]);
    // Whoever asks for a read counts its pixels.
    if (!std::holds_alternative<ReadCommand>(commands_[command])) {
      batch.painted += is_drawing ? end - first : kTileBlocks * kTileBlocks;
    }
    first = end;
  }
}

void Chunk::Finish() {
  for (const Command& command : commands_) {
    if (const auto* picture = std::get_if<PictureCommand>(&command)) picture->pending->Finish();
  }
  for (const std::function<void()>& task : tasks_) task();
}

void Chunk::Reset() {
  commands_.clear();
  tasks_.clear();
  draws_.clear();
  held_.clear();
  inputs_.Reset();
  outputs_.Reset();
  extent_ = {};
  weight_ = 0;
}

}  // namespace gltape::raster
