// Starts the writer process so that the program cannot notice it.
#pragma once

namespace gltape::capture {

// Runs the shared library `library` on the memory and the tape, in a session of its own, with all
// signals blocked and none of the program's descriptors. It is nobody's child here: wait() does not
// see it, and no SIGCHLD comes. Returns true once it has attached the memory.
bool SpawnWriter(const char* library, int memory_id, int tape_fd, int news_fd, int old_tape_fd);

}  // namespace gltape::capture
