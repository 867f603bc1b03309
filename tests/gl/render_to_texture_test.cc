// What was drawn becomes a texture without the caller waiting for the device.
#include <chrono>
#include <future>

#include "replay/raster/fragment/fragment_stage.h"
#include "replay/raster/fragment/pixel.h"
#include "tests/gl/pixel_fixture.h"

namespace gltape::gl {
namespace {

// Holds up the thread that paints with it until it is opened, and then paints green. A caller that
// waited for the device would never get to open it, so in the end it gives up and paints red.
class GateStage : public raster::FragmentStage {
 public:
  void Open() { key_.set_value(); }

  Traits traits() const override { return {}; }
  void Shade(raster::Batch& batch) const override {
    const bool opened = gate_.wait_for(std::chrono::seconds(60)) == std::future_status::ready;
    const Vec4 color = opened ? Vec4{0, 1, 0, 1} : Vec4{1, 0, 0, 1};
    ForEachPixel(batch, [&](raster::Pixel pixel) {
      for (int i = 0; i < 4; ++i) *batch.color[i].At(pixel.index, pixel.lane) = color[i];
    });
  }

 private:
  std::promise<void> key_;
  std::shared_future<void> gate_ = key_.get_future();
};

class RenderToTextureTest : public PixelSideTest {
 protected:
  RenderToTextureTest() : PixelSideTest({.device = {.threads = 2}}) {
    api::BindTexture(gl, GL_TEXTURE_2D, 1);
    api::TexParameteri(gl, GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    Upload(4, 4, Words(16, kBlueWord), GL_RGB);
  }

  void Attach() {
    api::BindFramebuffer(gl, GL_FRAMEBUFFER, 1);
    api::FramebufferTexture2D(gl, GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, 1, 0);
  }
  void FillBehindTheGate() {
    gl.device().SetFragmentStage(gate_);
    Fill();
    gl.device().SetFragmentStage(nullptr);
  }
  // Fills the window with the texture's colour at s, t.
  void ShowTexture(float s, float t) {
    api::BindFramebuffer(gl, GL_FRAMEBUFFER, 0);
    api::Enable(gl, GL_TEXTURE_2D);
    api::TexCoord2f(gl, s, t);
    Fill();
    api::Disable(gl, GL_TEXTURE_2D);
    gl.device();  // The context holds the quad back until then.
  }

  const std::shared_ptr<GateStage> gate_ = std::make_shared<GateStage>();
};

TEST_F(RenderToTextureTest, SamplingAnAttachmentDoesNotWait) {
  Attach();
  FillBehindTheGate();
  ShowTexture(0, 0);
  gate_->Open();
  EXPECT_EQ(Pixel(), kGreenWord);
}

TEST_F(RenderToTextureTest, NorDoesMakingItsMipmaps) {
  Attach();
  FillBehindTheGate();
  api::GenerateMipmap(gl, GL_TEXTURE_2D);
  api::TexParameteri(gl, GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL, 2);
  ShowTexture(0, 0);
  gate_->Open();
  EXPECT_EQ(Pixel(), kGreenWord);
}

TEST_F(RenderToTextureTest, NorDoesCopyingFromTheFramebuffer) {
  FillBehindTheGate();
  api::CopyTexSubImage2D(gl, GL_TEXTURE_2D, 0, 0, 0, 0, 0, 2, 4);
  ClearTo(0, 0, 0);
  ShowTexture(0.5, 0.5);
  gate_->Open();
  EXPECT_THAT(Pixel(), IsAbout(Rgba(0, 128, 128)));
}

TEST_F(RenderToTextureTest, AQueryOfTheTexelsWaitsForThem) {
  Attach();
  ClearTo(1, 0, 0, 0);
  ShowTexture(0, 0);
  EXPECT_EQ(Texels(), Words(16, kRedWord));
}

TEST_F(RenderToTextureTest, EachDrawSamplesWhatWasThereAtItsTurn) {
  for (const bool lazy : {false, true}) {
    gl.device().SetLazy(lazy);
    for (int x = 0; x < kSize; ++x) {
      Attach();
      ClearTo(static_cast<float>(lazy ? x : x + 100) / 255, 0, 0);
      // Every other time, a part is copied onto itself as well.
      if (x % 2 == 1) api::CopyTexSubImage2D(gl, GL_TEXTURE_2D, 0, 0, 0, 2, 2, 2, 2);
      api::Viewport(gl, x, 0, 1, kSize);
      ShowTexture(0.25, 0.25);
    }
    for (int x = 0; x < kSize; ++x) EXPECT_EQ(Pixel(x, 0), Rgba(lazy ? x : x + 100, 0, 0));
  }
}

}  // namespace
}  // namespace gltape::gl
