// Chooses and creates the file of this process's tape.
#pragma once

#include <string>

namespace gltape::capture {

// Creates GLTAPE_OUTPUT or, if that is taken, NAME.1.gltape, NAME.2.gltape and so on. Returns its
// locked descriptor, or -1 with errno set. Either way `path` is the name.
int CreateTapeFile(std::string& path);

}  // namespace gltape::capture
