#include "replay/player/driver/driver.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "common/base/text.h"
#include "replay/gl/context.h"
#include "replay/player/driver/arrays.h"
#include "replay/raster/surface.h"

namespace gltape::player {
namespace {

using driver::Functions;
using driver::GetInteger;

absl::Status NoDriver(const std::string& reason) {
  return absl::UnavailableError("there is no OpenGL driver to replay on: " + reason +
                                ". On Debian, install libegl1 and libgl1-mesa-dri");
}

std::string GetString(const Functions& gl, GLenum name) {
  const GLubyte* const text = gl.glGetString(name);
  return text != nullptr ? reinterpret_cast<const char*>(text) : "";
}

bool UsesAccumulation(const Call& call) {
  return call.id == CallId::kGlAccum ||
         (call.id == CallId::kGlClear && (call.arguments[0].bits & GL_ACCUM_BUFFER_BIT) != 0);
}

// From the colour buffer that the context draws on, leaving its state as it was.
bool ReadColors(const Functions& gl, raster::Image& image) {
  if (GetInteger(gl, GL_LIST_INDEX, -1) != 0) return false;
  const GLuint read_framebuffer = GetInteger(gl, GL_READ_FRAMEBUFFER_BINDING);
  gl.glBindFramebuffer(GL_READ_FRAMEBUFFER, GetInteger(gl, GL_DRAW_FRAMEBUFFER_BINDING));
  gl.glPushAttrib(GL_PIXEL_MODE_BIT);
  gl.glPushClientAttrib(GL_CLIENT_PIXEL_STORE_BIT);
  driver::StoreTightly(gl);
  for (const GLenum scale : {GL_RED_SCALE, GL_GREEN_SCALE, GL_BLUE_SCALE, GL_ALPHA_SCALE}) {
    gl.glPixelTransferf(scale, 1);
  }
  for (const GLenum name :
       {GL_RED_BIAS, GL_GREEN_BIAS, GL_BLUE_BIAS, GL_ALPHA_BIAS, GL_MAP_COLOR}) {
    gl.glPixelTransferf(name, 0);
  }
  gl.glReadBuffer(GetInteger(gl, GL_DRAW_BUFFER));
  driver::TakeErrors(gl);
  gl.glReadPixels(0, 0, image.width, image.height, GL_RGBA, GL_UNSIGNED_BYTE, image.words.data());
  const bool is_read = !driver::TakeErrors(gl);
  gl.glPopClientAttrib();
  gl.glPopAttrib();
  gl.glBindFramebuffer(GL_READ_FRAMEBUFFER, read_framebuffer);
  return is_read;
}

// In our own context. glReadPixels should average the samples, but llvmpipe's takes the first.
bool ReadPbuffer(const Functions& gl, raster::Image& image) {
  if (GetInteger(gl, GL_SAMPLES) <= 1) return ReadColors(gl, image);
  constexpr GLuint kName = 1;
  const int width = image.width, height = image.height;
  gl.glBindRenderbuffer(GL_RENDERBUFFER, kName);
  gl.glRenderbufferStorage(GL_RENDERBUFFER, GetInteger(gl, GL_ALPHA_BITS) != 0 ? GL_RGBA8 : GL_RGB8,
                           width, height);
  gl.glBindFramebuffer(GL_DRAW_FRAMEBUFFER, kName);
  gl.glFramebufferRenderbuffer(GL_DRAW_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, kName);
  driver::TakeErrors(gl);
  gl.glBlitFramebuffer(0, 0, width, height, 0, 0, width, height, GL_COLOR_BUFFER_BIT, GL_NEAREST);
  const bool is_read = !driver::TakeErrors(gl) && ReadColors(gl, image);
  gl.glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
  return is_read || ReadColors(gl, image);
}

}  // namespace

absl::StatusOr<std::unique_ptr<Driver>> Driver::Open(int threads) {
  std::string error;
  std::unique_ptr<driver::Egl> egl = driver::Egl::Open(error);
  if (!egl) return NoDriver(error);
  std::unique_ptr<Driver> opened(new Driver(std::move(egl), threads));
  if (absl::Status status = opened->Identify(); !status.ok()) return status;
  return opened;
}

Driver::Driver(std::unique_ptr<driver::Egl> egl, int threads)
    : egl_(std::move(egl)),
      gl_(egl_->functions()),
      reference_({.device = {.threads = threads}, .limits = {}, .pixels_only = true}),
      own_context_(egl_->MakeContext(nullptr)) {
  reference_.SetLazy(true);
}

// libglvnd has a function for any name, which does nothing if the driver lacks it.
absl::Status Driver::Identify() {
  const Handle surface = egl_->MakePbuffer({}, 1, 1).surface;
  if (!own_context_ || !surface || !Bind({own_context_, surface, surface})) {
    return NoDriver("the one that libEGL.so.1 finds makes no context on a pbuffer");
  }
  const std::string version = GetString(gl_, GL_VERSION);
  name_ = Printable(GetString(gl_, GL_RENDERER) + ", OpenGL " + version);
  if (version >= "1.5" &&
      GetString(gl_, GL_EXTENSIONS).find("GL_EXT_framebuffer_object") != std::string::npos) {
    return absl::OkStatus();
  }
  return NoDriver(name_ + " lacks OpenGL 1.5 or GL_EXT_framebuffer_object");
}

void Driver::CreateContext(uint32_t context, uint32_t share) {
  reference_.CreateContext(context, share);
  contexts_[context] = egl_->MakeContext(share != 0 ? contexts_.at(share) : nullptr);
  if (!contexts_[context]) NoteRefusal("another context");
}

void Driver::DestroyContext(uint32_t context) {
  reference_.DestroyContext(context);
  contexts_.erase(context);
}

void Driver::SetDrawable(uint32_t drawable, const gl::DrawableConfig& config, int width,
                         int height) {
  reference_.SetDrawable(drawable, config, width, height);
  Drawable& made = drawables_.try_emplace(drawable, Drawable{config}).first->second;
  width = std::max(width, 1);
  height = std::max(height, 1);
  if (made.width == width && made.height == height) return;
  const driver::Egl::Pbuffer pbuffer = egl_->MakePbuffer(made.config, width, height);
  if (!pbuffer.surface) NoteRefusal(absl::StrCat("a pbuffer of ", width, "x", height));
  if (made.config.samples > 1 && !pbuffer.has_samples) ++missing_["multisampling on this driver"];
  if (made.config.index_bits != 0) ++missing_["colour-index mode on a driver"];
  for (Handle* const surface : {&program_.draw, &program_.read}) {
    if (*surface && *surface == made.surface) *surface = pbuffer.surface;
  }
  made = {made.config, width, height, pbuffer.surface};
  if (!BindOwn(made)) return;
  gl_.glClearDepth(0);  // As the reference starts.
  gl_.glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
}

void Driver::DestroyDrawable(uint32_t drawable) {
  reference_.DestroyDrawable(drawable);
  drawables_.erase(drawable);
}

void Driver::MakeCurrent(const Binding& binding) {
  reference_.MakeCurrent(binding);
  binding_ = binding;
  program_ = {};
  if (binding.context == 0) return;
  program_.context = contexts_.at(binding.context);
  if (binding.draw != 0) {
    program_.draw = drawables_.at(binding.draw).surface;
    program_.read = binding.read != 0 ? drawables_.at(binding.read).surface : program_.draw;
  }
  BindProgram();  // At once, since a context's first drawable sets its viewport.
}

// A pbuffer has one colour buffer, so it cannot keep an earlier picture around a part.
void Driver::Swap(uint32_t drawable, const std::optional<raster::Rect>& part) {
  reference_.Swap(drawable, part);
  const Drawable& shown = drawables_.at(drawable);
  const raster::Rect whole = {0, 0, shown.width, shown.height};
  if (part && Intersect(*part, whole) != whole) ++missing_["partial swaps on a driver"];
}

bool Driver::Bind(const Current& wanted) {
  if (wanted != bound_ && refusal_.empty()) {
    // Another context may be about to use what this one has drawn.
    if (bound_.context) gl_.glFinish();
    if (!egl_->MakeCurrent(wanted.context, wanted.draw, wanted.read)) {
      NoteRefusal("a context on its drawables");
    }
    bound_ = wanted;
  }
  return refusal_.empty();
}

bool Driver::BindOwn(const Drawable& drawable) {
  return refusal_.empty() && Bind({own_context_, drawable.surface, drawable.surface});
}

void Driver::NoteRefusal(const std::string& what) {
  if (refusal_.empty()) refusal_ = "the driver refuses " + what + " (" + egl_->LastError() + ")";
}

bool Driver::Execute(const Call& call, uint64_t number) {
  gl::Context& context = *reference_.current();
  const uint64_t errors = context.error_count, later = context.later_count;
  if (!reference_.Execute(call, number) || !BindProgram()) return false;
  if (driver::EntryOf(call).route != driver::Route::kArrayDraw) {
    caller_.Pass(call);
  } else if (context.later_count != later) {
    ++missing_[std::string(Describe(call.id).name) + " with a later constant, on a driver"];
  } else if (context.error_count == errors && !driver::DrawFromArrays(gl_, context, call)) {
    ++missing_["draws of over 4 million vertices from arrays with holes, on a driver"];
  }
  if (UsesAccumulation(call)) Accumulate(call);
  return true;
}

void Driver::Accumulate(const Call& call) {
  const auto found = drawables_.find(binding_.draw);
  if (found == drawables_.end() || found->second.config.accum_bits == 0) return;
  const GLint list = GetInteger(gl_, GL_LIST_INDEX, -1);
  if (list > 0) ++missing_["the accumulation buffer in a display list, on a driver"];
  if (list != 0 || GetInteger(gl_, GL_DRAW_FRAMEBUFFER_BINDING) != 0) return;

  Drawable& drawable = found->second;
  const int width = drawable.width, height = drawable.height;
  const driver::AccumulationState state(gl_, width, height);
  if (!drawable.accumulation) drawable.accumulation.emplace(width, height);
  if (call.id == CallId::kGlClear) return drawable.accumulation->Clear(state);
  const auto operation = call.arguments[0].As<GLenum>();
  raster::Image colors = Read(binding_.draw);
  drawable.accumulation->Apply(operation, call.arguments[1].As<float>(), state, colors);
  if (operation != GL_RETURN || !BindOwn(drawable)) return;
  gl_.glWindowPos2i(0, 0);
  gl_.glDrawPixels(width, height, GL_RGBA, GL_UNSIGNED_BYTE, colors.words.data());
}

bool Driver::DefineGlyph(const Call& note) {
  if (!reference_.DefineGlyph(note) || !BindProgram()) return false;
  caller_.DefineGlyph(note);
  return true;
}

std::string Driver::PassedLimit() const {
  return refusal_.empty() ? reference_.PassedLimit() : refusal_;
}

raster::Image Driver::Read(uint32_t drawable) {
  const raster::Rect bounds = reference_.ShownSurface(drawable)->bounds();
  raster::Image image(bounds.x1, bounds.y1);
  bool is_opaque = true;
  if (drawable != 0) {
    const Drawable& shown = drawables_.at(drawable);
    is_opaque = shown.config.alpha_bits == 0;
    if (BindOwn(shown) && !ReadPbuffer(gl_, image)) ++missing_["reading this driver's pbuffers"];
  } else if (program_.context && BindProgram() &&
             GetInteger(gl_, GL_DRAW_FRAMEBUFFER_BINDING) != 0) {
    is_opaque = !ReadColors(gl_, image);
    if (is_opaque) ++missing_["reading this framebuffer object on a driver"];
  }
  if (is_opaque) {
    for (uint32_t& word : image.words) word |= raster::kAlphaBits;
  }
  return image;
}

std::shared_ptr<const raster::Picture> Driver::TakePicture(uint32_t drawable, bool with_image) {
  const raster::Image image = Read(drawable);
  const auto surface = raster::MakeSurface(image.width, image.height, 1, 0);
  hasher_.Write(surface, 0, 0, image);
  return hasher_.TakePicture(surface, with_image);
}

// The reference has named the calls that lack their memory. What else it lacks, the driver may
// have.
void Driver::AddMissing(Missing& missing) const {
  Missing own;
  reference_.AddMissing(own);
  std::erase_if(own, [](const auto& item) { return !item.first.starts_with("the memory of "); });
  own.insert(missing_.begin(), missing_.end());
  for (const auto& [name, count] : own) missing[name] += count;
}

}  // namespace gltape::player
