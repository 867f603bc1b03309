// Delta debugging, after Zeller and Hildebrandt: undo parts of the suspects, and see whether the
// picture goes back to what it was, stays as it is, or does neither. The last happens where there
// are several causes, and where a trial parts changes that cancel, like a glPushMatrix and its pop.
#include "replay/inspect/diff/search.h"

#include <algorithm>

namespace gltape::inspect {
namespace {

// A trial that rules suspects out is never wasted, so the budget stops the search only after so
// many that did not.
constexpr int kLeastFruitless = 8, kMostTrials = 200;
// If the suspects in so many parts all matter, we follow only the likeliest parts.
constexpr size_t kManyParts = 8, kPartsFollowed = 3;
constexpr size_t kMaxSuspectsNamed = 8;

Changes Joined(Changes a, const Changes& b) {
  a.insert(a.end(), b.begin(), b.end());
  return a;
}

class Search {
 public:
  Search(Trials& trials, uint64_t budget)
      : trials_(trials), budget_(budget), suspects_(trials.Candidates()) {}

  Culprits Run() {
    for (size_t count = 2; suspects_.size() > 1 && !IsOutOfTime();) {
      const size_t size = suspects_.size();
      std::vector<Part> unresolved = TryParts(std::min(count, size));
      if (suspects_.size() < size) {
        count = std::max<size_t>(2, unresolved.size() + 1);
      } else if (count >= size) {
        Rank(std::move(unresolved));
        break;
      } else if (count >= kManyParts) {
        FollowLikeliest(std::move(unresolved));
      } else {
        count *= 2;
      }
    }
    if (suspects_.size() > kMaxSuspectsNamed) {
      suspects_.resize(kMaxSuspectsNamed);
      found_.is_complete = false;
    }
    found_.guilty = suspects_;
    return found_;
  }

 private:
  struct Part {
    Changes changes;
    uint64_t distance = 0;
  };

  bool IsOutOfTime() const {
    return tries_ >= kMostTrials || (fruitless_ >= kLeastFruitless && trials_.work() >= budget_);
  }

  // Also draws the conclusion, where there is one.
  Outcome Try(const Changes& part) {
    ++tries_;
    const Outcome outcome = trials_.Try(trials_.EditsOf(Joined(found_.harmless, part)));
    if (outcome.verdict == Outcome::kAsBefore) {
      suspects_ = part;
      found_.is_complete = true;
    } else if (outcome.verdict == Outcome::kAsAfter) {
      found_.harmless = Joined(found_.harmless, part);
      std::erase_if(suspects_, [&](uint32_t one) { return std::ranges::count(part, one) != 0; });
    } else {
      ++fruitless_;
    }
    return outcome;
  }

  // The latest first, since the earlier ones may have been in frames that passed. Returns the parts
  // that did neither.
  std::vector<Part> TryParts(size_t count) {
    const Changes all = suspects_;
    std::vector<Part> unresolved;
    for (size_t i = count; i-- > 0 && !IsOutOfTime();) {
      const Changes part(all.begin() + all.size() * i / count,
                         all.begin() + all.size() * (i + 1) / count);
      if (part.size() == suspects_.size()) break;
      const Outcome outcome = Try(part);
      if (outcome.verdict == Outcome::kAsBefore) return {};
      if (outcome.verdict == Outcome::kNeither) unresolved.push_back({part, outcome.distance});
    }
    return unresolved;
  }

  void FollowLikeliest(std::vector<Part> parts) {
    if (parts.size() < kManyParts) return;
    std::ranges::stable_sort(parts, {}, &Part::distance);
    suspects_.clear();
    for (const Part& part : std::span(parts).first(kPartsFollowed)) {
      suspects_ = Joined(suspects_, part.changes);
    }
    std::ranges::sort(suspects_);
    found_.is_complete = false;
  }

  // Each suspect makes a difference. Undoing a true cause brings the picture nearer to what it was,
  // and undoing one of two that cancel takes it further away.
  void Rank(std::vector<Part> singles) {
    if (singles.size() != suspects_.size()) return;
    std::ranges::reverse(singles);
    std::ranges::stable_sort(singles, {}, &Part::distance);
    Changes nearer, further;
    for (const Part& single : singles) {
      const bool is_nearer = single.distance < trials_.mismatch().difference.distance;
      (is_nearer ? nearer : further).push_back(single.changes[0]);
    }
    suspects_ = Joined(nearer, further);
    if (further.size() < 2 || !found_.is_complete) return;
    if (!nearer.empty() && Try(nearer).verdict == Outcome::kAsBefore) return;
    std::ranges::sort(further);
    for (size_t i = 0; i + 1 < further.size() && suspects_.size() > 2 && !IsOutOfTime(); ++i) {
      const Outcome::Verdict verdict = Try({further[i], further[i + 1]}).verdict;
      if (verdict == Outcome::kAsBefore) return;
      if (verdict == Outcome::kAsAfter) ++i;
    }
  }

  Trials& trials_;
  const uint64_t budget_;
  Changes suspects_;
  Culprits found_;
  int tries_ = 0, fruitless_ = 0;
};

}  // namespace

Culprits FindCulprits(Trials& trials, uint64_t budget) { return Search(trials, budget).Run(); }

uint32_t FindFirstThatShows(Trials& trials, uint32_t change, const Changes& harmless) {
  const Edits edits = trials.EditsOf({change}), base = trials.EditsOf(harmless);
  const auto shows_up_to = [&](size_t last) {
    Edits undone = base;
    undone.insert(undone.end(), edits.begin(), edits.begin() + last + 1);
    return trials.Try(undone).verdict != Outcome::kAsAfter;
  };
  // It is nearly always the first in the frame itself, so the halving starts on both sides of that.
  const auto is_earlier = [&](uint32_t edit) {
    return trials.survey().script.edits()[edit].round < trials.last_round();
  };
  const size_t likeliest = std::ranges::partition_point(edits, is_earlier) - edits.begin();
  size_t low = 0, high = edits.size() - 1;
  const auto narrow = [&](size_t at) {
    if (at >= low && at < high) shows_up_to(at) ? high = at : low = at + 1;
  };
  narrow(likeliest - 1);
  narrow(likeliest);
  while (low < high) narrow((low + high) / 2);
  return edits[low];
}

}  // namespace gltape::inspect
