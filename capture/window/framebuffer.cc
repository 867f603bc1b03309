#include "capture/window/framebuffer.h"

#include "capture/gl/inquiry.h"
#include "capture/loader/symbols.h"
#include "capture/transport/stream.h"

namespace gltape::capture {
namespace {

// Binds object 0 to a target while it lives.
class Unbound {
 public:
  using Bind = void(GLenum, GLuint);

  Unbound(Bind* (*find_bind)(), GLenum target, GLenum binding)
      : find_bind_(find_bind), target_(target), object_(GetInteger(binding)) {
    if (object_ != 0) find_bind_()(target_, 0);
  }
  Unbound(const Unbound&) = delete;
  Unbound& operator=(const Unbound&) = delete;
  ~Unbound() {
    if (object_ != 0) find_bind_()(target_, object_);
  }

 private:
  Bind* (*find_bind_)();  // Not looked up unless needed, since an old driver lacks it.
  GLenum target_;
  GLuint object_;
};

Unbound::Bind* BindFramebuffer() { return GLTAPE_DRIVER(glBindFramebuffer); }
Unbound::Bind* BindBuffer() { return GLTAPE_DRIVER(glBindBuffer); }

// The pixel transfer state that would change what is read, with its neutral values.
constexpr std::pair<GLenum, GLfloat> kNeutralTransfer[] = {
    {GL_MAP_COLOR, 0},  {GL_RED_SCALE, 1},   {GL_GREEN_SCALE, 1},
    {GL_BLUE_SCALE, 1}, {GL_ALPHA_SCALE, 1}, {GL_RED_BIAS, 0},
    {GL_GREEN_BIAS, 0}, {GL_BLUE_BIAS, 0},   {GL_ALPHA_BIAS, 0}};

// The program's attribute stacks may be full, so each value is saved by hand.
void ReadPlainly(Size size, void* pixels) {
  std::vector<std::pair<GLenum, GLint>> store;
  std::vector<std::pair<GLenum, GLfloat>> transfer;
  for (const GLenum pname :
       {GL_PACK_ROW_LENGTH, GL_PACK_SKIP_ROWS, GL_PACK_SKIP_PIXELS, GL_PACK_ALIGNMENT}) {
    store.emplace_back(pname, GetInteger(pname));
    GLTAPE_DRIVER(glPixelStorei)(pname, pname == GL_PACK_ALIGNMENT ? 1 : 0);
  }
  for (const auto& [pname, neutral] : kNeutralTransfer) {
    GLfloat value = neutral;
    if (CurrentContext()->has_fixed_function) GLTAPE_DRIVER(glGetFloatv)(pname, &value);
    if (value == neutral) continue;
    transfer.emplace_back(pname, value);
    GLTAPE_DRIVER(glPixelTransferf)(pname, neutral);
  }
  GLTAPE_DRIVER(glReadPixels)(0, 0, size.width, size.height, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
  for (const auto& [pname, value] : store) GLTAPE_DRIVER(glPixelStorei)(pname, value);
  for (const auto& [pname, value] : transfer) GLTAPE_DRIVER(glPixelTransferf)(pname, value);
}

}  // namespace

Config CurrentConfig() {
  const Inquiry inquiry;
  if (!inquiry.possible() || !CurrentContext()->has_fixed_function) return {};
  const Unbound framebuffer(BindFramebuffer, GL_DRAW_FRAMEBUFFER, GL_DRAW_FRAMEBUFFER_BINDING);
  return {GetInteger(GL_RED_BITS),         GetInteger(GL_GREEN_BITS),     GetInteger(GL_BLUE_BITS),
          GetInteger(GL_ALPHA_BITS),       GetInteger(GL_INDEX_BITS),     GetInteger(GL_DEPTH_BITS),
          GetInteger(GL_STENCIL_BITS),     GetInteger(GL_ACCUM_RED_BITS), GetInteger(GL_SAMPLES),
          GetInteger(GL_DOUBLEBUFFER) != 0};
}

void RecordSnapshot(const Canvas& canvas) {
  const Inquiry inquiry;
  if (!inquiry.possible()) return;
  // While a display list is open, the changes of state below would go into it.
  if (CurrentContext()->has_fixed_function && GetInteger(GL_LIST_INDEX) != 0) return;
  const Unbound framebuffer(BindFramebuffer, GL_READ_FRAMEBUFFER, GL_READ_FRAMEBUFFER_BINDING);
  const Unbound buffer(BindBuffer, GL_PIXEL_PACK_BUFFER, GL_PIXEL_PACK_BUFFER_BINDING);
  std::vector<std::byte>& pixels = CurrentContext()->scratch;
  pixels.assign(size_t{4} * canvas.size.width * canvas.size.height, std::byte{0});
  const GLenum read_buffer = GetInteger(GL_READ_BUFFER);
  GLTAPE_DRIVER(glReadBuffer)(canvas.double_buffered ? GL_BACK : GL_FRONT);
  ReadPlainly(canvas.size, pixels.data());
  GLTAPE_DRIVER(glReadBuffer)(read_buffer);
  Append(CallId::kNoteSnapshot, canvas.size.width, canvas.size.height,
         wire::Memory{pixels.data(), pixels.size()});
}

}  // namespace gltape::capture
