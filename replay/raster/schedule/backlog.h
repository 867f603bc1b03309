// Chunks that a lazy device holds back, in the hope that their pixels are overwritten unseen.
#pragma once

#include <deque>
#include <memory>

#include "replay/raster/schedule/scheduler.h"

namespace gltape::raster {

class Backlog {
 public:
  explicit Backlog(Scheduler& scheduler) : scheduler_(scheduler) {}

  // Hands the oldest chunks to the scheduler when there are too many.
  void Add(std::unique_ptr<Chunk> chunk);
  // Drops the chunks that change nothing that can still be seen.
  void Prune();
  // Hands the rest to the scheduler.
  void Release();

 private:
  void ReleaseOldest();

  Scheduler& scheduler_;
  std::deque<std::unique_ptr<Chunk>> chunks_;
  size_t weight_ = 0;
  size_t survivors_ = 0;  // Of the last pruning.
};

}  // namespace gltape::raster
