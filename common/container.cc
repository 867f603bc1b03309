#include "common/container.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <optional>

#include "common/wire_parser.h"

namespace gltape {
namespace {

// zstd skips a frame that starts with one of these, and then its size.
enum Magic : uint32_t { kPreamble = 0x184D2A50, kChunkHead = 0x184D2A51, kIndex = 0x184D2A52 };
constexpr size_t kFrameHead = 8;
constexpr size_t kFrameTail = 8;  // A checksum, and the size again.
constexpr size_t kMaxChunkHead = 256;
constexpr size_t kMaxIndexSize = kMaxChunks * 64;

constexpr std::string_view kSignature = "gltape\r\n";
constexpr size_t kPreambleSize = kFrameHead + kSignature.size() + 4;

enum ChunkField { kCompressedSize = 1, kSize, kCalls, kSwaps, kFlushes, kDefinitions, kOffset };
constexpr uint32_t kIndexChunk = 1;

std::string Word(uint32_t word) { return {reinterpret_cast<const char*>(&word), sizeof word}; }

uint32_t WordAt(std::string_view text, size_t offset) {
  return wire::Load<uint32_t>(&AsBytes(text)[offset]);
}

std::string Frame(Magic magic, const std::string& message) {
  const std::string size = Word(message.size() + kFrameTail);
  return Word(magic) + size + message + Word(XXH32(message.data(), message.size(), 0)) + size;
}

std::string EncodeChunk(const Chunk& chunk) {
  std::string message;
  wire::Appender sink{message};
  sink.Number(kCompressedSize, chunk.compressed_size);
  sink.Number(kSize, chunk.size);
  sink.Number(kCalls, chunk.holds.calls);
  sink.Number(kSwaps, chunk.holds.swaps);
  sink.Number(kFlushes, chunk.holds.flushes);
  sink.Number(kDefinitions, chunk.holds.definitions);
  return message;
}

std::optional<Chunk> ParseChunk(Bytes message) {
  uint64_t values[kOffset + 1] = {};
  wire::Parser parser(message);
  for (wire::Field field; parser.Next(field);) {
    if (field.number <= kOffset) values[field.number] = field.value;
  }
  if (!parser.ok()) return std::nullopt;
  const Tally holds{values[kCalls], values[kSwaps], values[kFlushes], values[kDefinitions]};
  return Chunk{values[kOffset], values[kCompressedSize], values[kSize], holds, {}};
}

// Keeps the sums far from overflow, and a chunk's memory within the limit.
bool IsWithinLimits(const Chunk& chunk) {
  constexpr uint64_t kMaxCalls = uint64_t{1} << 40;
  const Tally& holds = chunk.holds;
  return chunk.size <= kMaxChunkSize && chunk.compressed_size <= 2 * kMaxChunkSize &&
         holds.calls <= kMaxCalls &&
         std::max({holds.swaps, holds.flushes, holds.definitions}) <= chunk.size;
}

void AddChunk(Chunk chunk, Layout& layout) {
  chunk.before = layout.total;
  layout.total += chunk.holds;
  layout.chunks.push_back(chunk);
}

// The message in the frame that fills `size` bytes from `offset`, if it is intact.
std::optional<std::string> ReadFrame(const InputFile& file, Magic magic, uint64_t offset,
                                     uint64_t size) {
  if (size < kFrameHead + kFrameTail) return std::nullopt;
  const std::string frame = file.Read(offset, size);
  if (frame.size() != size) return std::nullopt;
  const std::string message = frame.substr(kFrameHead, size - kFrameHead - kFrameTail);
  return Frame(magic, message) == frame ? std::optional(message) : std::nullopt;
}

bool ReadIndex(const InputFile& file, Layout& layout) {
  const std::string tail = file.Read(file.size() - 4, 4);
  const uint64_t size = tail.size() == 4 ? kFrameHead + WordAt(tail, 0) : UINT64_MAX;
  if (size > std::min<uint64_t>(file.size(), kMaxIndexSize)) return false;
  const uint64_t start = file.size() - size;
  if (file.Read(start, 4) != Word(kIndex)) return false;
  const std::optional<std::string> message = ReadFrame(file, kIndex, start, size);
  if (!message) return false;
  Layout found = layout;
  uint64_t end = kPreambleSize;
  wire::Parser parser(AsBytes(*message));
  for (wire::Field field; parser.Next(field);) {
    if (!field.Is(kIndexChunk, wire::kDelimited)) continue;
    const std::optional<Chunk> chunk = ParseChunk(field.bytes);
    if (!chunk || !IsWithinLimits(*chunk) || found.chunks.size() == kMaxChunks) return false;
    if (chunk->offset != end + EncodeChunkHead(*chunk).size()) return false;
    end = chunk->offset + chunk->compressed_size;
    AddChunk(*chunk, found);
  }
  if (!parser.ok() || end != start) return false;
  layout = std::move(found);
  return true;
}

// Walks the heads of the chunks, for a tape with no usable index. Returns what stopped it, or null
// for the end of the file.
const char* WalkChunks(const InputFile& file, uint64_t& offset, Layout& layout) {
  for (;;) {
    const std::string head = file.Read(offset, kFrameHead);
    if (head.size() < kFrameHead) return nullptr;
    const uint32_t magic = WordAt(head, 0);
    const uint64_t size = kFrameHead + WordAt(head, 4);
    if (magic == kIndex) return offset + size > file.size() ? nullptr : "its index is corrupt";
    if (magic != kChunkHead || size > kMaxChunkHead) return "no chunk starts there";
    if (offset + size > file.size()) return nullptr;
    const std::optional<std::string> message = ReadFrame(file, kChunkHead, offset, size);
    std::optional<Chunk> chunk = message ? ParseChunk(AsBytes(*message)) : std::nullopt;
    if (!chunk) return "the head of a chunk is corrupt";
    if (!IsWithinLimits(*chunk)) return "a chunk is past the limit of about 1 GiB";
    if (layout.chunks.size() == kMaxChunks) return "it has more chunks than the limit";
    chunk->offset = offset + size;
    if (chunk->offset + chunk->compressed_size > file.size()) return nullptr;
    offset = chunk->offset + chunk->compressed_size;
    AddChunk(*chunk, layout);
  }
}

absl::StatusOr<uint32_t> ReadVersion(const InputFile& file) {
  const auto refuse = [&](const std::string& why) {
    return absl::InvalidArgumentError(file.path() + why);
  };
  const std::string found = file.Read(0, kPreambleSize);
  const std::string signature = EncodePreamble().substr(0, kPreambleSize - 4);
  if (found.empty()) return refuse(" is empty");
  if (!signature.starts_with(found.substr(0, signature.size()))) {
    const bool is_trace = file.path().ends_with(".trace");
    return refuse(is_trace ? " is not a tape; it looks like apitrace's" : " is not a tape");
  }
  if (found.size() < kPreambleSize) return refuse(" is cut off before its first call");
  const uint32_t version = WordAt(found, signature.size());
  if (version == 0) return Damaged(file, "at byte 16", "there is no format 0");
  if (version <= kFormatVersion) return version;
  return refuse(" needs a gltape that reads tape format " + std::to_string(version) +
                "; this one reads up to format " + std::to_string(kFormatVersion));
}

}  // namespace

Tally& Tally::operator+=(const Tally& other) {
  calls += other.calls;
  swaps += other.swaps;
  flushes += other.flushes;
  definitions += other.definitions;
  return *this;
}

std::string EncodePreamble() {
  return Word(kPreamble) + Word(kPreambleSize - kFrameHead) + std::string(kSignature) +
         Word(kFormatVersion);
}

std::string EncodeChunkHead(const Chunk& chunk) { return Frame(kChunkHead, EncodeChunk(chunk)); }

std::string EncodeIndex(std::span<const Chunk> chunks) {
  std::string index;
  for (const Chunk& chunk : chunks) {
    std::string message = EncodeChunk(chunk);
    wire::Appender{message}.Number(kOffset, chunk.offset);
    wire::Appender{index}.Delimited(kIndexChunk, message);
  }
  return Frame(kIndex, index);
}

absl::StatusOr<Layout> ReadLayout(const InputFile& file) {
  const absl::StatusOr<uint32_t> version = ReadVersion(file);
  if (!version.ok()) return version.status();
  Layout layout;
  layout.version = *version;
  if (ReadIndex(file, layout)) return layout;
  uint64_t offset = kPreambleSize;
  if (const char* what = WalkChunks(file, offset, layout)) {
    layout.damage = Damaged(
        file,
        "at byte " + std::to_string(offset) + ", after " + Counted(layout.total.calls, "call"),
        what);
  } else {
    layout.is_cut = true;
  }
  return layout;
}

absl::Status Damaged(const InputFile& file, std::string_view place, std::string_view what) {
  return absl::DataLossError(
      (file.path() + " is damaged ").append(place).append(": ").append(what));
}

}  // namespace gltape
