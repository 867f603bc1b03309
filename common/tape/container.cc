#include "common/tape/container.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <optional>

#include "common/tape/wire_parser.h"

namespace gltape {
namespace {

enum ChunkField { kCompressedSize = 1, kSize, kCalls, kSwaps, kFlushes, kDefinitions, kOffset };

std::string Word(uint32_t word) { return {reinterpret_cast<const char*>(&word), sizeof word}; }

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

}  // namespace

Tally& Tally::operator+=(const Tally& other) {
  calls += other.calls;
  swaps += other.swaps;
  flushes += other.flushes;
  definitions += other.definitions;
  return *this;
}

std::string EncodePreamble() {
  return Word(static_cast<uint32_t>(Magic::kPreamble)) + Word(kPreambleSize - kFrameHead) +
         std::string(kSignature) + Word(kFormatVersion);
}

std::string EncodeFrame(Magic magic, const std::string& message) {
  const std::string size = Word(message.size() + kFrameTail);
  return Word(static_cast<uint32_t>(magic)) + size + message +
         Word(XXH32(message.data(), message.size(), 0)) + size;
}

std::string EncodeChunkHead(const Chunk& chunk) {
  return EncodeFrame(Magic::kChunkHead, EncodeChunk(chunk));
}

std::string EncodeIndex(std::span<const Chunk> chunks) {
  std::string index;
  for (const Chunk& chunk : chunks) {
    std::string message = EncodeChunk(chunk);
    wire::Appender{message}.Number(kOffset, chunk.offset);
    wire::Appender{index}.Delimited(kIndexChunk, message);
  }
  return EncodeFrame(Magic::kIndex, index);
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

}  // namespace gltape
