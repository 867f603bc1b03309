#include "replay/inspect/view/picture_log.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"

namespace gltape::inspect {
namespace {

using raster::kTileSize;

// Of all the targets of one frame, which a browser holds at once. An 8K screen has 33 million.
constexpr uint64_t kMaxArea = 40'000'000;

bool IsUntouched(const raster::Tile& before, const raster::Tile& after) {
  return before.words() == after.words() && (after.words() || before.fill() == after.fill());
}

// The part of a tile outside which nothing differs. Comparing blocks as they lie in memory is far
// quicker than putting their pixels in rows, and most draws change few of them.
raster::Rect ChangedPart(raster::Surface& before, raster::Surface& after, raster::TilePlace place) {
  const uint32_t *old_words = before.tile(place).words(), *new_words = after.tile(place).words();
  const raster::Rect whole = place.area();
  if (old_words == nullptr || new_words == nullptr) return whole;
  raster::Rect part = {whole.x1, whole.y1, whole.x0, whole.y0};
  for (int block = 0; block < raster::kTileBlocks * raster::kTileBlocks * after.samples();
       ++block) {
    uint32_t differences = 0;
    for (int i = 0; i < raster::kBlockPixels; ++i) differences |= *old_words++ ^ *new_words++;
    if (differences == 0) continue;
    const int x = whole.x0 + block % raster::kTileBlocks * raster::kBlockSize;
    const int y = whole.y0 + block / raster::kTileBlocks % raster::kTileBlocks * raster::kBlockSize;
    part = Enclose(part, {x, y, x + raster::kBlockSize, y + raster::kBlockSize});
  }
  return part;
}

void ReadPart(raster::Surface& surface, raster::TilePlace place, const raster::Rect& part,
              raster::Image& image) {
  image.width = part.width();
  image.height = part.height();
  image.words.resize(raster::kTilePixels);
  surface.Read(place, part, {}, image);
}

}  // namespace

bool PictureLog::Add(uint64_t row, Cause cause, const std::string& name, raster::Surface& surface) {
  Target* const target = FindTarget(name, surface);
  if (target == nullptr) return false;
  bool is_open = false;
  const auto open = [&] {
    if (std::exchange(is_open, true)) return;
    patches_.AddVarint(row);
    patches_.AddVarint(static_cast<uint64_t>(cause));
    patches_.AddVarint(target->index);
  };
  if (std::exchange(last_target_, target) != target || cause == Cause::kRow) open();
  ForEachTile(surface.bounds(), [&](raster::TilePlace place) {
    if (IsUntouched(target->seen.tile(place), surface.tile(place))) return;
    open();
    AddTile(target->seen, surface, place);
    target->seen.tile(place).ShareFrom(surface.tile(place), pool_);
  });
  if (is_open) patches_.AddVarint(0);
  return true;
}

PictureLog::Target* PictureLog::FindTarget(const std::string& name,
                                           const raster::Surface& surface) {
  const int width = surface.bounds().width(), height = surface.bounds().height();
  const std::string line = absl::StrCat(width, " ", height, " ", name,
                                        surface.samples() > 1 ? ", multisampled\n" : "\n");
  if (const auto found = targets_.find(line); found != targets_.end()) return &found->second;
  const uint64_t area = uint64_t{1} * width * height;
  if (area_ + area > kMaxArea) return nullptr;
  area_ += area;
  names_.Add(line);
  Target target{targets_.size(), raster::Surface(width, height, surface.samples(), 0)};
  return &targets_.emplace(line, std::move(target)).first->second;
}

void PictureLog::AddTile(raster::Surface& before, raster::Surface& after, raster::TilePlace place) {
  const raster::Rect bounds = after.bounds();
  const raster::Rect part = Intersect(ChangedPart(before, after, place), bounds);
  compared_ += raster::kTilePixels / 8;
  if (part.empty()) return;
  compared_ += uint64_t{1} * part.width() * part.height();
  ReadPart(before, place, part, before_);
  ReadPart(after, place, part, after_);
  for (int y = part.height() - 1; y >= 0; --y) {
    const uint32_t *old_row = before_.Row(y), *new_row = after_.Row(y);
    const int64_t row_start = int64_t{bounds.height() - 1 - part.y0 - y} * bounds.width() + part.x0;
    for (int x = 0; x < part.width(); ++x) {
      const int first = x;
      while (x < part.width() && old_row[x] != new_row[x]) ++x;
      if (x != first) AddSpan(row_start + first, new_row + first, x - first);
    }
  }
}

void PictureLog::AddSpan(int64_t start, const uint32_t* words, int length) {
  const int64_t leap = start - std::exchange(place_, start + length);
  patches_.AddVarint(length);
  patches_.AddVarint(leap >= 0 ? 2 * leap : -2 * leap - 1);
  char differences[4][kTileSize];
  for (int i = 0; i < length; ++i) {
    const uint32_t word = words[i], last = std::exchange(word_, word);
    const auto difference = [&](int channel) {
      return (word >> 8 * channel) - (last >> 8 * channel);
    };
    differences[0][i] = static_cast<char>(difference(0) - difference(1));
    differences[1][i] = static_cast<char>(difference(1));
    differences[2][i] = static_cast<char>(difference(2) - difference(1));
    differences[3][i] = static_cast<char>(difference(3));
  }
  for (int i = 0; i < 4; ++i) channels_[i].Add(std::string_view(differences[i], length));
  stored_ += length;
}

uint64_t PictureLog::bytes() const {
  uint64_t sum = patches_.output_size();
  for (const Deflater& channel : channels_) sum += channel.output_size();
  return sum;
}

void PictureLog::MoveInto(Streams& streams) {
  constexpr const char* kChannelNames[] = {"red", "green", "blue", "alpha"};
  streams["targets"] = names_.Finish();
  streams["patches"] = patches_.Finish();
  for (int i = 0; i < 4; ++i) streams[kChannelNames[i]] = channels_[i].Finish();
}

}  // namespace gltape::inspect
