#include "replay/raster/schedule/backlog.h"

#include <map>
#include <utility>

namespace gltape::raster {
namespace {

constexpr size_t kFewChunks = 4, kMostChunks = 512;
constexpr size_t kMostWeight = 1 << 21;

// Walks the commands from last to first, and knows which bits of each surface a later command or
// the device's user may yet read.
class Liveness {
 public:
  // Whether the command has any effect on those.
  bool Matters(const Command& command) {
    return std::visit(
        Overloaded{[this](const ClearCommand& it) { return Clears(it); },
                   [this](const CopyCommand& it) { return Copies(it); },
                   [this](const PictureCommand& it) { return Reads(it.pending->surface()); },
                   [this](const ReadCommand& it) { return Reads(*it.surface); },
                   [this](const auto& it) { return Draws(*it.pipeline); }},
        command);
  }

 private:
  PixelBits& Live(const Surface* surface) {
    return live_.try_emplace(surface, surface != nullptr ? surface->format().mask() : 0)
        .first->second;
  }

  bool Clears(const ClearCommand& clear) {
    const bool matters = (Live(clear.surface) & clear.mask) != 0;
    if (clear.area == clear.surface->bounds()) Live(clear.surface) &= ~clear.mask;
    return matters;
  }

  bool Copies(const CopyCommand& copy) {
    const PixelBits live = std::exchange(Live(copy.to), 0);
    Live(copy.from) |= live;
    return live != 0;
  }

  bool Reads(const Surface& surface) {
    Live(&surface) = surface.format().mask();
    return true;
  }

  bool Draws(const Pipeline& pipeline) {
    const Target& target = pipeline.target;
    bool matters = pipeline.counter != nullptr ||
                   (Live(target.depth_stencil.get()) & pipeline.depth_stencil_writes) != 0;
    for (const auto& color : target.colors) {
      if (!color || (Live(color.get()) & pipeline.color_writes) == 0) continue;
      matters = Reads(*color);  // Blending may read any channel.
    }
    if (matters && pipeline.tests_depth_stencil) Reads(*target.depth_stencil);
    return matters;
  }

  std::map<const Surface*, PixelBits> live_;
};

}  // namespace

void Backlog::Add(std::unique_ptr<Chunk> chunk) {
  weight_ += chunk->weight();
  chunks_.push_back(std::move(chunk));
  const bool is_full = chunks_.size() > kMostChunks || weight_ > kMostWeight;
  // Pruning whenever it has doubled costs little, and keeps it to a frame or two.
  if (is_full || chunks_.size() > 2 * survivors_ + kFewChunks) Prune();
  if (!is_full) return;
  while (chunks_.size() > kMostChunks / 2 || weight_ > kMostWeight / 2) ReleaseOldest();
}

void Backlog::Prune() {
  Liveness liveness;
  for (size_t i = chunks_.size(); i-- > 0;) {
    const std::vector<Command>& commands = chunks_[i]->commands();
    bool matters = chunks_[i]->has_tasks();
    for (size_t command = commands.size(); command-- > 0;)
      matters |= liveness.Matters(commands[command]);
    if (matters) continue;
    weight_ -= chunks_[i]->weight();
    scheduler_.Recycle(std::move(chunks_[i]));
  }
  std::erase(chunks_, nullptr);
  survivors_ = chunks_.size();
}

void Backlog::Release() {
  Prune();
  while (!chunks_.empty()) ReleaseOldest();
}

void Backlog::ReleaseOldest() {
  weight_ -= chunks_.front()->weight();
  scheduler_.Add(std::move(chunks_.front()));
  chunks_.pop_front();
  survivors_ = chunks_.size();
}

}  // namespace gltape::raster
