#include "common/tape/wire_parser.h"

namespace gltape::wire {

size_t ParseAnyEntry(Bytes bytes, Entry& entry) {
  Parser tape(bytes);
  Field field;
  if (!tape.Next(field) || field.type != kDelimited) return 0;
  const size_t size = bytes.size() - tape.rest().size();
  entry = {.body = field.bytes};
  if (field.number != kTapeCall) return field.number == kTapeHeader ? size : 0;
  Parser call(field.bytes);
  while (call.Next(field)) {
    if (field.Is(kCallUnfinished, kVarint)) {
      entry.unfinished = field.value != 0;
      continue;
    }
    const Type type = field.number == kCallRepeat ? kVarint : kDelimited;
    if (entry.kind != 0 || field.type != type || field.number == kCallUnfinished) return 0;
    entry.kind = field.number;
    entry.body = field.bytes;
    entry.repeat = field.value;
  }
  return call.ok() && entry.kind != 0 ? size : 0;
}

std::optional<MemoryMessage> ParseMemory(Bytes message) {
  MemoryMessage memory;
  Parser parser(message);
  for (Field field; parser.Next(field);) {
    if (field.Is(kMemoryData, kDelimited)) memory.data = field.bytes;
    if (field.Is(kMemoryPayload, kVarint)) memory.payload = field.value;
    if (field.Is(kMemoryAddress, kFixed64)) memory.address = field.value;
  }
  return parser.ok() ? std::optional(memory) : std::nullopt;
}

void AppendEntry(CallId id, std::string_view fields, bool unfinished, std::string& out) {
  const auto number = static_cast<uint32_t>(id);
  Appender sink{out};
  PutLength(sink, kTapeCall, DelimitedSize(number, fields.size()) + (unfinished ? 2 : 0));
  if (unfinished) sink.Number(kCallUnfinished, 1);
  sink.Delimited(number, fields);
}

}  // namespace gltape::wire
