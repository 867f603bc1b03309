#include "tests/fuzz/fuzz_tape.h"

#include <sys/mman.h>

#include <vector>

#include "common/chunk_writer.h"
#include "common/write_all.h"

namespace gltape::testing {
namespace {

uint64_t CountCalls(Bytes run) {
  uint64_t calls = 0;
  wire::Parser parser(run);
  for (wire::Field field; parser.Next(field);) calls += field.number == wire::kTapeCall;
  return calls;
}

void WriteChunks(Bytes entries, int fd) {
  ChunkWriter out(fd);
  out.SetBacklog(1);
  std::vector<uint64_t> calls_by_id = {0};
  wire::Entry entry;
  while (const size_t size = wire::ParseEntry(entries, entry)) {
    out.entries() += AsText(entries.first(size));
    entries = entries.subspan(size);
    if (entry.kind >= wire::kFirstCallId) {
      out.tally().Count(RoleOf(entry));
      if (RoleOf(entry) == Role::kSwap) out.CloseChunk();
    } else if (entry.kind == wire::kCallRepeat) {
      out.tally().calls += entry.repeat < calls_by_id.size() ? calls_by_id[entry.repeat] : 0;
    } else if (entry.kind == wire::kCallRun || entry.kind == wire::kCallPayload) {
      calls_by_id.push_back(entry.kind == wire::kCallRun ? CountCalls(entry.body) : 0);
      out.tally().calls += calls_by_id.back();
      ++out.tally().definitions;
    }
  }
  out.CloseChunk();  // What is malformed comes last, so that all before it is played.
  out.entries() += AsText(entries);
  out.WriteIndex();
}

}  // namespace

std::unique_ptr<TapeReader> OpenFuzzedTape(Bytes input) {
  const Descriptor file(memfd_create("tape", MFD_CLOEXEC));
  if (AsText(input).starts_with(EncodePreamble().substr(0, kFrameHead))) {
    WriteAll(file.get(), AsText(input));
  } else {
    WriteChunks(input, file.get());
  }
  auto reader = TapeReader::Open("/proc/self/fd/" + std::to_string(file.get()));
  return reader.ok() ? *std::move(reader) : nullptr;
}

}  // namespace gltape::testing
