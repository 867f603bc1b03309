#include "tests/fuzz/fuzz_tape.h"

#include <sys/mman.h>
#include <zstd.h>

#include <utility>
#include <vector>

#include "common/base/write_all.h"
#include "common/tape/container.h"

namespace gltape::testing {
namespace {

uint64_t CountCalls(Bytes run) {
  uint64_t calls = 0;
  wire::Parser parser(run);
  for (wire::Field field; parser.Next(field);) calls += field.number == wire::kTapeCall;
  return calls;
}

// ChunkWriter's threads and large buffers would take most of a fuzzer's time.
class SmallTape {
 public:
  void AddChunk(Bytes entries, const Tally& holds) {
    if (entries.empty()) return;
    static ZSTD_CCtx* const zstd = ZSTD_createCCtx();
    ZSTD_CCtx_setParameter(zstd, ZSTD_c_checksumFlag, 1);
    ZSTD_CCtx_setParameter(zstd, ZSTD_c_compressionLevel, ZSTD_minCLevel());
    std::string frame(ZSTD_compressBound(entries.size()), 0);
    frame.resize(ZSTD_compress2(zstd, frame.data(), frame.size(), entries.data(), entries.size()));
    Chunk& chunk = chunks_.emplace_back(Chunk{0, frame.size(), entries.size(), holds, {}});
    bytes_ += EncodeChunkHead(chunk);
    chunk.offset = bytes_.size();
    bytes_ += frame;
  }

  std::string Finish() const { return bytes_ + EncodeIndex(chunks_); }

 private:
  std::string bytes_ = EncodePreamble();
  std::vector<Chunk> chunks_;
};

// A chunk to a frame.
std::string InContainer(Bytes entries) {
  SmallTape tape;
  Tally holds;
  std::vector<uint64_t> calls_by_id = {0};
  size_t start = 0, end = 0;
  wire::Entry entry;
  while (const size_t size = wire::ParseEntry(entries.subspan(end), entry)) {
    end += size;
    if (entry.kind >= wire::kFirstCallId) {
      holds.Count(RoleOf(entry));
      if (RoleOf(entry) != Role::kSwap) continue;
      tape.AddChunk(entries.subspan(start, end - start), std::exchange(holds, {}));
      start = end;
    } else if (entry.kind == wire::kCallRepeat) {
      holds.calls += entry.repeat < calls_by_id.size() ? calls_by_id[entry.repeat] : 0;
    } else if (entry.kind == wire::kCallRun || entry.kind == wire::kCallPayload) {
      calls_by_id.push_back(entry.kind == wire::kCallRun ? CountCalls(entry.body) : 0);
      holds.calls += calls_by_id.back();
      ++holds.definitions;
    }
  }
  tape.AddChunk(entries.subspan(start, end - start), holds);
  tape.AddChunk(entries.subspan(end), {});  // What is malformed comes last, so the rest is played.
  return tape.Finish();
}

}  // namespace

std::unique_ptr<TapeReader> OpenFuzzedTape(Bytes input) {
  const Descriptor file(memfd_create("tape", MFD_CLOEXEC));
  if (AsText(input).starts_with(EncodePreamble().substr(0, kFrameHead))) {
    WriteAll(file.get(), AsText(input));
  } else {
    WriteAll(file.get(), InContainer(input));
  }
  auto reader = TapeReader::Open("/proc/self/fd/" + std::to_string(file.get()));
  return reader.ok() ? *std::move(reader) : nullptr;
}

}  // namespace gltape::testing
