#include "replay/inspect/diff/pairing.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "common/base/text.h"
#include "replay/inspect/diff/step.h"

namespace gltape::inspect {
namespace {

using Entry = OutputLog::Entry;
using Kind = player::OutputInfo::Kind;
using Lane = OutputPairing::Lane;
using Group = std::array<std::vector<size_t>, 2>;  // The outputs of one kind in one turn.

// Stands for a source's last turn, whatever its number. What follows it has the next.
constexpr uint64_t kLastTurn = UINT64_MAX - 1;

class OutputPairer {
 public:
  OutputPairer(const OutputLogs& logs, const Range& frames, bool last)
      : logs_(logs), frames_(frames), last_(last) {
    const auto& [before, after] = logs;
    has_same_end_ = player::HasEnd(before.tape) && player::HasEnd(after.tape) &&
                    before.is_stopped == after.is_stopped &&
                    (last || before.tape.frames == after.tape.frames);
    is_race_ = (before.threads.size() > 1 || after.threads.size() > 1) &&
               (before.is_stopped || after.is_stopped ||
                (!frames.empty() && frames.last() != Range::kNoEnd));
  }

  OutputPairing Run() {
    for (const Side side : kSides) Gather(side);
    std::array<std::vector<SourceId>, 2> sources;
    for (const Side side : kSides) {
      for (const auto& [source, outputs] : by_source_[side]) sources[side].push_back(source);
    }
    has_one_source_ = sources[kBefore].size() <= 1 && sources[kAfter].size() <= 1;
    for (const SourcePair& pair : PairSources(logs_, sources)) PairLane(pair);
    PairStrays();
    CheckPacking();
    WarnOfUncompared();
    return std::move(result_);
  }

 private:
  const Entry& At(Side side, size_t index) const { return logs_[side].entries[index]; }

  uint64_t TurnsOf(Side side, const std::optional<SourceId>& source) const {
    return source ? logs_[side].sources.at(*source).frames.size() : 0;
  }

  bool IsInLastTurn(Side side, const Entry& entry) const {
    const uint64_t turns = TurnsOf(side, SourceOf(entry));
    return last_ && (turns != 0 ? entry.turn + 1 >= turns : entry.frame + 1 >= entry.frame_count);
  }

  bool IsWanted(Side side, const Entry& entry) const {
    return frames_.Contains(entry.frame) || IsInLastTurn(side, entry);
  }

  bool HasPictures(Side side, uint64_t frame) const {
    const std::optional<Trimming>& trimming = logs_[side].tape.trimming;
    return !trimming || trimming->kept.Contains(frame);
  }

  bool KeepsOtherOutputs() const {
    return std::ranges::all_of(logs_, [](const OutputLog& log) {
      return !log.tape.trimming || log.tape.trimming->keeps_outputs;
    });
  }

  // Frames always count, since they number the turns.
  void Gather(Side side) {
    for (size_t index = 0; index < logs_[side].entries.size(); ++index) {
      const Entry& entry = At(side, index);
      if (entry.kind != Kind::kFrame) {
        const bool is_of_end = entry.is_after_frames || entry.kind == Kind::kUnshown;
        if (!HasPictures(side, entry.frame)) continue;
        if (!KeepsOtherOutputs() || (is_of_end && !has_same_end_)) {
          uncompared_ += side == kAfter && IsWanted(side, entry) ? 1 : 0;
          continue;
        }
        if (TurnsOf(side, SourceOf(entry)) == 0 && !IsWanted(side, entry)) continue;
      }
      by_source_[side][SourceOf(entry)].push_back(index);
    }
  }

  void PairLane(const SourcePair& sources) {
    const std::array turns = {TurnsOf(kBefore, sources[kBefore]), TurnsOf(kAfter, sources[kAfter])};
    std::map<std::pair<uint64_t, Kind>, Group> groups;
    for (const Side side : kSides) {
      if (!sources[side]) continue;
      for (const size_t index : by_source_[side][*sources[side]]) {
        const Entry& entry = At(side, index);
        const uint64_t turn = turns[side] != 0 && IsInLastTurn(side, entry)
                                  ? kLastTurn + (entry.turn + 1 - turns[side])
                                  : entry.turn;
        // Whether drawing is shown or not may depend on which drawable had the last turn.
        groups[{turn, entry.kind == Kind::kUnshown ? Kind::kFront : entry.kind}][side].push_back(
            index);
      }
    }
    Lane& lane = result_.lanes.emplace_back();
    lane.sources = {sources[kBefore].value_or(0), sources[kAfter].value_or(0)};
    bool lacks_frames = false;
    for (auto& [key, group] : groups) {
      if (!has_one_source_) DropInterruptions(group);
      PairGroup(group, key.first == kLastTurn, lane);
      for (const Side side : kSides) {
        for (const size_t index : group[side]) {
          if (!IsWanted(side, At(side, index)) || IsExcused(side, index, sources, turns)) continue;
          if (key.second != Kind::kFrame)
            strays_[side].push_back({index, result_.lanes.size() - 1});
          lacks_frames = lacks_frames || key.second == Kind::kFrame;
        }
      }
    }
    const bool is_cut = logs_[turns[kBefore] < turns[kAfter] ? kBefore : kAfter].tape.is_cut;
    if (!lacks_frames || is_cut) return;
    // Where the recorder stops one thread, it may be in the middle of a round of its windows.
    const bool is_one_behind = !has_one_source_ && logs_[kBefore].is_stopped &&
                               logs_[kAfter].is_stopped &&
                               std::ranges::max(turns) - std::ranges::min(turns) == 1;
    if ((is_race_ || is_one_behind) && !lane.pairs.empty()) {
      result_.warnings.push_back(DescribeCounts(sources, turns) +
                                 ", so only those that both tapes have were compared");
    } else {
      result_.failures.push_back(DescribeCounts(sources, turns));
    }
  }

  // A turn that another drawable's interrupts shows a picture that is half done. If only one tape
  // has that, it is no difference, as long as the whole picture follows.
  void DropInterruptions(Group& group) const {
    const Side side = group[kBefore].size() > group[kAfter].size() ? kBefore : kAfter;
    const Side other = side == kBefore ? kAfter : kBefore;
    std::vector<size_t>& longer = group[side];
    size_t surplus = longer.size() - group[other].size();
    if (surplus == 0) return;
    std::set<std::optional<uint64_t>> hashes;
    for (const size_t index : group[other]) hashes.insert(At(other, index).hash);
    const size_t last = longer.back();
    std::erase_if(longer, [&](size_t index) {
      const Entry& entry = At(side, index);
      const bool is_followed = index != last || entry.turn < TurnsOf(side, SourceOf(entry));
      if (surplus == 0 || !entry.is_by_leaving() || !is_followed) return false;
      if (entry.hash && hashes.contains(entry.hash)) return false;
      --surplus;
      return true;
    });
  }

  // Leaves in the group those that find no partner.
  void PairGroup(Group& group, bool from_end, Lane& lane) const {
    auto& before = group[kBefore];
    auto& after = group[kAfter];
    if (before.empty() || after.empty()) return;
    const auto add = [&](size_t a, size_t b) {
      const bool is_wanted = IsWanted(kBefore, At(kBefore, a)) || IsWanted(kAfter, At(kAfter, b));
      if (is_wanted && HasPictures(kBefore, At(kBefore, a).frame) &&
          HasPictures(kAfter, At(kAfter, b).frame)) {
        lane.pairs.push_back({a, b});
      }
    };
    // Threads that share a source may take turns in any order.
    const auto is_other_thread = [&](size_t b) {
      return At(kAfter, b).thread != At(kAfter, after[0]).thread;
    };
    if (std::ranges::any_of(after, is_other_thread)) {
      std::multimap<uint64_t, size_t> by_hash;
      for (const size_t a : before) by_hash.emplace(At(kBefore, a).hash.value_or(0), a);
      std::erase_if(after, [&](size_t b) {
        const auto equal = by_hash.extract(At(kAfter, b).hash.value_or(1));
        if (equal) add(equal.mapped(), b);
        return !equal.empty();
      });
      before.clear();
      for (const auto& [hash, a] : by_hash) before.push_back(a);
      std::ranges::sort(before);
    }
    const size_t count = std::min(before.size(), after.size());
    const std::array first = {from_end ? before.size() - count : 0,
                              from_end ? after.size() - count : 0};
    for (size_t i = 0; i < count; ++i) add(before[first[kBefore] + i], after[first[kAfter] + i]);
    for (const Side side : kSides) {
      group[side].erase(group[side].begin() + first[side],
                        group[side].begin() + first[side] + count);
    }
  }

  // Whether the other tape cannot be expected to have a partner for it.
  bool IsExcused(Side side, size_t index, const SourcePair& sources,
                 const std::array<uint64_t, 2>& turns) const {
    const Entry& entry = At(side, index);
    const Side other = side == kBefore ? kAfter : kBefore;
    const bool is_last = IsInLastTurn(side, entry);
    if (last_ && !is_last && entry.turn + 1 >= turns[other]) return turns[other] != 0;
    if (entry.kind == Kind::kFrame) return false;
    if (turns[other] == 0) return !is_last && !HasPictures(other, entry.frame);
    // A first frame also has what the program does only once.
    if (is_last && entry.turn == 0 && turns[other] > 1) return true;
    const uint64_t turn = is_last ? entry.turn + turns[other] - turns[side] : entry.turn;
    const OutputLog& log = logs_[other];
    if (turn >= turns[other]) {
      return turn > turns[other] || entry.turn < turns[side] || is_race_ || !has_same_end_ ||
             !HasPictures(other, log.tape.frames - 1);
    }
    // With several sources, a turn spans several frames.
    const std::vector<size_t>& frames = log.sources.at(*sources[other]).frames;
    const uint64_t first = turn == 0 ? 0 : log.entries[frames[turn - 1]].frame + 1;
    return !HasPictures(other, log.entries[frames[turn]].frame) ||
           (is_race_ && !HasPictures(other, first));
  }

  std::string DescribeCounts(const SourcePair& sources,
                             const std::array<uint64_t, 2>& turns) const {
    const std::string counts =
        absl::StrCat(WithCommas(turns[kAfter]), turns[kAfter] == 1 ? " frame" : " frames",
                     " instead of ", WithCommas(turns[kBefore]));
    if (has_one_source_) return (turns[kAfter] == 1 ? "there is " : "there are ") + counts;
    const Side side = sources[kAfter] ? kAfter : kBefore;
    const Entry& first = At(side, logs_[side].sources.at(*sources[side]).first);
    return absl::StrCat(first.drawable != 0 ? "drawable " : "context ",
                        first.drawable != 0 ? first.drawable : first.context,
                        side == kBefore ? " of the tape before" : "", " has ", counts);
  }

  // An object may be read while another window is current than before, and is the same output.
  void PairStrays() {
    auto& [before, after] = strays_;
    for (auto& strays : strays_) std::ranges::sort(strays);
    const auto kind_of = [this](Side side) {
      return [this, side](const Stray& stray) {
        const Entry& entry = At(side, stray.first);
        return std::pair(entry.kind, entry.framebuffer != 0 || entry.kind == Kind::kTexture);
      };
    };
    const auto is_of_object = [&](const Stray& stray) { return kind_of(kAfter)(stray).second; };
    if (std::ranges::equal(before, after, {}, kind_of(kBefore), kind_of(kAfter)) &&
        std::ranges::all_of(after, is_of_object)) {
      for (size_t i = 0; i < after.size(); ++i) {
        result_.lanes[after[i].second].pairs.push_back({before[i].first, after[i].first});
      }
      return;
    }
    for (const Side side : kSides) {
      const std::vector<Stray>& strays = strays_[side];
      if (strays.empty()) continue;
      result_.failures.push_back(absl::StrCat(
          Label(At(side, strays[0].first)), side == kAfter ? " is new" : " is no longer there",
          strays.size() == 1 ? "" : ", like " + Counted(strays.size() - 1, "more output")));
    }
  }

  void CheckPacking() {
    for (const Lane& lane : result_.lanes) {
      for (const auto& [a, b] : lane.pairs) {
        const Entry &was = At(kBefore, a), &now = At(kAfter, b);
        if (was.packing == now.packing || was.area.width() != now.area.width()) continue;
        const auto text = [](const Entry& entry) {
          return entry.packing.empty() ? "other data" : entry.packing;
        };
        return result_.failures.push_back(
            absl::StrCat(Label(now), " is read as ", text(now), ", and was read as ", text(was)));
      }
    }
  }

  void WarnOfUncompared() {
    const auto& [before, after] = logs_;
    const bool ends_elsewhere = !last_ && before.tape.frames != after.tape.frames;
    if (uncompared_ == 0 || (KeepsOtherOutputs() && ends_elsewhere)) return;
    result_.uncompared = uncompared_;
    result_.warnings.push_back(
        absl::StrCat(Counted(uncompared_, "output"), " of ", Printable(after.tape.path),
                     " could not be compared, since ",
                     KeepsOtherOutputs() ? "the tapes do not end alike"
                                         : "a trim of format 1 keeps only swaps"));
  }

  using Stray = std::pair<size_t, size_t>;  // An entry, and its lane.

  const OutputLogs& logs_;
  const Range& frames_;
  const bool last_;
  bool has_same_end_ = false, has_one_source_ = false;
  bool is_race_ = false;  // Chance decides how many turns each thread has had.
  std::array<std::map<SourceId, std::vector<size_t>>, 2> by_source_;
  std::array<std::vector<Stray>, 2> strays_;
  uint64_t uncompared_ = 0;
  OutputPairing result_;
};

}  // namespace

OutputPairing PairOutputs(const OutputLogs& logs, const Range& frames, bool last) {
  return OutputPairer(logs, frames, last).Run();
}

}  // namespace gltape::inspect
