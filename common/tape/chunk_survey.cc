#include "common/tape/chunk_survey.h"

#include "common/tape/call_codec.h"

namespace gltape {
namespace {

// 0 unless they are all calls that a run may hold.
uint32_t CountRunCalls(Bytes entries) {
  uint32_t calls = 0;
  for (wire::Entry entry; !entries.empty(); ++calls) {
    const size_t size = wire::ParseEntry(entries, entry);
    if (size == 0 || !BelongsInRun(RoleOf(entry))) return 0;
    entries = entries.subspan(size);
  }
  return calls;
}

}  // namespace

std::optional<Definition> ParseDefinition(const wire::Entry& entry) {
  wire::Parser parser(entry.body);
  wire::Field id, data;
  if (!parser.Next(id) || !id.Is(wire::kDefinitionId, wire::kVarint)) return std::nullopt;
  if (entry.kind == wire::kCallPayload) {
    if (!parser.Next(data) || !data.Is(wire::kPayloadData, wire::kDelimited)) return std::nullopt;
    return Definition{id.value, data.bytes};
  }
  const uint32_t calls = parser.rest().size() <= kMaxRunSize ? CountRunCalls(parser.rest()) : 0;
  return calls != 0 ? std::optional(Definition{id.value, parser.rest(), calls}) : std::nullopt;
}

const char* SurveyChunk(const Chunk& head, LoadedChunk& chunk) {
  Tally found;
  wire::Entry entry;
  for (Bytes rest = chunk.entries; !rest.empty();) {
    const size_t size = wire::ParseEntry(rest, entry);
    if (size == 0) return "an entry is malformed";
    rest = rest.subspan(size);
    if (entry.kind >= wire::kFirstCallId) {
      found.Count(RoleOf(entry));
    } else if (entry.kind == wire::kCallPayload || entry.kind == wire::kCallRun) {
      const std::optional<Definition> definition = ParseDefinition(entry);
      if (!definition || definition->id != head.before.definitions + ++found.definitions) {
        return "a payload or a run is malformed";
      }
      if (found.definitions > kMaxChunkDefinitions) return "it has more definitions than the limit";
      chunk.definitions.push_back(*definition);
    }
  }
  found.calls = head.holds.calls;
  return found == head.holds ? nullptr : "it does not hold what its head says";
}

}  // namespace gltape
