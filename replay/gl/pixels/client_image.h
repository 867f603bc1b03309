// Finding the bytes behind a call's pointer to pixels: in the program's memory, or in a pixel
// buffer object. Nothing else on the pixel side trusts a pointer or a size.
#pragma once

#include <cstddef>
#include <memory>
#include <string_view>

#include "replay/gl/arguments.h"
#include "replay/gl/pixels/pixel_layout.h"
#include "replay/gl/reply.h"

namespace gltape::gl {

// The pixels that a call passes in. While a list is open, it owns a copy of them.
struct SourceImage {
  enum class Problem : uint8_t { kNone, kBadBuffer, kNotRecorded, kTooLarge };

  // False, having raised or reported why, if the pixels cannot be read. A tape has none for a call
  // that the driver refused, so this comes after the checks of the arguments.
  bool Check(Context& gl, std::string_view call) const;

  PixelLayout layout;
  const std::byte* data = nullptr;  // Null, or with all of the layout's bytes.
  Problem problem = Problem::kNone;
  std::shared_ptr<const void> owner{};
};

SourceImage TakeImage(Context& gl, const PixelLayout& layout, Memory memory);

// Where a query writes an image. Null if it is empty, or having raised or reported why.
std::byte* ClaimImage(Context& gl, const PixelLayout& layout, Reply& reply, std::string_view call);

// As glPixelStore says.
PixelLayout UnpackLayout(const Context& gl, GLenum format, GLenum type, Extent size,
                         int dimensions = 2);
PixelLayout PackLayout(const Context& gl, GLenum format, GLenum type, Extent size,
                       int dimensions = 2);
// `count` values with no gaps, whatever glPixelStore says.
PixelLayout ArrayLayout(int count, GLenum type = GL_UNSIGNED_BYTE, GLenum format = GL_RED);

// Whether the limits allow working on an image of this size. If not, that has been reported.
bool SpendOnPixels(Context& gl, Extent size);
// The same, for work that needs a copy of the image.
bool AffordPixels(Context& gl, Extent size);

}  // namespace gltape::gl
