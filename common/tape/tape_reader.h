// Reads a tape call by call, from any frame, in bounded memory. A tape is untrusted.
#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "common/tape/call_codec.h"
#include "common/tape/chunk_store.h"
#include "common/tape/tape_header.h"

namespace gltape {

// What the header and the index say.
struct TapeSummary : TapeHeader {
  std::string path;
  uint32_t format_version = 0;
  std::string writer;   // As the tape has it: not safe to print.
  uint64_t frames = 0;  // Whole ones. Calls after the last of them are in frame `frames`.
  uint64_t calls = 0;
  bool frames_end_at_swaps = true;  // Otherwise at glFlush and glFinish.
  bool is_cut = false;
  uint64_t chunks = 0, file_size = 0, uncompressed_size = 0;
};

class TapeReader final : private PayloadSource {
 public:
  enum class Item { kCall, kRun, kEnd };

  static absl::StatusOr<std::unique_ptr<TapeReader>> Open(const std::string& path);

  const TapeSummary& summary() const { return summary_; }
  // Not OK once reading has met damage. Nothing from a damaged chunk is ever returned.
  const absl::Status& status() const { return status_; }
  // Not OK if damage hides the tape's end, so that the summary counts only what comes before it.
  const absl::Status& known_damage() const { return store_.layout().damage; }

  // The next call or note, which lasts until the next one. Null at the end, and at damage.
  const Call* Next();

  // Like Next, but also stops before each run. Its calls follow, unless you skip them.
  Item Advance();
  const Call& call() const { return *call_; }
  const Definition& run() const { return run_.definition; }
  bool run_is_repeat() const { return run_is_repeat_; }
  void SkipRun();

  // Where the last call or run stands. A note has the number of the call after it.
  uint64_t call_number() const { return call_number_; }
  uint64_t frame() const { return frame_; }
  bool ends_frame() const { return next_frame_ != frame_; }
  // Its size in the uncompressed tape, with the payloads that it brought. Calls in a run have 0.
  uint64_t stored_size() const { return stored_size_; }

  // Whether another thread decompresses each chunk while the one before it is read.
  void ReadAhead(bool reads_ahead = true) { reads_ahead_ = reads_ahead; }

  void Rewind() { SeekChunk(0); }
  // Skips the chunks that end before this frame or before this call. The caller reads on from
  // there.
  void SkipToward(uint64_t frame, uint64_t call);

 private:
  TapeReader(InputFile file, TapeLayout layout);

  absl::Status ReadHeader();
  uint64_t FramesIn(const Tally& tally) const;
  void SeekChunk(size_t number);
  bool NextChunk();
  Item Deliver(const wire::Entry& entry);
  Item StartRun(uint64_t id, bool is_repeat);
  std::optional<ChunkStore::Held> FindDefinition(uint64_t id);
  std::optional<Bytes> FindPayload(uint64_t id) override;
  Item Fail(std::string_view what);

  ChunkStore store_;
  TapeSummary summary_;
  absl::Status status_;
  Role frame_end_;
  bool reads_ahead_ = false;

  size_t next_chunk_ = 0;
  std::shared_ptr<const LoadedChunk> chunk_;
  Bytes rest_, rest_of_run_;
  uint64_t definitions_ = 0;  // How many lie behind.
  uint64_t call_number_ = 0, next_call_ = 0, frame_ = 0, next_frame_ = 0, stored_size_ = 0;

  CallDecoder decoder_{this};
  const Call* call_ = nullptr;
  std::vector<SharedBytes> call_memory_;
  uint64_t call_memory_size_ = 0;
  ChunkStore::Held run_;
  uint64_t call_after_run_ = 0;
  bool run_is_repeat_ = false;
};

}  // namespace gltape
