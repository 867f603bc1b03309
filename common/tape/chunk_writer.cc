#include "common/tape/chunk_writer.h"

#include <unistd.h>
#include <zstd.h>

#include <utility>

#include "common/base/write_all.h"
#include "common/tape/compression_level.h"
#include "common/tape/format.h"

namespace gltape {

ChunkWriter::Job::Job() : zstd(ZSTD_createCCtx(), ZSTD_freeCCtx) {
  ZSTD_CCtx_setParameter(zstd.get(), ZSTD_c_checksumFlag, 1);
  ZSTD_CCtx_setParameter(zstd.get(), ZSTD_c_windowLog, std::bit_width(kChunkTarget));
}

size_t ChunkWriter::Job::Compress(size_t size) {
  constexpr size_t kMostShortBlocks = 32, kMostBlockOverhead = 64;
  if (frame_capacity < ZSTD_compressBound(size + kMostShortBlocks * kMostBlockOverhead)) {
    frame_capacity = ZSTD_compressBound(size + kChunkTarget);
    frame = std::make_unique_for_overwrite<char[]>(frame_capacity);
  }
  ZSTD_CCtx_reset(zstd.get(), ZSTD_reset_session_only);
  ZSTD_CCtx_setPledgedSrcSize(zstd.get(), size);
  ZSTD_outBuffer out = {frame.get(), frame_capacity, 0};
  ZSTD_inBuffer in = {entries.data(), 0, 0};
  // A cut keeps only zstd's whole blocks, so where frames are small, some of them end one.
  const bool has_small_frames = size < frame_ends.size() * ZSTD_BLOCKSIZE_MAX;
  for (size_t i = 0; has_small_frames && i < frame_ends.size() && frame_ends[i].size < size;
       i += 1 + frame_ends.size() / kMostShortBlocks) {
    in.size = frame_ends[i].size;
    ZSTD_compressStream2(zstd.get(), &out, &in, ZSTD_e_flush);
  }
  in.size = size;
  const size_t left = ZSTD_compressStream2(zstd.get(), &out, &in, ZSTD_e_end);
  return ZSTD_isError(left) != 0 ? left : out.pos;
}

ChunkWriter::ChunkWriter(int fd) : fd_(fd) { Write(EncodePreamble()); }

// A recorder must not take its program's processor: it has a tenth of the time in which the chunk
// filled, and none while calls are piling up.
std::optional<ChunkWriter::Clock::duration> ChunkWriter::TimeToCompress() const {
  if (!backlog_) return std::nullopt;
  return *backlog_ > 0.5 ? Clock::duration() : (Clock::now() - opened_) / 10;
}

void ChunkWriter::CloseChunk() {
  if (entries_.empty()) return;
  const std::optional<Clock::duration> allowance = TimeToCompress();
  Job& job = jobs_[closed_++ % jobs_.size()];
  Complete(job);
  job.entries.swap(entries_);
  job.holds = std::exchange(tally_, {});
  job.frame_ends = std::exchange(frame_ends_, {});
  entries_.clear();
  entries_.reserve(2 * kChunkTarget);
  if (error_) return;
  opened_ = Clock::now();
  job.compressed_size = std::async([&job, allowance] {
    ZSTD_CCtx_setParameter(job.zstd.get(), ZSTD_c_compressionLevel,
                           allowance ? LevelWithin(*allowance, job.entries) : kUnhurriedLevel);
    return job.Compress(job.entries.size());
  });
}

void ChunkWriter::WriteClosedChunks() {
  for (size_t i = 0; i < jobs_.size(); ++i) Complete(jobs_[(closed_ + i) % jobs_.size()]);
}

void ChunkWriter::Complete(Job& job) {
  if (!job.compressed_size.valid()) return;
  const size_t size = job.compressed_size.get();
  if (error_) return;
  // Where the disk has no room for the chunk, it may have for the first of its frames.
  bool written = WriteChunk(job, {job.entries.size(), job.holds}, size);
  for (size_t frames = job.frame_ends.size(); !written && frames > 0; frames /= 2) {
    const Prefix& prefix = job.frame_ends[frames - 1];
    written = WriteChunk(job, prefix, job.Compress(prefix.size));
  }
  if (job.entries.size() > 4 * kChunkTarget) {
    std::string().swap(job.entries);
    job.frame.reset();
    job.frame_capacity = 0;
  }
}

void ChunkWriter::WriteIndex() {
  CloseChunk();
  WriteClosedChunks();
  if (!error_) Write(EncodeIndex(chunks_));
}

bool ChunkWriter::WriteChunk(const Job& job, const Prefix& prefix, size_t compressed_size) {
  if (chunks_.size() == kMaxChunks || ZSTD_isError(compressed_size) != 0) {
    Fail(chunks_.size() == kMaxChunks ? std::errc::file_too_large : std::errc::not_enough_memory);
    return false;
  }
  Chunk chunk{0, compressed_size, prefix.size, prefix.holds, {}};
  const std::string head = EncodeChunkHead(chunk);
  chunk.offset = file_size_ + head.size();
  if (!Write(head, {job.frame.get(), compressed_size})) return false;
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
