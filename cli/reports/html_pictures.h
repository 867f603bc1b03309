// The pictures of the HTML report. They are whole without report.js, which makes them a viewer.
#pragma once

#include <string>

#include "proto/check.pb.h"

namespace gltape::cli {

// Before, after and their difference, with boxes around what changed and what is ignored.
std::string PicturesHtml(const report::Check::Case& result, const report::Check::Pictures& pictures,
                         bool is_open);

// The attribute by which report.js finds the pictures of a cause.
std::string PictureAttribute(double frame, uint32_t output);

}  // namespace gltape::cli
