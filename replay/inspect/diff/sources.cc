#include "replay/inspect/diff/sources.h"

#include <algorithm>
#include <tuple>

#include "replay/inspect/diff/step.h"

namespace gltape::inspect {
namespace {

using Family = std::vector<SourceId>;  // What one thread made, in order.

const OutputLog::Entry& FirstOutputOf(const OutputLog& log, SourceId source) {
  const OutputLog::Source& found = log.sources.at(source);
  return log.entries[found.frames.empty() ? found.first : found.frames.front()];
}

class SourceMatcher {
 public:
  SourceMatcher(const OutputLogs& logs, const std::array<std::vector<SourceId>, 2>& sources)
      : logs_(logs), sources_(sources) {
    for (const Side side : kSides) {
      for (const SourceId source : sources[side]) {
        const OutputLog::Entry& first = FirstOutputOf(logs[side], source);
        has_orders_ = has_orders_ && (first.drawable == 0 || first.order);
      }
    }
  }

  std::vector<SourcePair> Run() {
    std::array families = {FamiliesOf(kBefore, true), FamiliesOf(kAfter, true)};
    if (!std::ranges::is_permutation(families[kBefore], families[kAfter], {}, &Family::size,
                                     &Family::size)) {
      // Other threads have made them this time, as a pool's may.
      const bool is_racing = HasRacingSources(logs_[kBefore]) && HasRacingSources(logs_[kAfter]);
      for (const Side side : kSides) {
        families[side] = is_racing ? FamiliesOf(side, false)
                                   : std::vector<Family>{InOrder(side, sources_[side])};
      }
    }
    PairFamilies(std::move(families));
    return std::move(pairs_);
  }

 private:
  Family InOrder(Side side, Family family) const {
    std::ranges::sort(family, {}, [&](SourceId source) {
      const OutputLog::Entry& first = FirstOutputOf(logs_[side], source);
      return std::tuple(first.drawable == 0, has_orders_ ? first.order.value_or(0) : 0, source);
    });
    return family;
  }

  std::vector<Family> FamiliesOf(Side side, bool by_maker) const {
    std::map<uint64_t, Family> found;
    for (const SourceId source : sources_[side]) {
      found[by_maker ? FirstOutputOf(logs_[side], source).maker : source].push_back(source);
    }
    std::vector<Family> families;
    families.reserve(found.size());
    for (const auto& [maker, family] : found) families.push_back(InOrder(side, family));
    return families;
  }

  // What two sources have in common if they are drawn alike. A texture's size is not its source's.
  uint64_t SizeOf(Side side, SourceId source) const {
    const OutputLog::Entry& first = FirstOutputOf(logs_[side], source);
    return Mix(Mix(first.drawable == 0 ? 1 : 0, first.area.width()), first.area.height());
  }

  // For each family, its outputs' hashes and its sources' sizes.
  std::vector<std::multiset<uint64_t>> MarksOf(Side side,
                                               const std::vector<Family>& families) const {
    std::vector<std::multiset<uint64_t>> marks(families.size());
    std::map<SourceId, size_t> family_of;
    for (size_t i = 0; i < families.size(); ++i) {
      for (const SourceId source : families[i]) {
        family_of[source] = i;
        marks[i].insert(SizeOf(side, source));
      }
    }
    for (const OutputLog::Entry& entry : logs_[side].entries) {
      const auto family = family_of.find(SourceOf(entry));
      if (family == family_of.end() || !entry.hash) continue;
      marks[family->second].insert({*entry.hash, Mix(*entry.hash, entry.turn)});
    }
    return marks;
  }

  // Those that have the most in common go first.
  void PairFamilies(std::array<std::vector<Family>, 2>&& families) {
    auto& [before, after] = families;
    if (before.size() == 1 && after.size() == 1) return PairWithin(before[0], after[0]);
    const std::array marks = {MarksOf(kBefore, before), MarksOf(kAfter, after)};
    std::vector<std::tuple<bool, int64_t, size_t, size_t>> offers;
    for (size_t a = 0; a < before.size(); ++a) {
      for (size_t b = 0; b < after.size(); ++b) {
        std::vector<uint64_t> common;
        std::ranges::set_intersection(marks[kBefore][a], marks[kAfter][b],
                                      std::back_inserter(common));
        offers.emplace_back(marks[kBefore][a] != marks[kAfter][b], -std::ssize(common), a, b);
      }
    }
    std::ranges::sort(offers);
    for (const auto& [differs, score, a, b] : offers) {
      if (before[a].empty() || before[a].size() != after[b].size()) continue;
      PairWithin(std::exchange(before[a], {}), std::exchange(after[b], {}));
    }
    for (const Family& family : before) PairWithin(family, {});
    for (const Family& family : after) PairWithin({}, family);
  }

  void PairWithin(const Family& before, const Family& after) {
    std::multimap<uint64_t, SourceId> waiting;  // Equals keep their order.
    for (const SourceId source : after) waiting.emplace(SizeOf(kAfter, source), source);
    std::set<SourceId> taken;
    Family left;
    for (const SourceId source : before) {
      const auto found = waiting.lower_bound(SizeOf(kBefore, source));
      if (found == waiting.end() || found->first != SizeOf(kBefore, source)) {
        left.push_back(source);
        continue;
      }
      pairs_.push_back({source, found->second});
      taken.insert(waiting.extract(found).mapped());
    }
    auto next = left.begin();
    for (const SourceId source : after) {
      if (taken.contains(source)) continue;
      pairs_.push_back({next != left.end() ? std::optional(*next++) : std::nullopt, source});
    }
    for (; next != left.end(); ++next) pairs_.push_back({*next, std::nullopt});
  }

  const OutputLogs& logs_;
  const std::array<std::vector<SourceId>, 2>& sources_;
  bool has_orders_ = true;
  std::vector<SourcePair> pairs_;
};

}  // namespace

bool HasRacingSources(const OutputLog& log) {
  std::set<uint32_t> makers;
  for (const auto& [id, source] : log.sources) makers.insert(FirstOutputOf(log, id).maker);
  return makers.size() > 1;
}

std::vector<SourcePair> PairSources(const OutputLogs& logs,
                                    const std::array<std::vector<SourceId>, 2>& sources) {
  return SourceMatcher(logs, sources).Run();
}

}  // namespace gltape::inspect
