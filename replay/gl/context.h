// An OpenGL context: plain state by topic, and the few services that every handler needs.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <string_view>
#include <type_traits>

#include "replay/gl/arguments.h"
#include "replay/gl/client.h"
#include "replay/gl/fragment/fragment_state.h"
#include "replay/gl/framebuffer/framebuffer_state.h"
#include "replay/gl/geometry/arrays.h"
#include "replay/gl/geometry/assembly.h"
#include "replay/gl/geometry/buffers.h"
#include "replay/gl/geometry/evaluators.h"
#include "replay/gl/geometry/feedback.h"
#include "replay/gl/geometry/lighting.h"
#include "replay/gl/geometry/raster_position.h"
#include "replay/gl/geometry/rasterization.h"
#include "replay/gl/geometry/tex_gen.h"
#include "replay/gl/geometry/transform.h"
#include "replay/gl/lists.h"
#include "replay/gl/names.h"
#include "replay/gl/observer.h"
#include "replay/gl/pixels/pixel_state.h"
#include "replay/gl/state/attribute_stack.h"
#include "replay/gl/state/queries.h"
#include "replay/gl/system.h"
#include "replay/gl/texture/texture_state.h"

namespace gltape::gl {

// Which of the device's setters are out of date.
using Dirty = uint8_t;
inline constexpr Dirty kMatrices = 1 << 0;
inline constexpr Dirty kVertices = 1 << 1;
inline constexpr Dirty kLighting = 1 << 2;
inline constexpr Dirty kPrimitives = 1 << 3;
inline constexpr Dirty kTarget = 1 << 4;
inline constexpr Dirty kTextures = 1 << 5;
inline constexpr Dirty kFragments = 1 << 6;
inline constexpr Dirty kEverything = (1 << 7) - 1;

// The objects that contexts can share.
struct ShareGroup {
  Names<DisplayList> lists;
  Names<Buffer> buffers;
  Names<TextureObject> textures;
  Names<Renderbuffer> renderbuffers;
  Names<Framebuffer> framebuffers;
};

class Context {
 public:
  // To share objects, pass another context's `shared`.
  explicit Context(System& owner, std::shared_ptr<ShareGroup> group = nullptr);
  Context(const Context&) = delete;
  Context& operator=(const Context&) = delete;
  ~Context();

  // Raises an error. Only the first is kept until glGetError.
  void Fail(GLenum code);
  // The same, for a handler that has a result.
  template <typename T>
  T Fail(GLenum code, T result) {
    Fail(code);
    return result;
  }
  // Say, by name, why a call did less than it should have.
  void Lack(std::string_view feature) { system.Report(Shortfall::kFeature, feature); }
  // Raises an error where a driver with a later OpenGL may raise none, and says so.
  void FailForLack(GLenum code, std::string_view feature);
  void LackMemory(std::string_view what) { system.Report(Shortfall::kMemory, what); }

  // Makes `reservation` hold `bytes`, or reports the limit and raises GL_OUT_OF_MEMORY.
  bool Reserve(Reservation& reservation, uint64_t bytes);
  // Counts commands, vertices or the like against the limit for one call, or reports that limit.
  // Inside a list, the pixels that have been painted meanwhile count too.
  bool Spend(uint64_t amount);

  // Sets a piece of state, and dirties `what` only if that changes it.
  template <typename T>
  void Change(T& variable, const std::type_identity_t<T>& value, Dirty what) {
    if (variable == value) return;
    variable = value;
    dirty |= what;
  }

  // Finished primitives wait in `assembly`, to merge with those that follow in the same state, and
  // the device already holds that state. So a handler changes state freely, but reaches the device
  // only through here, which draws them first. Do not keep the reference across a draw.
  raster::Device& device() {
    if (!is_active()) Activate();
    if (assembly.vertex_count() != 0) DrawPending();
    return system.device_;
  }
  // Whether the device holds this context's state, but for what is dirty.
  bool is_active() const { return system.active_ == this; }
  // Takes the device over from another context, and so sees the changes to shared objects.
  void Activate();

  System& system;
  const std::shared_ptr<ShareGroup> shared;
  Client client;
  uint64_t call = 0;  // Its caller's number for the current call, which only an observer reads.
  Observer* observer = nullptr;

  GLenum error = GL_NO_ERROR;
  uint64_t error_count = 0;
  uint64_t later_count = 0;  // Of commands that failed for a later constant, as a driver may not.
  uint64_t work = 0;         // Spent since the outermost running list was called.
  Dirty dirty = kEverything;
  bool color_index_mode = false;  // That of the drawable.

  Assembly assembly;
  Reservation assembly_memory;
  ListState lists;
  TransformState transform;
  LightingState lighting;
  std::array<TexGenState, raster::kTextureUnits> tex_gen;
  RasterizationState rasterization;
  RasterPosition raster_position;
  EvaluatorState evaluators;
  ArrayState arrays;
  ArrayDraws array_draws;
  BufferBindings buffers;
  FeedbackState feedback;
  AttributeStacks stacks;
  Hints hints;
  PixelState pixels;
  TextureState textures;
  FragmentState fragment;
  FramebufferState framebuffers;
  QueryState queries;

 private:
  void DrawPending();

  uint64_t painted_ = 0;  // The device's work on pixels, at the last Spend.
  bool drawing_ = false;  // DrawPending is at work.
};

}  // namespace gltape::gl
