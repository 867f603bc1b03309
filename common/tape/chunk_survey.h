// Checks the entries of a chunk that has been decompressed, and finds its definitions.
#pragma once

#include <optional>

#include "common/tape/chunk_store.h"

namespace gltape {

// For a payload or a run. Nothing if it is malformed.
std::optional<Definition> ParseDefinition(const wire::Entry& entry);

// Lists the definitions in `chunk`, and holds it against its head. Returns what is wrong, or null.
const char* SurveyChunk(const Chunk& head, LoadedChunk& chunk);

}  // namespace gltape
