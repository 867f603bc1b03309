// Using one of our pages in headless Chromium.
#pragma once

#include <string>

namespace gltape::testing {

// Loads the page with browser.js and then `script` added, which is a path from the top of the
// checkout. Returns a line `LABEL: VALUE` for each of the script's notes. `flags` are Chromium's.
std::string Browse(const std::string& page, const std::string& script,
                   const std::string& flags = "");

}  // namespace gltape::testing
