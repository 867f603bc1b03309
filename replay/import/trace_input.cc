#include "replay/import/trace_input.h"

namespace gltape::apitrace {

TraceInput::TraceInput(const InputFile& file, const Limits& limits)
    : stream_(TraceStream::Open(file)),
      allowance_(limits.free_expansion + limits.expansion_ratio * file.size()) {}

uint64_t TraceInput::Uint() {
  uint64_t value = 0;
  for (int shift = 0; shift < 64; shift += 7) {
    const uint8_t byte = Byte();
    value |= uint64_t{byte & 0x7fU} << shift;
    if (byte < 0x80) return value;
  }
  RefuseDamage("a number has more than 64 bits");
}

uint64_t TraceInput::Fixed(int size) {
  uint64_t value = 0;
  for (int i = 0; i < size; ++i) value |= uint64_t{Byte()} << 8 * i;
  return value;
}

void TraceInput::Take(uint64_t size, std::string* out) {
  while (size != 0) {
    if (AtEnd()) throw CutShort();
    const std::string_view part = rest_.substr(0, size);
    if (out != nullptr) *out += part;
    rest_.remove_prefix(part.size());
    size -= part.size();
  }
}

bool TraceInput::Refill() {
  rest_ = stream_->Next();
  if (rest_.empty() && stream_->state() == TraceStream::State::kDamaged) {
    RefuseDamage("it does not decompress");
  }
  CheckLimit(rest_.size() <= allowance_, "how far a file may decompress");
  allowance_ -= rest_.size();
  return !rest_.empty();
}

}  // namespace gltape::apitrace
