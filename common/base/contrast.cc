#include "common/base/contrast.h"

#include <algorithm>

#include "common/base/text.h"

namespace gltape {

std::pair<std::string, std::string> ShortenedApart(std::string_view a, std::string_view b,
                                                   size_t size) {
  const size_t common = std::ranges::mismatch(a, b).in1 - a.begin();
  if (a == b || std::max(a.size(), b.size()) <= size || common < size / 2) {
    return {Shortened(a, size), Shortened(b, size)};
  }
  // The opening stays, up to a call's or an array's first bracket. Then comes the item that
  // differs.
  const size_t bracket = a.substr(0, size / 4).find_first_of("({");
  const std::string head = std::string(a.substr(0, bracket + 1)) + "...";
  size_t start = a.substr(0, common).rfind(", ");
  if (start == a.npos || common - start > size / 4) start = common - size / 8;
  while ((a[start] & 0xc0) == 0x80) --start;  // Not inside a character.
  return {Shortened(head + std::string(a.substr(start)), size),
          Shortened(head + std::string(b.substr(start)), size)};
}

}  // namespace gltape
