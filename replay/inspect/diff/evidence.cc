#include "replay/inspect/diff/evidence.h"

#include <algorithm>

#include "replay/inspect/common/report.h"
#include "replay/inspect/diff/hybrid.h"
#include "replay/inspect/diff/state_diff.h"

namespace gltape::inspect {
namespace {

constexpr size_t kMaxWrites = 100'000;
constexpr size_t kMaxVariables = 32;

// A draw, and the colour that it left in the pixel.
struct Write {
  DrawId draw;
  uint32_t color = 0;

  friend bool operator==(const Write&, const Write&) = default;
};

std::optional<Write> WriteOf(const PixelWatch::Draw& draw) {
  const auto is_written = [](const raster::Fragment& fragment) {
    return fragment.fate <= raster::Fragment::Fate::kCleared;
  };
  if (std::ranges::none_of(draw.fragments, is_written)) return std::nullopt;
  return Write{draw.id, draw.fragments.back().color_after & ~raster::kAlphaBits};
}

class WriteLog final : public PixelWatch {
 public:
  using PixelWatch::PixelWatch;

  std::vector<Write> writes;

 private:
  bool OnDraw(gl::Context& /*gl*/, const Draw& draw) override {
    const std::optional<Write> write = WriteOf(draw);
    if (write && writes.size() < kMaxWrites) writes.push_back(*write);
    return true;
  }
};

// Stops at the first draw that does not do what the log of another replay says.
class Divergence final : public PixelWatch {
 public:
  Divergence(Point pixel, std::span<const Write> log) : PixelWatch(pixel.x, pixel.y), ahead(log) {}

  std::span<const Write> ahead;
  std::optional<DrawId> found;
  std::vector<Variable> state;

 private:
  bool OnDraw(gl::Context& gl, const Draw& draw) override {
    const std::optional<Write> write = WriteOf(draw);
    const bool is_due = !ahead.empty() && ahead.front().draw == draw.id;
    if (!write && !is_due) return true;
    if (is_due && write == ahead.front()) {
      ahead = ahead.subspan(1);
      return true;
    }
    const bool skips_one = !is_due && std::ranges::count(ahead, draw.id, &Write::draw) != 0;
    if (!skips_one) found = draw.id;
    if (!skips_one) state = ListState(gl);
    return false;
  }
};

class StateAtDraw final : public PixelWatch {
 public:
  StateAtDraw(Point pixel, DrawId draw) : PixelWatch(pixel.x, pixel.y), wanted_(draw) {}

  std::vector<Variable> state;

 private:
  bool OnDraw(gl::Context& gl, const Draw& draw) override {
    if (draw.id == wanted_) state = ListState(gl);
    return state.empty();
  }

  const DrawId wanted_;
};

// What the draw does not use is worth telling only if there is nothing else.
bool IsAside(const report::Diff::Variable& variable) {
  return std::ranges::any_of(std::array{" stack", "RASTER", "list "}, [&](const char* part) {
    return variable.name().find(part) != std::string::npos;
  });
}

std::array<std::optional<Position>, 2> Locate(const Script& script, DrawId draw) {
  const Side side = (draw.call & kFromBefore) != 0 ? kBefore : kAfter;
  std::array<std::optional<Position>, 2> positions;
  positions[side] = PositionOf(draw.call & ~kFromBefore);
  positions[1 - side] = script.Counterpart(side, *positions[side]);
  return positions;
}

void SetPixel(Point pixel, const TiledPicture& before, const TiledPicture& after,
              report::Diff::Pixel& out) {
  const uint32_t was = before.ColorAt(pixel), now = after.ColorAt(pixel);
  const bool with_alpha = ((was ^ now) & raster::kAlphaBits) != 0;
  out.set_before_text(PixelText(was, after.channels, with_alpha));
  out.set_after_text(PixelText(now, after.channels, with_alpha));
  out.set_x(pixel.x);
  out.set_y(after.surface->bounds().y1 - 1 - pixel.y);
  AddChannels(was, *out.mutable_before());
  AddChannels(now, *out.mutable_after());
}

void FollowPixel(Trials& trials, Point pixel, const std::vector<Write>& log, const Edits& with,
                 const Edits& without, Evidence& evidence) {
  Divergence divergence(pixel, log);
  trials.Play(with, &divergence);
  if (!divergence.found && divergence.ahead.empty()) return;
  const DrawId draw = divergence.found ? *divergence.found : divergence.ahead.front().draw;
  evidence.draws = Locate(trials.survey().script, draw);
  if (!divergence.found) return;

  StateAtDraw before(pixel, draw);
  trials.Play(without, &before);
  if (before.state.empty()) return;
  std::vector<report::Diff::Variable> variables = CompareStates(before.state, divergence.state);
  if (!std::ranges::all_of(variables, IsAside)) std::erase_if(variables, IsAside);
  variables.resize(std::min(variables.size(), kMaxVariables));
  evidence.cause.mutable_state()->Add(variables.begin(), variables.end());
}

}  // namespace

Evidence GatherEvidence(Trials& trials, uint32_t change, const Changes& harmless, bool is_alone) {
  const Edits with = trials.EditsOf(harmless);
  Edits without = trials.EditsOf({change});
  without.insert(without.end(), with.begin(), with.end());
  Evidence evidence;
  evidence.cause.set_changed_pixels(trials.mismatch().difference.changed);

  // The proof is a pixel that comes nearer to what it was, once the change is undone. Alone, that
  // is expected to give the picture before, so the pixel can be chosen without a replay.
  const TiledPicture &before = trials.shot(kBefore), &after = trials.shot(kAfter);
  const auto choose = [&](const TiledPicture& picture) -> std::optional<Point> {
    if (!picture || picture.surface->bounds() != after.surface->bounds()) return std::nullopt;
    return ChooseChangedPixel(picture, after, before, trials.tolerance());
  };
  const std::optional<Point> pixel = choose(is_alone ? before : trials.Play(without));
  if (!pixel) return evidence;
  const raster::Rect& area = trials.mismatch().output.area;
  const Point in_framebuffer{area.x0 + pixel->x, area.y0 + pixel->y};
  WriteLog log(in_framebuffer.x, in_framebuffer.y);
  const TiledPicture picture = trials.Play(without, &log);
  const auto distance = [&](const TiledPicture& shot) {
    return LevelsApart(shot.ColorAt(*pixel), before.ColorAt(*pixel), after.channels);
  };
  if (!picture || distance(picture) >= distance(after)) {
    return is_alone ? GatherEvidence(trials, change, harmless, false) : evidence;
  }
  evidence.cause.set_proven(true);
  evidence.cause.set_changed_pixels(Compare(picture, after, trials.tolerance()).changed);
  SetPixel(*pixel, before, after, *evidence.cause.mutable_pixel());
  FollowPixel(trials, in_framebuffer, log.writes, with, without, evidence);
  return evidence;
}

}  // namespace gltape::inspect
