// Text from a tape or a command line, made safe to show.
#pragma once

#include <string>
#include <string_view>

#include "common/base/bytes.h"

namespace gltape {

inline std::string_view AsText(Bytes bytes) {
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}
inline Bytes AsBytes(std::string_view text) { return std::as_bytes(std::span(text)); }

// Valid UTF-8 on one line: control characters and stray bytes become \xNN.
std::string Printable(std::string_view text);

// At most `size` bytes, which is 4 or more. What is cut off gives way to "...".
std::string Shortened(std::string_view text, size_t size);

// "4,211".
std::string WithCommas(uint64_t number);

// "1 frame", "2 frames".
std::string Counted(uint64_t count, std::string_view noun);

}  // namespace gltape
