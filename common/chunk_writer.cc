#include "common/chunk_writer.h"

#include <unistd.h>
#include <zstd.h>

#include "common/format.h"
#include "common/write_all.h"

namespace gltape {

ChunkWriter::ChunkWriter(int fd) : fd_(fd), zstd_(ZSTD_createCCtx(), ZSTD_freeCCtx) {
  ZSTD_CCtx_setParameter(zstd_.get(), ZSTD_c_checksumFlag, 1);
  ZSTD_CCtx_setParameter(zstd_.get(), ZSTD_c_windowLog, std::bit_width(kChunkTarget));
  entries_.reserve(2 * kChunkTarget);
  Write(EncodePreamble());
}

// A recorder must not take its program's processor: the level is the best that costs about a tenth
// of the time in which the chunk filled.
int ChunkWriter::ChooseLevel() const {
  constexpr int kUnhurried = 9, kFastest = -2;
  constexpr struct {
    double megabytes_a_second;
    int level;
  } kLevels[] = {{6, kUnhurried}, {15, 6}, {60, 3}};
  if (!backlog_) return kUnhurried;
  if (*backlog_ > 0.5) return kFastest;
  const double microseconds =
      std::chrono::duration<double, std::micro>(Clock::now() - opened_).count();
  for (const auto& [rate, level] : kLevels) {
    if (static_cast<double>(entries_.size()) < rate * microseconds) return level;
  }
  return 1;
}

void ChunkWriter::CloseChunk() {
  if (!error_ && !entries_.empty()) {
    const int level = ChooseLevel();
    opened_ = Clock::now();
    // Where the disk has no room for the chunk, it may have for the first of its frames.
    bool written = WriteChunk({entries_.size(), tally_}, level);
    for (size_t frames = frame_ends_.size(); !written && frames > 0; frames /= 2) {
      written = WriteChunk(frame_ends_[frames - 1], level);
    }
  }
  entries_.clear();
  if (entries_.capacity() > 4 * kChunkTarget) entries_.shrink_to_fit();
  tally_ = {};
  frame_ends_.clear();
}

void ChunkWriter::WriteIndex() {
  CloseChunk();
  if (!error_) Write(EncodeIndex(chunks_));
}

bool ChunkWriter::WriteChunk(const Prefix& prefix, int level) {
  if (chunks_.size() == kMaxChunks) {
    Fail(std::errc::file_too_large);
    return false;
  }
  const size_t room = ZSTD_compressBound(prefix.size);
  const auto frame = std::make_unique_for_overwrite<char[]>(room);
  ZSTD_CCtx_setParameter(zstd_.get(), ZSTD_c_compressionLevel, level);
  const size_t size = ZSTD_compress2(zstd_.get(), frame.get(), room, entries_.data(), prefix.size);
  if (ZSTD_isError(size) != 0) {
    Fail(std::errc::not_enough_memory);
    return false;
  }
  Chunk chunk{.compressed_size = size, .size = prefix.size, .holds = prefix.holds, .before = {}};
  const std::string head = EncodeChunkHead(chunk);
  chunk.offset = file_size_ + head.size();
  if (!Write(head, {frame.get(), size})) return false;
  chunks_.push_back(chunk);
  return true;
}

bool ChunkWriter::Write(std::string_view head, std::string_view body) {
  if (is_torn_) return false;
  if (WriteAll(fd_, head) && WriteAll(fd_, body)) {
    file_size_ += head.size() + body.size();
    return true;
  }
  Fail(static_cast<std::errc>(errno));
  const auto end = static_cast<off_t>(file_size_);
  is_torn_ = ftruncate(fd_, end) != 0 || lseek(fd_, end, SEEK_SET) != end;
  return false;
}

}  // namespace gltape
