#include "tests/gl/fixture.h"

#include "replay/gl/framebuffer/selected_buffers.h"

namespace gltape::gl {

TestContext::TestContext(const TestOptions& options)
    : system(options.device, options.limits),
      window(std::make_shared<Drawable>(options.config, kSize, kSize)) {
  gl.client.is_live = true;
  AttachDrawables(gl, window, window);
}

std::vector<std::string> TestContext::Shortfalls() const {
  std::vector<std::string> names;
  for (const auto& [shortfall, count] : system.shortfalls()) names.push_back(shortfall.second);
  return names;
}

void TestContext::Draw(GLenum mode, const Floats& xy) {
  api::Begin(gl, mode);
  for (size_t i = 0; i < xy.size(); i += 2) api::Vertex2f(gl, xy[i], xy[i + 1]);
  api::End(gl);
}

Floats TestContext::FeedBack(GLenum type, const std::function<void()>& draw) {
  Floats records(4096);
  api::FeedbackBuffer(gl, std::ssize(records), type, AddressOf(records));
  api::RenderMode(gl, GL_FEEDBACK);
  draw();
  records.resize(api::RenderMode(gl, GL_RENDER));
  return records;
}

void TestContext::UseWindowCoordinates() {
  api::MatrixMode(gl, GL_PROJECTION);
  api::Ortho(gl, 0, kSize, 0, kSize, -1, 1);
  api::MatrixMode(gl, GL_MODELVIEW);
}

std::vector<uint32_t> TestContext::Pixels() {
  const Drawable::SurfacePtr& surface = window->back() ? window->back() : window->front();
  return system.device().Read(surface, {0, 0, kSize, kSize}).words;
}

}  // namespace gltape::gl
