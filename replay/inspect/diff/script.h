// All the edits that turn one tape into the other, with those that repeat gathered into changes.
#pragma once

#include <map>
#include <memory>
#include <unordered_map>
#include <vector>

#include "common/base/range.h"
#include "replay/inspect/diff/edits.h"
#include "replay/inspect/diff/objects.h"
#include "replay/inspect/diff/step_reader.h"

namespace gltape::inspect {

// Edits that are alike, as those are that come from one line of a program.
struct Change {
  std::vector<uint32_t> edits;  // In order.
  Range rounds;
  uint64_t key = 0;  // Of its latest edit, or 0 if it takes any.
  bool is_inert = false;
};

class Script {
 public:
  struct Entry : Edit {
    uint64_t round = 0;
  };

  // Takes the readers' steps. Within a round, it may leave some at the end for the next time.
  void Compare(StepReader& before, StepReader& after, uint64_t round, bool ends_round);
  // Says that the tapes have the same call at these places, for where steps were left out.
  void Anchor(const std::array<Position, 2>& places) { anchors_.push_back(places); }
  // From now on, runs that differ are taken apart into calls only as far as that stays cheap.
  void Economize() { is_economical_ = true; }

  const std::vector<Entry>& edits() const { return edits_; }
  const std::vector<Change>& changes() const { return changes_; }  // By their first edits.
  const Renaming& renaming() const { return renaming_; }
  Renaming& renaming() { return renaming_; }
  // What a glUnmapBuffer changed. Null for any other call, or if that is all of the buffer.
  const Writes* WritesAt(Side side, Position position) const;
  // Where the arrays were for a draw that only the tape before has. Null if that is not known.
  const ArrayPointers* PointersAt(Position position) const;
  // Where the other tape has the call that `side` has at `position`, if it does.
  std::optional<Position> Counterpart(Side side, Position position) const;

 private:
  static constexpr int64_t kFirstCredit = 50'000, kCreditPerRound = 500;

  void KeepPointers(const Steps& before);
  void Add(std::span<const Edit> edits, uint64_t round);
  Change& ChangeFor(const Edit& edit, std::span<const uint64_t> keys_in_round, uint64_t round);

  std::vector<Entry> edits_;
  std::vector<Change> changes_;
  std::unordered_map<uint64_t, std::vector<uint32_t>> changes_by_signature_;
  std::vector<std::array<Position, 2>> anchors_;
  Renaming renaming_;
  std::map<Position, std::shared_ptr<const ArrayPointers>> pointers_;
  std::array<std::map<Position, Writes>, 2> writes_;
  bool is_economical_ = false;
  int64_t credit_ = kFirstCredit;  // In calls of runs that may yet be taken apart.
};

}  // namespace gltape::inspect
