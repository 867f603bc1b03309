#include "common/tape/chunk_store.h"

#include <zstd.h>

#include <algorithm>

#include "common/tape/call_codec.h"
#include "common/tape/chunk_survey.h"

namespace gltape {
namespace {

constexpr size_t kRecentChunks = 3;
constexpr size_t kRecentBytes = size_t{20} << 20;
constexpr size_t kFetchedBytes = size_t{32} << 20;
// Most payloads of this size are textures that are used once, so one is kept only on its second
// use.
constexpr size_t kLargePayload = size_t{4} << 20;
// A tape could make each tiny reference cost a whole chunk. Our writer stays far below this.
constexpr uint64_t kFirstCredit = 4 * uint64_t{kMaxChunkSize};
constexpr uint64_t kCreditPerFetchedByte = 256;

// What zstd makes of the blocks before the cut, or nothing if it finds fault with them.
LoadedChunk DecompressStart(const InputFile& file, const Chunk& torn) {
  const std::string stored = file.Read(torn.offset, file.size() - torn.offset);
  const std::shared_ptr<std::byte[]> memory(new std::byte[torn.size]);
  const std::unique_ptr<ZSTD_DCtx, size_t (*)(ZSTD_DCtx*)> zstd(ZSTD_createDCtx(), ZSTD_freeDCtx);
  ZSTD_inBuffer in = {stored.data(), stored.size(), 0};
  ZSTD_outBuffer out = {memory.get(), torn.size, 0};
  if (ZSTD_isError(ZSTD_decompressStream(zstd.get(), &out, &in)) != 0) return {};
  return {0, memory, {memory.get(), out.pos}, {}};
}

}  // namespace

ChunkStore::ChunkStore(InputFile file, TapeLayout layout)
    : file_(std::move(file)),
      layout_(std::move(layout)),
      fetched_(kFetchedBytes),
      credit_(kFirstCredit) {
  if (layout_.torn) Salvage(*layout_.torn);
}

void ChunkStore::Salvage(Chunk torn) {
  LoadedChunk loaded = DecompressStart(file_, torn);
  torn.before = layout_.total;
  torn.size = 0;
  std::vector<uint32_t> run_calls;  // Of its own definitions.
  const auto calls_of = [&](uint64_t id) -> uint32_t {
    const uint64_t own = id - torn.before.definitions - 1;
    if (own < run_calls.size()) return run_calls[own];
    if (id == 0 || id > torn.before.definitions) return 0;
    const absl::StatusOr<Held> held = Fetch(id);
    return held.ok() ? held->definition.calls : 0;
  };
  Tally holds;
  wire::Entry entry;
  for (size_t at = 0, size = 0;
       (size = wire::ParseEntry(loaded.entries.subspan(at), entry)) != 0;) {
    at += size;
    if (entry.kind == wire::kCallPayload || entry.kind == wire::kCallRun) {
      holds.calls += run_calls.emplace_back(ParseDefinition(entry).value_or(Definition{}).calls);
      ++holds.definitions;
    } else if (entry.kind == wire::kCallRepeat) {
      const uint32_t calls = calls_of(entry.repeat);
      if (calls == 0) break;
      holds.calls += calls;
    } else if (entry.kind >= wire::kFirstCallId) {
      const Role role = RoleOf(entry);
      holds.Count(role);
      if (role != Role::kSwap && role != Role::kFlush) continue;
      torn.size = at;
      torn.holds = holds;
    }
  }
  loaded.number = layout_.chunks.size();
  loaded.entries = loaded.entries.first(torn.size);
  if (torn.size == 0 || SurveyChunk(torn, loaded) != nullptr) return;
  salvaged_ = std::make_shared<const LoadedChunk>(std::move(loaded));
  layout_.Add(torn);
}

ChunkStore::Loaded ChunkStore::Load(size_t number) {
  const auto found = std::ranges::find(recent_, number, &LoadedChunk::number);
  if (found != recent_.end()) {
    std::rotate(recent_.begin(), found, found + 1);
    return recent_.front();
  }
  size_t kept = 0, bytes = layout_.chunks[number].size;
  // The newest stays whatever its size: it may be the payload of the call that comes next.
  for (; kept < std::min(recent_.size(), kRecentChunks - 1); ++kept) {
    bytes += recent_[kept]->entries.size();
    if (kept > 0 && bytes > kRecentBytes) break;
  }
  recent_.resize(kept);
  Loaded chunk = ahead_.valid() && ahead_number_ == number ? ahead_.get() : Decompress(number);
  decompressed_ += layout_.chunks[number].size;
  if (chunk.ok() && !(*chunk)->definitions.empty()) recent_.insert(recent_.begin(), *chunk);
  return chunk;
}

void ChunkStore::LoadAhead(size_t number) {
  if (number >= layout_.chunks.size() || layout_.chunks[number].size > kRecentBytes / 2) return;
  if (recent_.size() == kRecentChunks) recent_.pop_back();  // It takes the oldest one's room.
  ahead_number_ = number;
  ahead_ = std::async(&ChunkStore::Decompress, this, number);
}

ChunkStore::Loaded ChunkStore::Decompress(size_t number) const {
  if (salvaged_ && salvaged_->number == number) return salvaged_;
  const Chunk& chunk = layout_.chunks[number];
  const std::string head = EncodeChunkHead(chunk);
  const std::string stored =
      file_.Read(chunk.offset - head.size(), head.size() + chunk.compressed_size);
  if (!stored.starts_with(head)) return DamagedChunk(number, "its head is corrupt");
  const std::string_view frame = AsText(AsBytes(stored).subspan(head.size()));
  constexpr size_t kDescriptor = 4;  // RFC 8878, section 3.1.1.1.1.
  constexpr char kHasChecksum = 4;
  if (ZSTD_getFrameContentSize(frame.data(), frame.size()) != chunk.size ||
      (frame[kDescriptor] & kHasChecksum) == 0) {
    return DamagedChunk(number, "its zstd header is corrupt");
  }
  const std::shared_ptr<std::byte[]> memory(new std::byte[chunk.size]);
  const size_t size = ZSTD_decompress(memory.get(), chunk.size, frame.data(), frame.size());
  if (size != chunk.size) return DamagedChunk(number, "its data are corrupt");
  LoadedChunk loaded{number, memory, {memory.get(), size}, {}};
  if (const char* what = SurveyChunk(chunk, loaded)) return DamagedChunk(number, what);
  return std::make_shared<const LoadedChunk>(std::move(loaded));
}

absl::StatusOr<ChunkStore::Held> ChunkStore::Fetch(uint64_t id) {
  const Held* const known = fetched_.Find(id);
  if (known != nullptr && known->memory) return *known;
  const bool is_first_use = known == nullptr;
  const auto home = std::ranges::partition_point(layout_.chunks, [id](const Chunk& chunk) {
    return chunk.before.definitions + chunk.holds.definitions < id;
  });
  const size_t number = home - layout_.chunks.begin();
  const uint64_t before = decompressed_;
  const Loaded chunk = Load(number);
  if (!chunk.ok()) return chunk.status();
  Held held{(*chunk)->definitions[id - home->before.definitions - 1], (*chunk)->memory};
  const size_t size = held.definition.bytes.size();
  credit_ += kCreditPerFetchedByte * size;
  if (decompressed_ - before > credit_) {
    return DamagedChunk(number, "references to it are past the limit on work");
  }
  credit_ -= decompressed_ - before;
  if (size >= kLargePayload) {
    std::erase(recent_, *chunk);
    if (is_first_use) {
      fetched_.Insert(id, {}, 0);
      return held;
    }
  }
  if (size > home->size / 2) return fetched_.Insert(id, held, home->size);
  const std::shared_ptr<std::byte[]> copy(new std::byte[size]);
  std::ranges::copy(held.definition.bytes, copy.get());
  held.definition.bytes = {copy.get(), size};
  held.memory = copy;
  return fetched_.Insert(id, held, size);
}

absl::Status ChunkStore::DamagedChunk(size_t number, std::string_view what) const {
  const Chunk& chunk = layout_.chunks[number];
  const uint64_t frame = layout_.total.swaps != 0 ? chunk.before.swaps : chunk.before.flushes;
  return Damaged(file_,
                 "in the chunk at byte " + std::to_string(chunk.offset) +
                     ", which starts at frame " + std::to_string(frame) + ", call " +
                     std::to_string(chunk.before.calls),
                 what);
}

}  // namespace gltape
