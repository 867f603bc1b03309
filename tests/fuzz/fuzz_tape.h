// Makes a tape of a fuzzer's input.
#pragma once

#include <memory>

#include "common/tape/tape_reader.h"

namespace gltape::testing {

// An input that starts as a tape does is taken as it is. Any other is what `zstd -dc` would give:
// it gets a chunk a frame, with the right counts and checksums, so that mutations reach past them.
// Null if the reader refuses it.
std::unique_ptr<TapeReader> OpenFuzzedTape(Bytes input);

}  // namespace gltape::testing
