// The back end that is the system's OpenGL.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>

#include "absl/status/statusor.h"
#include "replay/player/driver/accumulation.h"
#include "replay/player/driver/calls.h"
#include "replay/player/driver/egl.h"
#include "replay/player/reference.h"

namespace gltape::player {

// Each call goes to the reference first. That holds the tape to its limits and keeps the vertex
// arrays, but draws only when its own pictures are asked for.
//
// A drawable is a pbuffer. Objects keep the names that the tape has for them, since OpenGL lets a
// program choose its own.
class Driver final : public Backend {
 public:
  // `threads` are the reference's.
  static absl::StatusOr<std::unique_ptr<Driver>> Open(int threads);

  void CreateContext(uint32_t context, uint32_t share) override;
  void DestroyContext(uint32_t context) override;
  void SetDrawable(uint32_t drawable, const gl::DrawableConfig& config, int width,
                   int height) override;
  void DestroyDrawable(uint32_t drawable) override;
  void MakeCurrent(const Binding& binding) override;
  void Swap(uint32_t drawable, const std::optional<raster::Rect>& part) override;
  bool Execute(const Call& call, uint64_t number) override;
  bool DefineGlyph(const Call& note) override;
  bool OfferRun(TapeReader& /*reader*/) override { return true; }
  std::string PassedLimit() const override;
  std::shared_ptr<const raster::Picture> TakePicture(uint32_t drawable, bool with_image) override;
  void Wait(const raster::Picture& picture) override { hasher_.Wait(picture); }
  void SetLazy(bool /*lazy*/) override {}
  void AddMissing(Missing& missing) const override;

  // What TakePicture takes a picture of.
  raster::Image Read(uint32_t drawable);
  bool HasDrawable(uint32_t drawable) const { return drawables_.contains(drawable); }
  // Like "llvmpipe (LLVM 15.0.6, 256 bits), OpenGL 4.5 (Compatibility Profile) Mesa 22.3.6".
  const std::string& name() const { return name_; }
  Reference& reference() { return reference_; }

 private:
  using Handle = driver::Egl::Handle;
  struct Current {
    friend bool operator==(const Current&, const Current&) = default;

    Handle context, draw, read;
  };
  struct Drawable {
    gl::DrawableConfig config;
    int width = 0, height = 0;
    Handle surface{};
    std::optional<driver::AccumulationBuffer> accumulation{};  // From its first use on.
  };

  Driver(std::unique_ptr<driver::Egl> egl, int threads);
  absl::Status Identify();
  // These are false once the driver has refused anything.
  bool Bind(const Current& wanted);
  bool BindProgram() { return Bind(program_); }
  bool BindOwn(const Drawable& drawable);
  void NoteRefusal(const std::string& what);
  void Accumulate(const Call& call);

  std::unique_ptr<driver::Egl> egl_;
  const driver::Functions& gl_;
  Reference reference_;
  raster::Device hasher_{{.threads = 1}};  // So that equal pixels hash alike on both back ends.
  Missing missing_;
  driver::Caller caller_{gl_, missing_};
  std::string name_, refusal_;

  Handle own_context_;  // Clears and reads drawables, whatever state the program's are in.
  std::map<uint32_t, Handle> contexts_;
  std::map<uint32_t, Drawable> drawables_;
  Binding binding_;
  Current program_, bound_;
};

}  // namespace gltape::player
