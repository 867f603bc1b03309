// What our HTML pages have in common. Each is one file, which may load nothing.
#pragma once

#include <string>
#include <string_view>

namespace gltape::cli {

// Up to the start of the body. `title` is untrusted, and `style` follows page.css.
std::string PageStart(std::string_view title, std::string_view style);
// `script` follows dom.js and lens.js, in one module.
std::string PageEnd(std::string_view script);

// For the `src` of an image.
std::string PngAddress(std::string_view png);

// Whether a file that begins with these bytes is such a page.
bool IsOurPage(std::string_view start);

}  // namespace gltape::cli
