// Takes the pictures of two tapes' outputs as they come, and compares each with its partner's.
#pragma once

#include <array>
#include <deque>
#include <map>
#include <memory>
#include <vector>

#include "replay/inspect/diff/pixels.h"
#include "replay/inspect/diff/replay.h"
#include "replay/inspect/diff/route.h"
#include "replay/inspect/diff/step.h"

namespace gltape::inspect {

// Finds an output again in a replay that is a little different.
struct OutputPlace {
  friend bool operator==(const OutputPlace&, const OutputPlace&) = default;

  uint64_t round = 0;
  SourceId source = 0;
  player::OutputInfo::Kind kind{};
  uint64_t ordinal = 0;  // Among those of its source and kind in the round.
};

// Two outputs whose pixels differ.
struct Mismatch {
  OutputPairing::Pair pair{};
  player::OutputInfo output;  // In the tape after, as is the next.
  OutputPlace place;
  bool failed = false;
  bool is_of_witnesses = false;  // The replays agree.
  PixelDifference difference;
  std::array<uint64_t, 2> hashes{};
  std::array<Area, 2> sizes;
};

// What was seen of an output, besides its hash.
struct OutputFacts {
  std::optional<size_t> partner;    // With which it was compared, for one of the tape after.
  std::optional<uint64_t> witness;  // Its digest.
  bool is_unlike_witness = false;
  bool is_flat = false;  // Of one colour.
};

struct Comparisons {
  std::array<std::map<size_t, OutputFacts>, 2> output_facts;  // By side and entry.
  std::vector<Mismatch> mismatches;
  // Those whose pixels differ only in ignored regions, with their rounds.
  std::vector<std::pair<OutputPairing::Pair, uint64_t>> ignored;
  // Of the first that failed, by entry after: as many as the options keep, and at least one.
  std::map<size_t, std::array<TiledPicture, 2>> shots;
};

class OutputComparer {
 public:
  // The replays are at the start of their tapes, and the logs empty.
  OutputComparer(std::array<Replay, 2>& replays, const Route& route, const DiffOptions& options,
                 OutputLogs& logs, Comparisons& comparisons);

  void StartRound(uint64_t round);
  // How many pictures of a side wait for their partners.
  size_t waiting(Side side) const { return unmatched_[side].size(); }
  // Whether the side has had an output since this was last asked.
  bool TakeNews(Side side) { return std::exchange(has_news_[side], false); }
  // Says that the side has no more outputs in this round.
  void EndRound(Side side);
  // Compares what is due. The renderers are left a few pictures to work on, unless `all`.
  void Compare(bool all = false);
  // From now on, outputs are only logged.
  void Close();

 private:
  struct TakenPicture {
    size_t entry = 0;
    OutputPlace place;
    std::shared_ptr<const raster::Picture> picture;
    std::shared_ptr<raster::Surface> copy;
    std::optional<player::Witness> witness;
  };
  using Key = std::pair<uint64_t, uint64_t>;  // The same for two that are partners.
  using Match = std::array<std::optional<TakenPicture>, 2>;

  void Take(Side side, player::Output& output);
  void Dismiss(Side side);
  TiledPicture Await(Side side, const TakenPicture& taken);
  void CompareMatch(Match& match);
  void ComparePair(Match& match, const std::array<TiledPicture, 2>& shots);
  void Add(Mismatch mismatch, const std::array<TiledPicture, 2>& shots);

  std::array<Replay, 2>& replays_;
  const Route& route_;
  const DiffOptions& options_;
  OutputLogs& logs_;
  Comparisons& comparisons_;
  std::array<std::optional<player::OutputWatch>, 2> watches_;

  uint64_t round_ = 0;
  bool is_closed_ = false, has_only_flat_ = false;
  std::array<bool, 2> has_news_{}, is_over_{};
  std::array<std::map<std::pair<SourceId, player::OutputInfo::Kind>, uint64_t>, 2> ordinals_;
  std::array<std::map<player::OutputInfo::Kind, uint64_t>, 2> counts_;  // In this round.
  std::array<std::map<Key, TakenPicture>, 2> unmatched_;
  std::deque<Match> due_;
  std::array<std::shared_ptr<raster::Surface>, 2> spare_copies_;
};

}  // namespace gltape::inspect
