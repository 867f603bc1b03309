// The form in which a frame's details reach the page.
#pragma once

#include <map>
#include <string>

namespace gltape::inspect {

// Deflated, by name. CallLog, StateLog, TextureLog and PictureLog describe theirs.
using Streams = std::map<std::string, std::string>;

}  // namespace gltape::inspect
