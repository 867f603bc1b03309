// The system's EGL, with no window system.
#pragma once

#include <memory>
#include <string>

#include "replay/gl/framebuffer/drawable.h"
#include "replay/player/driver/functions.h"

namespace gltape::player::driver {

class Egl {
 public:
  // A context or a surface, destroyed with its last copy. None may outlive the Egl.
  using Handle = std::shared_ptr<void>;

  struct Pbuffer {
    Handle surface;
    bool has_samples = false;
  };

  // Null, with the reason in `error`, where there is no driver for desktop OpenGL.
  static std::unique_ptr<Egl> Open(std::string& error);
  ~Egl();

  // These give null or false if the driver refuses.
  Handle MakeContext(const Handle& share);
  // With the driver's config that is nearest to `wanted`.
  Pbuffer MakePbuffer(const gl::DrawableConfig& wanted, int width, int height);
  bool MakeCurrent(const Handle& context, const Handle& draw, const Handle& read);
  // Like "EGL error 0x3003".
  std::string LastError() const;

  const Functions& functions() const { return functions_; }

 private:
  struct Library;

  Egl();
  bool FindDisplay();
  bool TryDisplay(void* display);
  int Attribute(void* config, int name) const;
  void* NearestConfig(const gl::DrawableConfig& wanted) const;

  std::unique_ptr<Library> egl_;
  void* display_ = nullptr;
  std::vector<void*> configs_;
  void* context_config_ = nullptr;  // Null where a context can serve any config.
  Functions functions_{};
};

}  // namespace gltape::player::driver
