#include "replay/inspect/diff/survey.h"

#include <algorithm>
#include <unordered_map>

#include "replay/inspect/diff/overlap.h"
#include "replay/inspect/diff/state_diff.h"

namespace gltape::inspect {
namespace {

constexpr size_t kMaxStateChanges = 1000;

class Surveyor {
 public:
  Surveyor(const Readers& tapes, Route route, const DiffOptions& options, std::array<Plan, 2> plans,
           Renaming::Priority priority)
      : options_(options),
        plans_(std::move(plans)),
        survey_(tapes, std::move(route)),
        is_trimmed_(tapes[kBefore]->summary().trimming || tapes[kAfter]->summary().trimming),
        replays_{Replay(tapes[kBefore], options.threads), Replay(tapes[kAfter], options.threads)},
        readers_{StepReader(replays_[kBefore], kBefore, plans_[kBefore], Bystanders(kBefore)),
                 StepReader(replays_[kAfter], kAfter, plans_[kAfter], Bystanders(kAfter))},
        comparer_(replays_, survey_.route, options, survey_.logs, survey_) {
    survey_.script.renaming().set_priority(priority);
    if (tapes[kBefore]->summary().format_version != tapes[kAfter]->summary().format_version) {
      for (StepReader& reader : readers_) reader.SpanFormats();
    }
    for (const auto& tape : tapes) tape->ReadAhead(options.threads != 1);
  }

  absl::StatusOr<Survey> Run() {
    const std::vector<Route::Round>& rounds = survey_.route.rounds;
    const auto has_frame = [this](const Route::Round& round) {
      return round.is_wanted && (round.frames[kAfter].first == 0 ||
                                 round.frames[kAfter].first < survey_.logs[kAfter].tape.frames);
    };
    const auto last = std::ranges::find_if(rounds.rbegin(), rounds.rend(), has_frame);
    for (uint64_t round = 0; round < rounds.size(); ++round) {
      if (!PlayRound(round)) return status();
      if (has_frame(rounds[round]) && (options_.fail_on_state || &rounds[round] == &*last)) {
        CompareState(round);
      }
    }
    comparer_.Close();
    for (const Side side : kSides) {
      survey_.gaps[side] = replays_[side].player.gaps();
      survey_.bystanders_calls[side] = readers_[side].bystanders_calls();
    }
    if (!survey_.route.pairs) LogTheRest();
    if (!status().ok()) return status();
    std::ranges::sort(survey_.mismatches, {}, [](const Mismatch& one) { return one.pair[kAfter]; });
    for (Replay& replay : replays_) replay.reader->ReadAhead(false);  // From here on they jump.
    return std::move(survey_);
  }

 private:
  const std::set<uint32_t>* Bystanders(Side side) const {
    return survey_.route.bystanders ? &(*survey_.route.bystanders)[side] : nullptr;
  }

  absl::Status status() const {
    absl::Status status = replays_[kBefore].player.status();
    status.Update(replays_[kAfter].player.status());
    return status;
  }

  // One tape's frame is drawn while the other's is read, and both while their calls are compared.
  // A tape that is ahead by an output waits, so that few pictures are held at a time.
  bool PlayRound(uint64_t number) {
    const Route::Round& round = survey_.route.rounds[number];
    comparer_.StartRound(number);
    for (Replay& replay : replays_) replay.reference.SetLazy(!round.is_wanted);
    std::array<bool, 2> is_over{};
    while (!is_over[kBefore] || !is_over[kAfter]) {
      bool is_full = false;
      for (const Side side : kSides) {
        const Side other = side == kBefore ? kAfter : kBefore;
        const bool is_ahead = !is_over[other] && comparer_.waiting(side) > comparer_.waiting(other);
        if (is_over[side] || is_ahead) continue;
        const StepReader::Stop stop = readers_[side].ReadOn(
            round.frames[side].last, [this, side] { return comparer_.TakeNews(side); });
        if (!status().ok()) return false;
        is_full = is_full || stop == StepReader::Stop::kFull;
        is_over[side] = stop == StepReader::Stop::kOver;
        if (is_over[side]) comparer_.EndRound(side);
      }
      const bool ends_round = is_over[kBefore] && is_over[kAfter];
      if (is_full || ends_round) {
        survey_.script.Compare(readers_[kBefore], readers_[kAfter], number, ends_round);
      }
      ComparePictures();
    }
    if (is_trimmed_ || survey_.route.bystanders) {
      survey_.script.Anchor({readers_[kBefore].end(), readers_[kAfter].end()});
    }
    const RoundFacts a = readers_[kBefore].TakeFacts(), b = readers_[kAfter].TakeFacts();
    survey_.rounds.push_back({kWorkOfFrame + std::max(a.work, b.work),
                              a.defines_objects || b.defines_objects, a.signatures | b.signatures});
    if (options_.progress) options_.progress(round.frames[kBefore].first);
    return true;
  }

  void ComparePictures() {
    comparer_.Compare();
    if (!survey_.shots.empty()) survey_.script.Economize();
  }

  // A tape's later frames tell only which of several sources they belong to.
  void LogTheRest() {
    for (const Side side : kSides) {
      OutputLog& log = survey_.logs[side];
      const uint64_t played = survey_.route.rounds.size();
      const bool is_needed =
          survey_.logs[kBefore].sources.size() > 1 || survey_.logs[kAfter].sources.size() > 1;
      if (played > log.tape.frames || !is_needed) continue;
      replays_[side].reference.SetLazy(true);
      replays_[side].player.PlayThroughCall(Range::kNoEnd);
    }
    comparer_.Close();
  }

  void CompareState(uint64_t round) {
    if (survey_.script.edits().empty()) return;
    std::array<std::vector<Variable>, 2> states;
    for (const Side side : kSides) {
      if (gl::Context* gl = replays_[side].reference.current()) states[side] = ListState(*gl);
      if (is_trimmed_) std::erase_if(states[side], BelongsToObject);
    }
    const Renaming& renaming = survey_.script.renaming();
    const Position now = readers_[kBefore].end();
    RenameObjects(states[kBefore], [&](ObjectName name) {
      return name.first == ObjectClass::kDisplayList ? renaming.TranslateListBase(name.second, now)
                                                     : renaming.Translate(name, now);
    });
    for (report::Diff::Variable& variable : CompareStates(states[kBefore], states[kAfter])) {
      if (!state_places_.contains(variable.name())) {
        if (survey_.state.size() == kMaxStateChanges) continue;
        state_places_[variable.name()] = survey_.state.size();
        survey_.state.push_back({variable, {}});
      }
      survey_.state[state_places_[variable.name()]].rounds.Add(round);
    }
  }

  const DiffOptions& options_;
  const std::array<Plan, 2> plans_;
  Survey survey_;
  const bool is_trimmed_;
  std::array<Replay, 2> replays_;
  std::array<StepReader, 2> readers_;
  OutputComparer comparer_;
  std::unordered_map<std::string, size_t> state_places_;
};

}  // namespace

absl::StatusOr<Survey> SurveyTapes(const Readers& tapes, Route route, const DiffOptions& options,
                                   Renaming::Priority priority) {
  absl::StatusOr<std::array<Plan, 2>> plans = ChooseCalls(tapes, route);
  if (!plans.ok()) return plans.status();
  for (const auto& tape : tapes) tape->Rewind();
  return std::make_unique<Surveyor>(tapes, std::move(route), options, *std::move(plans), priority)
      ->Run();
}

}  // namespace gltape::inspect
