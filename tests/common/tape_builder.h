// Writes a tape call by call, as a program would make them.
#pragma once

#include <GL/gl.h>
#include <GL/glext.h>
#include <fcntl.h>

#include <fstream>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

#include "common/base/files.h"
#include "common/tape/tape_reader.h"
#include "common/tape/tape_writer.h"
#include "common/tape/wire.h"
#include "tests/support/programs.h"

namespace gltape::testing {

using enum CallId;

// As arguments of Encoded and Add, these stand for an array and for memory.
template <typename T>
using Values = std::vector<T>;
using Floats = Values<GLfloat>;
using Ints = Values<GLint>;
using Data = std::string;

template <typename T>
T ToField(const T& value) {
  return value;
}
template <typename T>
wire::Array<T> ToField(const Values<T>& values) {
  return {values.data(), values.size()};
}
inline wire::Memory ToField(const Data& data) { return {data.data(), data.size()}; }

template <typename... Arguments>
std::string Encoded(CallId id, const Arguments&... arguments) {
  std::string bytes(wire::Size(id, ToField(arguments)...), '\0');
  wire::Encode(reinterpret_cast<std::byte*>(bytes.data()), id, ToField(arguments)...);
  return bytes;
}

inline std::string ReadWholeFile(const std::string& path) {
  return (std::ostringstream() << std::ifstream(path, std::ios::binary).rdbuf()).str();
}

inline std::unique_ptr<TapeReader> OpenTape(const std::string& path) {
  absl::StatusOr<std::unique_ptr<TapeReader>> reader = TapeReader::Open(path);
  if (!reader.ok()) throw std::runtime_error(reader.status().ToString());
  return *std::move(reader);
}

class TapeBuilder {
 public:
  explicit TapeBuilder(std::string_view program = "test")
      : fd_(open(path().c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0600)),
        writer_(fd_.get(), {std::string(program)}) {}

  template <typename... Arguments>
  void Add(CallId id, const Arguments&... arguments) {
    writer_.Append(AsBytes(Encoded(id, arguments...)));
  }

  void AddDrawable(GLuint drawable, int width, int height, int index_bits = 0) {
    const int bits = index_bits == 0 ? 8 : 0;
    Add(kNoteDrawable, drawable, width, height, bits, bits, bits, bits, index_bits, 24, 8, 0, 0, 1);
  }

  // Context 1, current on drawable 1.
  void OpenWindow(int width = 16, int height = 16) {
    Add(kGlXCreateContext, 1, 0);
    AddDrawable(1, width, height);
    Add(kGlXMakeCurrent, 1, 1, 1);
  }

  void Clear(float red, float green, float blue) {
    Add(kGlClearColor, red, green, blue, 1.0f);
    Add(kGlClear, GL_COLOR_BUFFER_BIT);
  }

  // It fills the viewport's height, from `left` to its right edge.
  void Quad(float left = -1) {
    Add(kGlBegin, GL_QUADS);
    for (const auto& [x, y] : {std::pair(left, -1.0f), {1, -1}, {1, 1}, {left, 1}}) {
      Add(kGlVertex3f, x, y, 0.0f);
    }
    Add(kGlEnd);
  }

  void Swap(GLuint drawable = 1) { Add(kGlXSwapBuffers, drawable); }

  // Returns the path.
  std::string Finish() {
    writer_.Finish();
    return path();
  }

  // Writes another file beside the tape, and returns its path.
  std::string Beside(const std::string& name, const std::string& bytes) const {
    std::ofstream(folder_ / name, std::ios::binary) << bytes;
    return folder_ / name;
  }

  std::string path() const { return folder_ / "test.gltape"; }
  const ScratchFolder& folder() const { return folder_; }
  TapeWriter& writer() { return writer_; }

 private:
  ScratchFolder folder_;
  Descriptor fd_;
  TapeWriter writer_;
};

}  // namespace gltape::testing
