#include "replay/raster/schedule/scheduler.h"

#include <pthread.h>

#include <cfenv>
#include <chrono>
#include <csignal>
#include <utility>

namespace gltape::raster {
namespace {

// Small enough for a scene's shapes to stay in the cache until they are painted.
constexpr size_t kSceneWeight = 1 << 15;
constexpr uint64_t kScenesAhead = 2;

// A live program may have set another rounding mode, or traps, on the thread that we borrow.
class StandardArithmetic {
 public:
  StandardArithmetic() {
    std::fegetenv(&saved_);
    std::fesetenv(FE_DFL_ENV);
  }
  ~StandardArithmetic() { std::fesetenv(&saved_); }

 private:
  std::fenv_t saved_{};
};

// Threads made meanwhile leave a live program's signals to its own threads.
class SignalsBlocked {
 public:
  SignalsBlocked() {
    sigset_t all;
    sigfillset(&all);
    for (const int fault : {SIGSEGV, SIGBUS, SIGFPE, SIGILL}) sigdelset(&all, fault);
    pthread_sigmask(SIG_BLOCK, &all, &saved_);
  }
  ~SignalsBlocked() { pthread_sigmask(SIG_SETMASK, &saved_, nullptr); }

 private:
  sigset_t saved_{};
};

}  // namespace

Scheduler::Scheduler(int threads) {
  const SignalsBlocked blocked;
  for (int i = 1; i < threads; ++i) {
    workers_.emplace_back([this] {
      const auto workspace = std::make_unique<Workspace>();
      WorkUntil(*workspace, [this] { return stopping_; });
    });
  }
}

Scheduler::~Scheduler() {
  {
    const Lock lock(mutex_);
    stopping_ = true;
    Announce();
  }
  for (std::thread& worker : workers_) worker.join();
}

std::unique_ptr<Chunk> Scheduler::NewChunk() {
  const Lock lock(mutex_);
  if (spare_chunks_.empty()) return std::make_unique<Chunk>();
  std::unique_ptr<Chunk> chunk = std::move(spare_chunks_.back());
  spare_chunks_.pop_back();
  return chunk;
}

void Scheduler::Recycle(std::unique_ptr<Chunk> chunk) {
  chunk->Reset();
  const Lock lock(mutex_);
  spare_chunks_.push_back(std::move(chunk));
}

void Scheduler::Add(std::unique_ptr<Chunk> chunk) {
  Lock lock(mutex_);
  Scene& scene = scenes_.empty() || scenes_.back().ended ? scenes_.emplace_back() : scenes_.back();
  scene.extent = Enclose(scene.extent, chunk->extent());
  scene.weight += chunk->weight();
  ++scene.unbinned;
  unbinned_.emplace_back(&scene, chunk.get());
  scene.chunks.push_back(std::move(chunk));
  Announce();
  const bool large = scene.weight >= kSceneWeight;
  lock.unlock();
  if (large) EndScene();
}

uint64_t Scheduler::EndScene() {
  Lock lock(mutex_);
  if (scenes_.empty() || scenes_.back().ended) return ended_;
  scenes_.back().ended = true;
  const uint64_t scene = ++ended_;
  Announce();
  lock.unlock();
  WaitFor(workers_.empty() ? scene : scene - std::min(scene, kScenesAhead));
  return scene;
}

void Scheduler::WaitFor(uint64_t scene) {
  WorkUntil(*own_workspace_, [&] { return finished_ >= scene; });
}

void Scheduler::RunAlone(std::unique_ptr<Chunk> chunk) {
  WaitFor(EndScene());
  const StandardArithmetic arithmetic;
  if (!chunk->Bin(own_workspace_->geometry, own_workspace_->binner)) overflowed_ = true;
  ForEachTile(chunk->extent(),
              [&](TilePlace place) { chunk->Paint(place, own_workspace_->batch); });
  painted_blocks_ += std::exchange(own_workspace_->batch.painted, 0);
  chunk->Finish();
  Recycle(std::move(chunk));
}

template <typename Done>
void Scheduler::WorkUntil(Workspace& workspace, Done done) {
  Lock lock(mutex_);
  if (done()) return;
  const StandardArithmetic arithmetic;
  while (!done()) {
    Scene* const oldest = scenes_.empty() ? nullptr : &scenes_.front();
    if (oldest != nullptr && oldest->ended && oldest->unbinned == 0 && !oldest->exhausted) {
      Paint(lock, *oldest, workspace);
    } else if (!unbinned_.empty()) {
      BinNext(lock, workspace);
    } else {
      AwaitNews(lock);
    }
  }
}

void Scheduler::BinNext(Lock& lock, Workspace& workspace) {
  const auto [scene, chunk] = unbinned_.front();
  unbinned_.pop_front();
  lock.unlock();
  if (!chunk->Bin(workspace.geometry, workspace.binner)) overflowed_ = true;
  lock.lock();
  if (--scene->unbinned == 0) Announce();
}

void Scheduler::Paint(Lock& lock, Scene& scene, Workspace& workspace) {
  ++scene.painters;
  lock.unlock();
  const int columns = TilesAcross(scene.extent.x1), tiles = columns * TilesAcross(scene.extent.y1);
  for (int tile = scene.next_tile++; tile < tiles; tile = scene.next_tile++) {
    workspace.batch.depth_bounds.Forget();
    for (const auto& chunk : scene.chunks) {
      chunk->Paint({tile % columns, tile / columns}, workspace.batch);
    }
  }
  painted_blocks_ += std::exchange(workspace.batch.painted, 0);
  lock.lock();
  scene.exhausted = true;
  if (--scene.painters == 0) Retire(lock);
}

void Scheduler::Retire(Lock& lock) {
  std::vector<std::unique_ptr<Chunk>> chunks = std::move(scenes_.front().chunks);
  lock.unlock();
  for (std::unique_ptr<Chunk>& chunk : chunks) {
    chunk->Finish();
    Recycle(std::move(chunk));
  }
  lock.lock();
  scenes_.pop_front();
  ++finished_;
  Announce();
}

void Scheduler::Announce() {
  ++news_count_;
  news_.notify_all();
}

// Waking a sleeping thread takes as long as painting a light frame, so it first stays awake a
// while.
void Scheduler::AwaitNews(Lock& lock) {
  using Clock = std::chrono::steady_clock;
  const uint64_t seen = news_count_;
  lock.unlock();
  const Clock::time_point bedtime = Clock::now() + std::chrono::microseconds(100);
  while (news_count_ == seen && Clock::now() < bedtime) std::this_thread::yield();
  lock.lock();
  news_.wait(lock, [&] { return news_count_ != seen; });
}

}  // namespace gltape::raster
