// A file that is written first and named afterwards. Apart from files.h, so that the interposer can
// use it without Abseil.
#pragma once

#include <string>

namespace gltape {

// Opens a new file in the folder of `target`, or returns -1 with errno set. Where the file system
// allows, it has no name, and so goes with its process however that ends. Elsewhere `name` is set
// to TARGET.partN, which the caller removes unless it publishes the file.
int CreateDraft(const std::string& target, std::string& name);

// Puts the draft in the place of `target`, in one step. False, with errno set, if it cannot.
bool PublishDraft(int fd, const std::string& name, const std::string& target);

// A path that opens the file of one of our descriptors, even if that has no name.
std::string PathOfDescriptor(int fd);

}  // namespace gltape
