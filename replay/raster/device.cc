#include "replay/raster/device.h"

#include <sched.h>

#include <utility>

#include "replay/raster/fragment/plain_texture.h"
#include "replay/raster/geometry/fixed_vertex_stage.h"
#include "replay/raster/schedule/backlog.h"
#include "replay/raster/schedule/scheduler.h"

namespace gltape::raster {
namespace {

// Large enough to be worth handing to another thread.
constexpr size_t kChunkWeight = 1 << 13;

int UsableCores() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

// Something that draws point to, made when first needed after a change of state.
template <typename T>
class Derived {
 public:
  void Invalidate() { value_.reset(); }
  void StartChunk() { held_ = false; }

  template <typename... Arguments>
  const T& Get(Chunk& chunk, const Arguments&... arguments) {
    if (!value_) {
      value_ = std::make_shared<const T>(arguments...);
      held_ = false;
    }
    if (!std::exchange(held_, true)) chunk.Hold(value_);
    return *value_;
  }

 private:
  std::shared_ptr<const T> value_;
  bool held_ = false;
};

// The images and surfaces that draws have used lately. A program that changes a texture or remakes
// a target between draws leaves a trail that only the chunks hold, so a new one counts towards a
// chunk's weight.
class RecentlyUsed {
 public:
  template <typename T>
  bool IsNew(const std::shared_ptr<T>& image) {
    auto& slot = slots_[reinterpret_cast<uintptr_t>(image.get()) % slots_.size()];
    if (!slot.owner_before(image) && !image.owner_before(slot)) return false;
    slot = image;
    return true;
  }

 private:
  std::array<std::weak_ptr<const void>, 1021> slots_;
};

uint32_t CountPrimitives(const Mesh& mesh) { return mesh.primitives.size(); }
uint32_t CountPrimitives(const ArrayMesh& mesh) {
  return CountPrimitives(mesh.sequence.topology, mesh.sequence.length);
}

uint32_t CountVertices(const Mesh& mesh) { return mesh.vertex_count(); }
uint32_t CountVertices(const ArrayMesh& mesh) {
  return std::min(mesh.arrays.count, mesh.sequence.length);
}

bool HasPointsOrLines(const Mesh& mesh) { return mesh.has_points_or_lines; }
bool HasPointsOrLines(const ArrayMesh& mesh) {
  return mesh.sequence.topology < Topology::kTriangles;
}

}  // namespace

class Device::Impl {
 public:
  explicit Impl(const DeviceOptions& options)
      : scheduler(options.threads > 0 ? options.threads : UsableCores()) {
    state_.shortcuts = options.shortcuts;
  }

  const PipelineState& state() const { return state_; }
  PipelineState& ChangeState() {
    for (auto& pipeline : pipelines_) pipeline.Invalidate();
    return state_;
  }

  bool Splits(uint32_t primitives) const {
    return primitives > DrawSplitter::kMostWhole && state_.shortcuts;
  }

  // `attach` points a draw at the mesh, and has the current chunk keep that alive. It is called for
  // each piece.
  template <typename AnyMesh, typename Attach>
  void AddDraw(const AnyMesh& mesh, const Attributes& constants, Attach attach) {
    const uint32_t primitives = CountPrimitives(mesh);
    if (primitives == 0) return;
    BeginDrawing();
    NoteDrawing();
    const bool filled = !HasPointsOrLines(mesh) && state_.primitive.polygon.is_filled();
    const auto add = [&](const Piece& piece, size_t vertices) {
      const Pipeline& pipeline =
          PipelineFor(filled ? Pipeline::Input::kFilledTriangles : Pipeline::Input::kAnyMesh);
      if (!pipeline.bounds.empty()) {
        raster::Draw& draw = chunk->AddDraw(pipeline, vertices, piece.primitives.size());
        draw.piece = piece;
        draw.constants = constants;
        attach(draw);
        draw.vertex_stage = VertexStageFor(draw);
      }
      EndCommand();
      return !pipeline.bounds.empty();
    };
    if (!Splits(primitives)) {
      add({{0, primitives}, true, nullptr}, CountVertices(mesh));
      return;
    }
    for (DrawSplitter pieces(mesh, !filled && state_.primitive.line.stippled); pieces.Next();) {
      chunk->Hold(pieces.TakeLinks());
      const uint64_t share = uint64_t{CountVertices(mesh)} * pieces.piece().primitives.size();
      if (!add(pieces.piece(), share / primitives)) return;
    }
  }

  void HoldStores(const ArrayMesh& mesh) {
    const SharedStore* last = nullptr;
    ForEach(mesh.shared, [&](int array) {
      const SharedStore& store = *mesh.stores[array];
      if (std::exchange(last, &store) == &store) return;
      chunk->Hold(store);
      if (recently_used.IsNew(store)) chunk->ChargeBytes(store->size());
    });
  }

  void AddPixels(const PixelRect& rect) {
    const Pipeline& pipeline = PipelineFor(Pipeline::Input::kPixels);
    if (pipeline.bounds.empty() || rect.width <= 0 || rect.height <= 0) return;
    NoteDrawing();
    for (const auto& image : {rect.colors, rect.depths, rect.mask}) {
      if (image) chunk->Charge(*image);
    }
    chunk->Add(PixelCommand{&pipeline, chunk->Hold(std::make_shared<const PixelRect>(rect))});
  }

  void AddClear(const std::shared_ptr<Surface>& surface, const Rect& area, PixelBits value,
                PixelBits mask) {
    if (!surface || mask == 0) return;
    surface->NoteDrawing();
    chunk->Add(ClearCommand{chunk->Hold(surface), area, value, mask});
  }

  Fence AddTask(std::function<void()> task) {
    chunk->AddTask([this, run = std::move(task)] {
      run();
      ++tasks_done;
    });
    return ++tasks_queued;
  }

  // A frame's scene ends at the next frame's first draw, and so takes in its clears. Each tile then
  // gives up its depths as soon as it is painted, and the next tile finds that memory in the cache.
  // A task ends a scene too, since the draw may sample what the task writes.
  void BeginDrawing() {
    if (unsubmitted || tasks_submitted != tasks_queued) Submit();
  }

  void EndCommand() {
    if (chunk->weight() >= kChunkWeight || state_.probe != nullptr) EndChunk();
  }

  void EndChunk() {
    if (chunk->empty()) return;
    std::unique_ptr<Chunk> full = std::exchange(chunk, scheduler.NewChunk());
    for (auto& pipeline : pipelines_) pipeline.StartChunk();
    fixed_vertex_state.StartChunk();
    if (state_.probe != nullptr) return scheduler.RunAlone(std::move(full));
    lazy ? backlog.Add(std::move(full)) : scheduler.Add(std::move(full));
  }

  // Sets all work so far going.
  uint64_t Submit() {
    EndChunk();
    backlog.Release();
    tasks_submitted = tasks_queued;
    const uint64_t scene = scheduler.EndScene();
    if (unsubmitted) std::exchange(unsubmitted, nullptr)->scene = scene;
    return scene;
  }
  void Finish() { scheduler.WaitFor(Submit()); }

  std::atomic<uint64_t> counter = 0;
  Fence tasks_queued = 0, tasks_submitted = 0;
  std::atomic<Fence> tasks_done = 0;
  Scheduler scheduler;
  Backlog backlog{scheduler};
  std::unique_ptr<Chunk> chunk = scheduler.NewChunk();
  bool lazy = false;
  std::shared_ptr<Picture> unsubmitted;

  Matrices matrices;
  VertexState vertex_state;
  Lighting lighting;
  Derived<FixedVertexState> fixed_vertex_state;
  std::shared_ptr<const VertexStage> vertex_stage;  // Null for the fixed function.
  RecentlyUsed recently_used;
  GeometryStage tracer;

 private:
  void NoteDrawing() const {
    for (const std::shared_ptr<Surface>& color : state_.target.colors) {
      if (color) color->NoteDrawing();
    }
  }

  const VertexStage* VertexStageFor(const raster::Draw& draw) {
    if (vertex_stage) return chunk->Hold(vertex_stage);
    return std::construct_at(chunk->inputs().Allocate<FixedVertexStage>(),
                             fixed_vertex_state.Get(*chunk, vertex_state, lighting), *draw.pipeline,
                             matrices, draw.arrays.present);
  }

  const Pipeline& PipelineFor(Pipeline::Input input) {
    return pipelines_[static_cast<int>(input)].Get(*chunk, state_, input);
  }

  PipelineState state_;
  std::array<Derived<Pipeline>, 3> pipelines_;  // By their input.
};

Device::Device(const DeviceOptions& options) : impl_(std::make_unique<Impl>(options)) {}
Device::~Device() = default;

void Device::SetTarget(const Target& target) {
  if (target == impl_->state().target) return;
  impl_->ChangeState().target = target;
  for (const auto& surface : {target.colors[0], target.colors[1], target.depth_stencil}) {
    if (surface && impl_->recently_used.IsNew(surface)) impl_->chunk->Charge(*surface);
  }
}

void Device::SetMatrices(const Matrices& matrices) { impl_->matrices = matrices; }

void Device::SetVertexState(const VertexState& state) {
  impl_->vertex_state = state;
  impl_->fixed_vertex_state.Invalidate();
  if (state.color_index != impl_->state().color_index) {
    impl_->ChangeState().color_index = state.color_index;
  }
}

void Device::SetLighting(const Lighting& lighting) {
  impl_->lighting = lighting;
  impl_->fixed_vertex_state.Invalidate();
}

void Device::SetVertexStage(std::shared_ptr<const VertexStage> stage) {
  impl_->vertex_stage = std::move(stage);
}

void Device::SetPrimitiveState(const PrimitiveState& state) {
  impl_->ChangeState().primitive = state;
}

void Device::SetTextures(std::span<const TextureUnit> units) {
  if (units.empty() && impl_->state().units.empty()) return;
  impl_->ChangeState().units.assign(units.begin(), units.end());
  for (const TextureUnit& unit : units) {
    const Texture& texture = *unit.texture;
    if (!texture.plain && PlainTexture::Suits(texture)) {
      const auto plain = std::make_shared<PlainTexture>(texture);
      texture.plain = plain;
      for (const Image& copy : plain->copies) impl_->chunk->Charge(copy);
      if (plain->copies.empty() || HasPassed(texture.ready)) {
        plain->FillCopies(texture);
      } else {
        impl_->AddTask([plain, source = unit.texture] { plain->FillCopies(*source); });
      }
    }
    const std::shared_ptr<const Image>& base = texture.images[0];
    if (impl_->recently_used.IsNew(base)) impl_->chunk->Charge(*base);
  }
}

void Device::SetFragmentState(const FragmentState& state) { impl_->ChangeState().fragment = state; }

void Device::SetFragmentStage(std::shared_ptr<const FragmentStage> stage) {
  impl_->ChangeState().custom_stage = std::move(stage);
}

void Device::Draw(const Mesh& mesh, const Attributes& constants) {
  if (impl_->Splits(CountPrimitives(mesh))) {
    return Draw(std::make_shared<const Mesh>(mesh), constants);
  }
  impl_->AddDraw(mesh, constants,
                 [&](raster::Draw& draw) { draw.Attach(mesh, &impl_->chunk->inputs()); });
}

void Device::Draw(const std::shared_ptr<const Mesh>& mesh, const Attributes& constants) {
  impl_->AddDraw(*mesh, constants,
                 [&](raster::Draw& draw) { draw.Attach(*impl_->chunk->Hold(mesh)); });
}

void Device::Draw(ArrayMesh& mesh, const Attributes& constants) {
  // The pieces of a huge draw share one copy.
  const auto copies = impl_->Splits(CountPrimitives(mesh)) ? std::make_shared<Arena>() : nullptr;
  if (copies) {
    impl_->chunk->ChargeBytes(mesh.UnsharedBytes());
    mesh.CopyUnshared(*copies);
  }
  impl_->AddDraw(mesh, constants, [&](raster::Draw& draw) {
    if (copies) {
      impl_->chunk->Hold(copies);
    } else {
      mesh.CopyUnshared(impl_->chunk->inputs());
    }
    impl_->HoldStores(mesh);
    draw.Attach(mesh);
  });
}

void Device::DrawPixels(const PixelRect& pixels) {
  impl_->BeginDrawing();
  impl_->AddPixels(pixels);
  impl_->EndCommand();
}

void Device::Clear(const ClearValues& values) {
  const Target& target = impl_->state().target;
  const Rect area = Intersect(values.area, TargetBounds(target));
  if (area.empty()) return;
  if (Probe* const probe = impl_->state().probe) ReportClear(values, *probe);
  for (const auto& color : target.colors)
    impl_->AddClear(color, area, values.color, values.color_mask);
  impl_->AddClear(target.depth_stencil, area, values.depth_stencil, values.depth_stencil_mask);
  impl_->EndCommand();
}

void Device::ReportClear(const ClearValues& values, Probe& probe) {
  const Target& target = impl_->state().target;
  const Rect area = Intersect(Intersect(values.area, TargetBounds(target)), probe.area);
  if (area.empty()) return;
  const Image colors = Read(target.colors[target.colors[0] ? 0 : 1], area, 0);
  const Image depths = Read(target.depth_stencil, area, 0);
  const uint32_t color = WordOf(values.color, 0), mask = WordOf(values.color_mask, 0);
  for (int y = 0; y < area.height(); ++y) {
    for (int x = 0; x < area.width(); ++x) {
      const uint32_t before = colors.Row(y)[x];
      probe.fragments.push_back({.x = area.x0 + x,
                                 .y = area.y0 + y,
                                 .fate = Fragment::Fate::kCleared,
                                 .color = color,
                                 .depth = WordOf(values.depth_stencil, 0) & kDepthBits,
                                 .color_before = before,
                                 .color_after = MergeBits(before, color, mask),
                                 .depth_stencil_before = depths.Row(y)[x]});
    }
  }
}

void Device::Copy(const std::shared_ptr<Surface>& from, const std::shared_ptr<Surface>& to) {
  if (from == to || from->bounds() != to->bounds() || from->samples() != to->samples() ||
      &from->format() != &to->format()) {
    return;
  }
  impl_->chunk->Add(CopyCommand{impl_->chunk->Hold(from), impl_->chunk->Hold(to)});
  if (!impl_->lazy) return impl_->EndCommand();
  // A copy is a buffer swap, after which the frame before is usually out of sight.
  impl_->EndChunk();
  impl_->backlog.Prune();
}

std::vector<WindowShape> Device::Trace(const Mesh& mesh, const Attributes& constants,
                                       std::span<const TexCoordState, kTextureUnits> coordinates) {
  if (mesh.primitives.empty()) return {};
  PipelineState state;
  state.primitive = impl_->state().primitive;
  state.fragment.adds_secondary_color = true;
  state.fragment.fog.mode = Fog::Mode::kLinear;
  for (int i = 0; i < kTextureUnits; ++i) {
    TextureUnit& unit = state.units.emplace_back();
    unit.index = i;
    unit.coordinates = coordinates[i];
  }
  const Pipeline pipeline(state, Pipeline::Input::kAnyMesh);
  const FixedVertexState fixed(impl_->vertex_state, impl_->lighting);
  raster::Draw draw;
  draw.pipeline = &pipeline;
  draw.piece = {{0, CountPrimitives(mesh)}, true, nullptr};
  draw.constants = constants;
  draw.Attach(mesh);
  const FixedVertexStage stage(fixed, pipeline, impl_->matrices, draw.arrays.present);
  draw.vertex_stage = &stage;
  return impl_->tracer.Trace(draw);
}

Image Device::Read(const std::shared_ptr<Surface>& surface, const Rect& area,
                   std::optional<int> sample) {
  if (area.empty()) return {};
  if (!surface) return {area.width(), area.height()};
  Image image(area.width(), area.height(), 1, surface->format());
  impl_->Finish();
  ForEachTile(Intersect(area, surface->bounds()),
              [&](TilePlace place) { surface->Read(place, area, sample, image); });
  return image;
}

void Device::Write(const std::shared_ptr<Surface>& surface, int x, int y, const Image& image,
                   PixelBits mask, std::optional<int> sample) {
  if (x >= kMaxSize || y >= kMaxSize) return;
  impl_->Finish();
  surface->NoteDrawing();
  const Rect area = {x, y, x + image.width, y + image.height};
  ForEachTile(Intersect(area, surface->bounds()),
              [&](TilePlace place) { surface->Write(place, area, sample, image, mask); });
}

std::shared_ptr<Image> Device::QueueRead(const std::shared_ptr<Surface>& surface, const Rect& area,
                                         std::optional<int> sample) {
  auto image = std::make_shared<Image>(area.width(), area.height(), 1, surface->format());
  if (Intersect(area, surface->bounds()).empty()) return image;
  Chunk& chunk = *impl_->chunk;
  chunk.Add(ReadCommand{chunk.Hold(surface), area, sample, chunk.Hold(image)});
  chunk.Charge(*image);
  return image;
}

Fence Device::QueueTask(std::function<void()> task, const Image* made) {
  if (made != nullptr) impl_->chunk->Charge(*made);
  const Fence fence = impl_->AddTask(std::move(task));
  impl_->EndCommand();
  return fence;
}

bool Device::HasPassed(Fence fence) const { return impl_->tasks_done >= fence; }

void Device::Wait(Fence fence) {
  if (!HasPassed(fence)) impl_->Finish();
}

void Device::StartCounting() { impl_->ChangeState().counter = &impl_->counter; }

uint64_t Device::StopCounting() {
  impl_->ChangeState().counter = nullptr;
  impl_->Finish();
  return impl_->counter.exchange(0);
}

std::shared_ptr<const Picture> Device::TakePicture(const std::shared_ptr<Surface>& surface,
                                                   bool with_image) {
  impl_->BeginDrawing();
  const auto pending = std::make_shared<PendingPicture>(surface, with_image);
  impl_->chunk->Add(PictureCommand{impl_->chunk->Hold(pending)});
  return impl_->unsubmitted = pending->picture();
}

void Device::Wait(const Picture& picture) {
  if (&picture == impl_->unsubmitted.get()) impl_->Submit();
  impl_->scheduler.WaitFor(picture.scene);
}

void Device::SetLazy(bool lazy) {
  if (impl_->lazy && !lazy) impl_->Submit();
  impl_->lazy = lazy && impl_->state().shortcuts;
}

bool Device::TakeOverflow() { return impl_->scheduler.TakeOverflow(); }

uint64_t Device::PaintedBlocks() const { return impl_->scheduler.painted_blocks(); }

void Device::SetProbe(Probe* probe) {
  impl_->Finish();
  impl_->ChangeState().probe = probe;
}

}  // namespace gltape::raster
