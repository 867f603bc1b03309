// The renderer as its user sees it. Calls only queue work; threads draw it later, tile by tile.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "replay/raster/fragment_state.h"
#include "replay/raster/geometry_state.h"
#include "replay/raster/image.h"
#include "replay/raster/mesh.h"
#include "replay/raster/probe.h"
#include "replay/raster/vertex_arrays.h"

namespace gltape::raster {

// Raised by every change that moves a pixel or a hash.
inline constexpr int kRevision = 2;

inline constexpr int kSamples = 4;

// A colour buffer, or a depth and stencil buffer. It takes memory only where it is drawn on.
class Surface;
// `samples` is 1 or kSamples. Every pixel starts as `fill`.
std::shared_ptr<Surface> MakeSurface(int width, int height, int samples, PixelBits fill,
                                     const Format& format = kRgba8);

// All of its surfaces have the same number of samples, and its colours one format. Drawing stays
// inside the smallest. Where a buffer lacks alpha, fill it with 255 and keep that out of the colour
// mask; where it lacks depth or stencil, keep that test off.
struct Target {
  std::array<std::shared_ptr<Surface>, 2> colors;  // Either may be null.
  std::shared_ptr<Surface> depth_stencil;
  // llvmpipe draws windows top row first and textures bottom row first, which mirrors its
  // sample positions.
  bool is_window = true;

  friend bool operator==(const Target&, const Target&) = default;
};

struct ClearValues {
  Rect area = kEverywhere;
  // Only the bits of the masks are written.
  PixelBits color = 0, color_mask = 0;
  PixelBits depth_stencil = 0, depth_stencil_mask = 0;
};

// A vertex after transformation, lighting and clipping.
struct WindowVertex {
  Vec4 position{};  // Window x, y and z, and clip w.
  Vec4 color{}, secondary_color{};
  float fog = 0;  // The fog coordinate, or the distance to the eye.
  std::array<Vec4, kTextureUnits> tex_coords{};
};

// A point, a line or a convex polygon that is left after clipping, culling and polygon modes.
struct WindowShape {
  std::vector<WindowVertex> vertices;
  bool restarts = false;  // As in Primitive.
};

// A rectangle of pixels that become fragments. What an image does not give comes from `origin`.
struct PixelRect {
  WindowVertex origin;  // Its position is the lower left corner.
  int width = 0, height = 0;
  float zoom_x = 1, zoom_y = 1;
  // Each is null or has the size above.
  std::shared_ptr<const Image> colors, depths;
  std::shared_ptr<const Image> mask;  // No fragment where it is 0.
};

// A surface at one moment, with its samples averaged. Filled in by the time Device::Wait returns.
struct Picture {
  uint64_t hash = 0;  // Of the size and the pixels.
  Image image;        // Empty unless asked for.
  uint64_t scene = 0;
};

struct DeviceOptions {
  int threads = 0;  // With the caller's; 0 for one a core.
  // Off, every draw takes the general path at once. The pixels are the same.
  bool shortcuts = true;
};

// Caps the instruction set for the whole process at "scalar", "sse4", "avx2" or "avx512". False
// for another name. Call it before making a device.
bool LimitInstructionSet(std::string_view name);
// The one in use: one of those names or "neon". It is below the cap if the processor lacks that.
std::string_view InstructionSetInUse();

class FragmentStage;

class VertexStage;

// For one thread at a time. The setters copy their argument, which stays in force.
class Device {
 public:
  explicit Device(const DeviceOptions& options = {});
  ~Device();

  void SetTarget(const Target& target);
  void SetMatrices(const Matrices& matrices);
  void SetVertexState(const VertexState& state);
  void SetLighting(const Lighting& lighting);
  // Takes the place of the fixed function, which the three setters above control, until it is set
  // to null. It must fill the slots that the fragment stage reads. Trace does not use it.
  void SetVertexStage(std::shared_ptr<const VertexStage> stage);
  void SetPrimitiveState(const PrimitiveState& state);
  void SetTextures(std::span<const TextureUnit> units);  // Those in use, in order.
  void SetFragmentState(const FragmentState& state);
  // Takes the place of texturing, the colour sum and fog. Null brings those back.
  void SetFragmentStage(std::shared_ptr<const FragmentStage> stage);

  // Copies the mesh.
  void Draw(const Mesh& mesh, const Attributes& constants);
  // Holds on to the mesh, which must not change.
  void Draw(const std::shared_ptr<const Mesh>& mesh, const Attributes& constants);
  // Holds on to the stores that it shares, and copies what it needs of the other arrays. That
  // leaves `mesh` pointing at the copies, so it serves only once.
  void Draw(ArrayMesh& mesh, const Attributes& constants);
  void DrawPixels(const PixelRect& pixels);
  void Clear(const ClearValues& values);
  // Between surfaces of one size, sample count and format. The two share memory until one is drawn
  // on.
  void Copy(const std::shared_ptr<Surface>& from, const std::shared_ptr<Surface>& to);

  // Draws nothing, and returns what Draw would rasterize. `coordinates` has all the units, since
  // feedback and the raster position need them whether or not a texture is on.
  std::vector<WindowShape> Trace(const Mesh& mesh, const Attributes& constants,
                                 std::span<const TexCoordState, kTextureUnits> coordinates);

  // These wait for the drawing so far. Pixels outside the surface read as 0 and are not written.
  // Without a `sample`, Read averages colours and Write sets every sample.
  Image Read(const std::shared_ptr<Surface>& surface, const Rect& area,
             std::optional<int> sample = {});
  void Write(const std::shared_ptr<Surface>& surface, int x, int y, const Image& image,
             PixelBits mask = kAllBits, std::optional<int> sample = {});

  // These two do not wait, so what was drawn can become a texture while the device stays busy.
  // The image is as Read gives it, but only later tasks may look at its words.
  std::shared_ptr<Image> QueueRead(const std::shared_ptr<Surface>& surface, const Rect& area,
                                   std::optional<int> sample = {});
  // The task runs on any thread, after all that was queued before it and before any later draw is
  // painted. It must own what it works on. If an image was `made` for it, that counts towards the
  // memory that queued work may hold.
  Fence QueueTask(std::function<void()> task, const Image* made = nullptr);
  bool HasPassed(Fence fence) const;
  void Wait(Fence fence);

  // Counts the samples that pass the depth test from now on; StopCounting waits for the sum.
  void StartCounting();
  uint64_t StopCounting();

  // Does not wait. Keep two or three pictures pending, and frames overlap.
  std::shared_ptr<const Picture> TakePicture(const std::shared_ptr<Surface>& surface,
                                             bool with_image);
  void Wait(const Picture& picture);

  // While lazy, work starts only when its pixels are asked for or memory runs short, and is dropped
  // if they are cleared first.
  void SetLazy(bool lazy);

  // Whether drawing has been dropped since the last call, because one draw's shapes touched too
  // many tiles. It is known by the time that drawing has been waited for.
  bool TakeOverflow();

  // The 4x4 blocks of pixels that have been worked on. It lags a few scenes behind the calls.
  uint64_t PaintedBlocks() const;

  // While a probe is set, each draw and clear is done before its call returns, and reports to it.
  void SetProbe(Probe* probe);

 private:
  class Impl;

  void ReportClear(const ClearValues& values, Probe& probe);

  std::unique_ptr<Impl> impl_;
};

}  // namespace gltape::raster
