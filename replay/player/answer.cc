#include "replay/player/answer.h"

#include <algorithm>

namespace gltape::player {
namespace {

// Room for any query, even where the driver answered less: a 30 by 30 map of four doubles.
constexpr size_t kLargestArray = sizeof(double) * 30 * 30 * 4;

}  // namespace

std::optional<size_t> OutputIndex(const CallInfo& info) {
  const auto output = std::ranges::find_if(info.parameters, &Parameter::is_output);
  if (output == info.parameters.end()) return std::nullopt;
  return output - info.parameters.begin();
}

template <typename T>
gl::Reply& Answer::OpenAs(size_t size, uint64_t address) {
  storage_.resize(std::max(storage_.size(), size / sizeof(uint64_t) + 1));
  size_ = size;
  element_size_ = sizeof(T);
  return reply_.emplace(reinterpret_cast<T*>(storage_.data()), size / sizeof(T), address);
}

gl::Reply& Answer::Open(const Call& call) {
  const CallInfo& info = Describe(call.id);
  const size_t index = OutputIndex(info).value_or(0);
  const Value& recorded = call.arguments[index];
  if (info.parameters[index].kind == ParameterKind::kMemory) {
    gl::Reply& reply = OpenAs<GLubyte>(recorded.memory.size(), recorded.bits);
    std::ranges::copy(recorded.memory, reinterpret_cast<std::byte*>(storage_.data()));
    return reply;
  }
  const size_t size = std::max(recorded.memory.size(), kLargestArray);
  switch (info.parameters[index].scalar) {
    case Scalar::kUint16: return OpenAs<GLushort>(size, recorded.bits);
    case Scalar::kInt32: return OpenAs<GLint>(size, recorded.bits);
    case Scalar::kUint32: return OpenAs<GLuint>(size, recorded.bits);
    case Scalar::kFloat: return OpenAs<GLfloat>(size, recorded.bits);
    case Scalar::kDouble: return OpenAs<GLdouble>(size, recorded.bits);
    case Scalar::kAddress: return OpenAs<gl::Address>(size, recorded.bits);
    default: return OpenAs<GLboolean>(size, recorded.bits);
  }
}

Value Answer::output() const {
  const size_t size = reply_ ? std::min(reply_->count() * element_size_, size_) : 0;
  return {.memory = std::as_bytes(std::span(storage_)).first(size)};
}

}  // namespace gltape::player
