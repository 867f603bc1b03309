// The back end that is our own OpenGL.
#pragma once

#include <map>
#include <memory>
#include <vector>

#include "common/base/bounded_cache.h"
#include "replay/gl/client.h"
#include "replay/gl/lists.h"
#include "replay/gl/system.h"
#include "replay/player/answer.h"
#include "replay/player/backend.h"

namespace gltape::gl {
class Observer;
}

namespace gltape::player {

struct ReferenceOptions {
  raster::DeviceOptions device;
  gl::Limits limits;
  // Leaves out the queries, which change no pixel but may have to wait for many.
  bool pixels_only = false;
  // For every context. It sees each call of a run by itself.
  gl::Observer* observer = nullptr;
};

class Reference final : public Backend {
 public:
  using Contexts = std::map<uint32_t, std::unique_ptr<gl::Context>>;

  explicit Reference(const ReferenceOptions& options = {});
  ~Reference() override;

  void CreateContext(uint32_t context, uint32_t share) override;
  void DestroyContext(uint32_t context) override;
  void SetDrawable(uint32_t drawable, const gl::DrawableConfig& config, int width,
                   int height) override;
  void DestroyDrawable(uint32_t drawable) override;
  void MakeCurrent(const Binding& binding) override;
  void Swap(uint32_t drawable, const std::optional<raster::Rect>& part) override;
  bool Execute(const Call& call, uint64_t number) override;
  bool DefineGlyph(const Call& note) override;
  bool OfferRun(TapeReader& reader) override;
  std::string PassedLimit() const override;
  std::shared_ptr<const raster::Picture> TakePicture(uint32_t drawable, bool with_image) override;
  void Wait(const raster::Picture& picture) override;
  void SetLazy(bool lazy) override;
  void AddMissing(Missing& missing) const override;

  // What TakePicture takes a picture of.
  std::shared_ptr<raster::Surface> ShownSurface(uint32_t drawable) const;
  // It exists, or is 0, which gives null.
  std::shared_ptr<gl::Drawable> FindDrawable(uint32_t drawable) const;
  gl::System& system() { return system_; }
  const Contexts& contexts() const { return contexts_; }
  gl::Context* current() const { return current_; }  // Or null.
  // To the last call that has an output or a result.
  const Answer& answer() const { return answer_; }

 private:
  struct Window {
    std::shared_ptr<gl::Drawable> drawable;
    gl::Reservation reservation;
  };

  void ExecuteWithExtras(const Call& call);
  bool IsWithinLimits() {
    return system_.shortfalls().size() == shortfalls_seen_ || CheckNewShortfalls();
  }
  bool CheckNewShortfalls();

  ReferenceOptions options_;
  gl::System system_;
  Contexts contexts_;
  std::map<uint32_t, Window> drawables_;
  BoundedCache<gl::Run> runs_;
  gl::Context* current_ = nullptr;
  Answer answer_;
  std::vector<gl::Region> regions_;
  size_t shortfalls_seen_ = 0;
};

}  // namespace gltape::player
