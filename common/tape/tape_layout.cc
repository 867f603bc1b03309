#include "common/tape/tape_layout.h"

#include "common/tape/mishaps.h"
#include "common/tape/wire_parser.h"

namespace gltape {
namespace {

using enum Magic;

constexpr size_t kMaxChunkHead = 256;
constexpr size_t kMaxIndexSize = kMaxChunks * 64;

uint32_t WordAt(std::string_view text, size_t offset) {
  return wire::Load<uint32_t>(&AsBytes(text)[offset]);
}

// Keeps the sums far from overflow, and a chunk's memory within the limit.
bool IsWithinLimits(const Chunk& chunk) {
  constexpr uint64_t kMaxCalls = uint64_t{1} << 40;
  const Tally& holds = chunk.holds;
  return chunk.size <= kMaxChunkSize && chunk.compressed_size <= 2 * kMaxChunkSize &&
         holds.calls <= kMaxCalls &&
         std::max({holds.swaps, holds.flushes, holds.definitions}) <= chunk.size;
}

// The message in the frame that fills `size` bytes from `offset`, if it is intact.
std::optional<std::string> ReadFrame(const InputFile& file, Magic magic, uint64_t offset,
                                     uint64_t size) {
  if (size < kFrameHead + kFrameTail) return std::nullopt;
  const std::string frame = file.Read(offset, size);
  if (frame.size() != size) return std::nullopt;
  const std::string message = frame.substr(kFrameHead, size - kFrameHead - kFrameTail);
  return EncodeFrame(magic, message) == frame ? std::optional(message) : std::nullopt;
}

bool ReadIndex(const InputFile& file, TapeLayout& layout) {
  const std::string tail = file.Read(file.size() - 4, 4);
  const uint64_t size = tail.size() == 4 ? kFrameHead + WordAt(tail, 0) : UINT64_MAX;
  if (size > std::min<uint64_t>(file.size(), kMaxIndexSize)) return false;
  const uint64_t start = file.size() - size;
  const std::string magic = file.Read(start, 4);
  if (magic.size() != 4 || Magic{WordAt(magic, 0)} != kIndex) return false;
  const std::optional<std::string> message = ReadFrame(file, kIndex, start, size);
  if (!message) return false;
  TapeLayout found = layout;
  uint64_t end = kPreambleSize;
  wire::Parser parser(AsBytes(*message));
  for (wire::Field field; parser.Next(field);) {
    if (!field.Is(kIndexChunk, wire::kDelimited)) continue;
    const std::optional<Chunk> chunk = ParseChunk(field.bytes);
    if (!chunk || !IsWithinLimits(*chunk) || found.chunks.size() == kMaxChunks) return false;
    if (chunk->offset != end + EncodeChunkHead(*chunk).size()) return false;
    end = chunk->offset + chunk->compressed_size;
    found.Add(*chunk);
  }
  if (!parser.ok() || end != start) return false;
  layout = std::move(found);
  return true;
}

// Walks the heads of the chunks, for a tape with no usable index. Returns what stopped it, or null
// for the end of the file.
const char* WalkChunks(const InputFile& file, uint64_t& offset, TapeLayout& layout) {
  for (;;) {
    const std::string head = file.Read(offset, kFrameHead);
    if (head.size() < kFrameHead) return nullptr;
    const Magic magic{WordAt(head, 0)};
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
    if (chunk->offset + chunk->compressed_size > file.size()) {
      layout.torn = chunk;
      return nullptr;
    }
    offset = chunk->offset + chunk->compressed_size;
    layout.Add(*chunk);
  }
}

absl::StatusOr<uint32_t> ReadVersion(const InputFile& file) {
  const auto refuse = [&](const std::string& why) {
    return absl::InvalidArgumentError(file.path() + why);
  };
  const std::string found = file.Read(0, kPreambleSize);
  const std::string signature = EncodePreamble().substr(0, kPreambleSize - 4);
  if (!file.status().ok()) return file.status();
  if (found.empty()) return refuse(" is empty");
  if (!signature.starts_with(found.substr(0, signature.size()))) {
    if (absl::Status mishap = FindMishap(file); !mishap.ok()) return mishap;
    return NotATape(file);
  }
  if (found.size() < kPreambleSize) return refuse(" is cut off before its first call");
  const uint32_t version = WordAt(found, signature.size());
  if (version == 0) return Damaged(file, "at byte 16", "there is no format 0");
  if (version <= kFormatVersion) return version;
  return refuse(" needs a gltape that reads tape format " + std::to_string(version) +
                "; this one reads up to format " + std::to_string(kFormatVersion));
}

}  // namespace

void TapeLayout::Add(Chunk chunk) {
  chunk.before = total;
  total += chunk.holds;
  chunks.push_back(chunk);
}

absl::StatusOr<TapeLayout> ReadLayout(const InputFile& file) {
  const absl::StatusOr<uint32_t> version = ReadVersion(file);
  if (!version.ok()) return version.status();
  TapeLayout layout;
  layout.version = *version;
  if (ReadIndex(file, layout)) return layout;
  if (!file.status().ok()) return file.status();
  uint64_t offset = kPreambleSize;
  if (const char* what = WalkChunks(file, offset, layout)) {
    layout.damage = Damaged(
        file,
        "at byte " + std::to_string(offset) + ", after " + Counted(layout.total.calls, "call"),
        what);
  } else {
    layout.is_cut = true;
  }
  // A short tape that is only cut has one such pair by chance too often.
  if (absl::Status mishap = FindAddedReturns(file, layout.is_cut ? 2 : 1); !mishap.ok()) {
    return mishap;
  }
  return layout;
}

absl::Status Damaged(const InputFile& file, std::string_view place, std::string_view what) {
  return absl::DataLossError(
      (file.path() + " is damaged ").append(place).append(": ").append(what));
}

}  // namespace gltape
