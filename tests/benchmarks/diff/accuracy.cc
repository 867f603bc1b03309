// Plants single changes among harmless ones, and counts how often diff names the planted call
// first.
#include <map>
#include <optional>

#include "absl/strings/str_format.h"
#include "replay/inspect/diff/diff.h"
#include "replay/inspect/diff/replay.h"
#include "tests/benchmarks/diff/diff_benchmark.h"
#include "tests/benchmarks/diff/mutations.h"
#include "tests/common/tape_builder.h"

namespace gltape::testing {
namespace {

constexpr int kChanges = 200, kHarmlessEach = 8, kFrames = 4, kAttempts = 6, kTargetPercent = 95;
constexpr char kSize[] = "160x120";
constexpr const char* kPrograms[] = {
    "atlantis",      "boing",
    "cage",          "engine",
    "gears",         "glknots",
    "lavalite",      "moebius",
    "morph3d",       "pulsar",
    "sballs",        "stairs",
    "superquadrics", "polyhedra -no-titles -which utah_teapotahedron"};

// The red, green and blue of all frames. Whether a change shows is settled by this, not by diff.
std::vector<uint32_t> PixelsOf(const std::string& path) {
  inspect::Replay replay(OpenTape(path), 1);
  std::vector<uint32_t> pixels;
  const absl::Status status = replay.player.PlayFrames(
      Range::All().Within(kFrames), true, [&](uint64_t, const raster::Picture& picture) {
        for (const uint32_t word : picture.image.words)
          pixels.push_back(word & ~raster::kAlphaBits);
        return absl::OkStatus();
      });
  if (!status.ok()) throw std::runtime_error(status.ToString());
  return pixels;
}

report::Diff DiffOf(const std::string& before, const std::string& after) {
  inspect::DiffOptions options;
  options.threads = 1;
  const absl::StatusOr<inspect::DiffResult> result = inspect::DiffTapes(before, after, options);
  if (!result.ok()) throw std::runtime_error(result.status().ToString());
  return result->report;
}

// Of two equal calls in a row, nobody can tell which one was planted.
bool IsPlanted(const Listing& listing, const report::CallSite& site) {
  size_t at = 0;
  for (double number = -1; number < site.number(); ++at) {
    number += RoleOf(listing[at].id) != Role::kNote ? 1 : 0;
  }
  const auto is_twin = [&](size_t i) {
    return i < listing.size() && listing[i].is_planted && listing[i].bytes == listing[at - 1].bytes;
  };
  return is_twin(at - 1) || is_twin(at - 2) || is_twin(at);
}

bool NamesPlantedCall(const report::Diff& diff, const TapePair& tapes) {
  if (diff.causes().empty()) return false;
  const report::Diff::Change& change = diff.causes(0).change();
  return (change.has_after() && IsPlanted(tapes.after, change.after())) ||
         (change.has_before() && IsPlanted(tapes.before, change.before()));
}

struct Program {
  std::string name;
  Listing listing;
  std::vector<uint32_t> pixels;
};

struct Score {
  int planted = 0, named = 0;
};

class Accuracy {
 public:
  explicit Accuracy(uint32_t seed) : random_(seed) {}

  void AddProgram(const std::string& name) {
    for (const std::string& tape : {before_, after_})
      RecordScreensaver(name, kSize, kFrames, true, tape);
    const report::Diff rerun = DiffOf(before_, after_);
    if (rerun.failed() || rerun.change_count() != 0 || !rerun.state().empty()) {
      absl::PrintF("rerun of %s: %s\n", name, rerun.summary());
      ++noisy_reruns_;
    }
    programs_.push_back({name, ReadListing(before_), PixelsOf(before_)});
  }

  // Each kind of change has its turn, on the next program in which it can be made to show.
  bool Run() {
    size_t next = 0;
    for (size_t turn = 0; total_.planted < kChanges && turn < size_t{4} * kChanges; ++turn) {
      const size_t topic = turn % kTopics.size(), edit = turn / kTopics.size() % kEdits.size();
      for (size_t tried = 0; tried < programs_.size(); ++tried) {
        if (Try(programs_[(next + tried) % programs_.size()], topic, edit)) break;
      }
      next += 1 + random_() % 3;
    }
    for (const auto& [name, score] : scores_)
      absl::PrintF("%-60s %3d of %3d\n", name, score.named, score.planted);
    absl::PrintF("named first: %d of %d; unchanged reruns with a report: %d of %d\n", total_.named,
                 total_.planted, noisy_reruns_, programs_.size());
    return total_.planted == kChanges && 100 * total_.named >= kTargetPercent * kChanges &&
           noisy_reruns_ == 0;
  }

 private:
  std::optional<TapePair> MakePair(const Program& program, size_t topic, size_t edit) {
    for (int attempt = 0; attempt < kAttempts; ++attempt) {
      TapePair tapes{program.listing, {}};
      if (!Plant(topic, edit, random_, tapes)) break;
      WriteListing(tapes.after, after_);
      const std::vector<uint32_t> pixels = PixelsOf(after_);
      if (pixels == program.pixels) continue;
      AddHarmlessChanges(kHarmlessEach, random_, tapes);
      if (random_() % 2 == 0) RenumberObjects(tapes.after);
      WriteListing(tapes.before, before_);
      WriteListing(tapes.after, after_);
      if (PixelsOf(before_) == program.pixels && PixelsOf(after_) == pixels) return tapes;
    }
    return std::nullopt;
  }

  bool Try(const Program& program, size_t topic, size_t edit) {
    const std::optional<TapePair> tapes = MakePair(program, topic, edit);
    if (!tapes) return false;
    const report::Diff diff = DiffOf(before_, after_);
    const bool is_named = NamesPlantedCall(diff, *tapes);
    const std::string kind = absl::StrFormat("%s, %s", kTopics[topic], kEdits[edit]);
    if (!is_named) absl::PrintF("missed in %s (%s): %s\n", program.name, kind, diff.summary());
    for (Score* score :
         {&total_, &scores_["change: " + kind], &scores_["program: " + program.name]}) {
      ++score->planted;
      score->named += is_named ? 1 : 0;
    }
    return true;
  }

  ScratchFolder folder_;
  const std::string before_ = folder_ / "before.gltape", after_ = folder_ / "after.gltape";
  std::mt19937 random_;
  std::vector<Program> programs_;
  std::map<std::string, Score> scores_;
  Score total_;
  int noisy_reruns_ = 0;
};

}  // namespace

bool MeasureAccuracy(uint32_t seed, const std::vector<std::string>& programs) {
  Accuracy accuracy(seed);
  const std::vector<std::string> usual(std::begin(kPrograms), std::end(kPrograms));
  for (const std::string& name : programs.empty() ? usual : programs) accuracy.AddProgram(name);
  return accuracy.Run();
}

}  // namespace gltape::testing
