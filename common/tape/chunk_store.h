// A tape's chunks and the definitions in them, loaded when they are needed, in bounded memory.
#pragma once

#include <future>
#include <memory>
#include <optional>
#include <vector>

#include "common/base/bounded_cache.h"
#include "common/tape/tape_layout.h"
#include "common/tape/wire_parser.h"

namespace gltape {

using SharedBytes = std::shared_ptr<const std::byte[]>;

// A payload or a run.
struct Definition {
  uint64_t id = 0;
  Bytes bytes;         // The data, or the entries of the calls.
  uint32_t calls = 0;  // 0 for a payload.
};

// Its checksum is right, and its entries are well formed and agree with its head. That leaves the
// fields of each call, the ids that they refer to, and the number of calls to check.
struct LoadedChunk {
  size_t number = 0;
  SharedBytes memory;
  Bytes entries;
  std::vector<Definition> definitions;
};

class ChunkStore {
 public:
  using Loaded = absl::StatusOr<std::shared_ptr<const LoadedChunk>>;

  struct Held {
    Definition definition;
    SharedBytes memory;  // Keeps its bytes alive.
  };

  ChunkStore(InputFile file, TapeLayout layout);

  Loaded Load(size_t number);
  // Starts to load a chunk on another thread, if it exists and has the usual size.
  void LoadAhead(size_t number);
  // `id` is from 1 to the tape's number of definitions.
  absl::StatusOr<Held> Fetch(uint64_t id);

  const InputFile& file() const { return file_; }
  const TapeLayout& layout() const { return layout_; }
  absl::Status DamagedChunk(size_t number, std::string_view what) const;

 private:
  Loaded Decompress(size_t number) const;
  // Makes the whole frames of a torn chunk the last chunk.
  void Salvage(Chunk torn);

  InputFile file_;
  TapeLayout layout_;
  std::vector<std::shared_ptr<const LoadedChunk>> recent_;  // With definitions; newest first.
  std::shared_ptr<const LoadedChunk> salvaged_;
  BoundedCache<Held> fetched_;
  uint64_t decompressed_ = 0;  // Bytes, in all.
  uint64_t credit_;            // How many more of them fetching may cause.
  size_t ahead_number_ = 0;
  std::future<Loaded> ahead_;  // Last, so that it ends before what it reads does.
};

}  // namespace gltape
