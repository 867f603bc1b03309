// An X server for one case, so that no other window covers its own.
#pragma once

#include <string>

#include "absl/status/status.h"

namespace gltape::cli {

// What a program can learn of a screen. The defaults are xvfb-run's.
struct ScreenLayout {
  // That of DISPLAY, if it answers.
  static ScreenLayout OfUser();

  int width = 1280, height = 1024, depth = 24, dots_per_inch = 100;
  std::string resources;  // As xrdb sets them. Toolkits scale by Xft.dpi.
};

bool HasXvfb();

// Starts Xvfb as a child, which the caller ends, and makes it the display of this process's
// environment. Only this user can connect. `folder` is private, and ends in a slash.
absl::Status StartXServer(const ScreenLayout& screen, const std::string& folder);

}  // namespace gltape::cli
