// Gathers entries into chunks, compresses them, and writes the container around them.
#pragma once

#include <array>
#include <chrono>
#include <future>
#include <memory>
#include <optional>
#include <string>
#include <system_error>
#include <vector>

#include "common/tape/container.h"

struct ZSTD_CCtx_s;

namespace gltape {

// Large enough that zstd finds one frame's calls in the last, small enough to seek by.
inline constexpr size_t kChunkTarget = size_t{4} << 20;

// After a failure, it drops everything.
class ChunkWriter {
 public:
  explicit ChunkWriter(int fd);

  // The open chunk. Whoever appends to it counts what they append.
  std::string& entries() { return entries_; }
  Tally& tally() { return tally_; }
  uint32_t chunk_number() const { return closed_; }

  // Says that a frame may end here.
  void MarkFrame() { frame_ends_.push_back({entries_.size(), tally_}); }
  bool has_frame() const { return !frame_ends_.empty(); }

  void SetBacklog(double share) { backlog_ = share; }
  // Another thread compresses it, and a later call writes it.
  void CloseChunk();
  void CloseChunkIfFull() {
    if (entries_.size() >= kChunkTarget) CloseChunk();
  }
  void WriteClosedChunks();
  void WriteIndex();

  void Fail(std::errc why) {
    if (!error_) error_ = std::make_error_code(why);
  }
  std::error_code error() const { return error_; }

 private:
  using Clock = std::chrono::steady_clock;
  struct Prefix {
    size_t size;
    Tally holds;
  };

  // A closed chunk on its way to the file. Its buffers serve again, which spares page faults.
  struct Job {
    Job();
    // Of a prefix of `entries`, into `frame`. Returns the size, or a zstd error code.
    size_t Compress(size_t size);

    std::unique_ptr<ZSTD_CCtx_s, size_t (*)(ZSTD_CCtx_s*)> zstd;
    std::string entries;
    Tally holds;
    std::vector<Prefix> frame_ends;
    std::unique_ptr<char[]> frame;
    size_t frame_capacity = 0;
    std::future<size_t> compressed_size;
  };

  std::optional<Clock::duration> TimeToCompress() const;  // None if there is no hurry.
  void Complete(Job& job);
  bool WriteChunk(const Job& job, const Prefix& prefix, size_t compressed_size);
  bool Write(std::string_view head, std::string_view body = {});

  int fd_;
  std::array<Job, 2> jobs_;  // They take turns.
  uint32_t closed_ = 0;
  std::string entries_;
  Tally tally_;
  std::vector<Prefix> frame_ends_;
  std::vector<Chunk> chunks_;
  uint64_t file_size_ = 0;
  bool is_torn_ = false;  // Part of a chunk is in the file, and cannot be taken back.
  std::optional<double> backlog_;
  Clock::time_point opened_ = Clock::now();
  std::error_code error_;
};

}  // namespace gltape
