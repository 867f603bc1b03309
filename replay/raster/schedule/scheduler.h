// Shares the work among threads. A scene is a list of chunks that each tile is painted with in one
// go. While one scene is painted, the next goes through the geometry stage and the caller makes the
// one after that. A caller that waits works too.
#pragma once

#include <atomic>
#include <condition_variable>
#include <deque>
#include <memory>
#include <mutex>
#include <thread>
#include <vector>

#include "replay/raster/schedule/chunk.h"

namespace gltape::raster {

class Scheduler {
 public:
  // The caller's thread is one of `threads`.
  explicit Scheduler(int threads);
  // Abandons what has not been waited for.
  ~Scheduler();

  std::unique_ptr<Chunk> NewChunk();
  void Recycle(std::unique_ptr<Chunk> chunk);

  // Adds to the open scene, and ends it if that makes it large.
  void Add(std::unique_ptr<Chunk> chunk);
  // Returns a number to wait for, which stands for all chunks so far.
  uint64_t EndScene();
  void WaitFor(uint64_t scene);
  // Waits for all chunks so far, and then does this one on the calling thread, tile after tile.
  void RunAlone(std::unique_ptr<Chunk> chunk);

  // Whether a chunk has overflowed its bins since the last call.
  bool TakeOverflow() { return overflowed_.exchange(false); }

  uint64_t painted_blocks() const { return painted_blocks_.load(std::memory_order_relaxed); }

 private:
  struct Scene {
    std::vector<std::unique_ptr<Chunk>> chunks;
    Rect extent;
    size_t weight = 0;
    int unbinned = 0;  // Chunks.
    int painters = 0;
    bool ended = false;
    bool exhausted = false;  // Every tile has been taken.
    std::atomic<int> next_tile = 0;
  };
  struct Workspace {
    GeometryStage geometry;
    Binner binner;
    Batch batch;
  };
  using Lock = std::unique_lock<std::mutex>;

  template <typename Done>
  void WorkUntil(Workspace& workspace, Done done);
  void BinNext(Lock& lock, Workspace& workspace);
  void Paint(Lock& lock, Scene& scene, Workspace& workspace);
  void Retire(Lock& lock);
  void Announce();
  void AwaitNews(Lock& lock);

  std::mutex mutex_;
  std::condition_variable news_;
  std::atomic<uint64_t> news_count_ = 0;
  std::deque<Scene> scenes_;
  std::deque<std::pair<Scene*, Chunk*>> unbinned_;
  std::vector<std::unique_ptr<Chunk>> spare_chunks_;
  uint64_t ended_ = 0, finished_ = 0;  // Scenes.
  bool stopping_ = false;
  std::atomic<bool> overflowed_ = false;
  std::atomic<uint64_t> painted_blocks_ = 0;

  std::unique_ptr<Workspace> own_workspace_ = std::make_unique<Workspace>();
  std::vector<std::thread> workers_;
};

}  // namespace gltape::raster
