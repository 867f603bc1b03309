#include "replay/inspect/trim/plan.h"

#include <algorithm>
#include <map>

#include "common/base/bounded_cache.h"
#include "replay/gl/system.h"
#include "replay/inspect/trim/tracer.h"
#include "replay/player/player.h"

namespace gltape::inspect {
namespace trim {
namespace {

// In edges of the graph, which take 16 bytes.
constexpr size_t kLeastCollected = size_t{1} << 17, kMaxHistory = size_t{1} << 21;
constexpr size_t kSizeOfVariable = 4;
constexpr size_t kRunCacheSize = size_t{8} << 20;

Range Gathered(std::vector<Range::Span> spans) {
  std::ranges::sort(spans, {}, &Range::Span::first);
  Range range;
  for (const Range::Span& span : spans) range.Add(span);
  return range;
}

// A back end that hands the calls' effects to a tracer.
class Planner final : public player::Backend {
 public:
  explicit Planner(const PlanOptions& options)
      : options_(options), tracer_(needs_, objects_, options.builds_on_pixels) {
    tracer_.may_go_on = [this] { return Tidy(); };
  }

  // A stretch of wanted frames counts as one.
  std::optional<Plan> Run(TapeReader& reader) {
    player::Player player(reader, *this);
    const Range& frames = options_.frames;
    Plan plan;
    for (uint64_t frame = 0; frame <= frames.last(); ++frame) {
      const bool is_wanted = frames.Contains(frame);
      objects_.NoteUsesIn(is_wanted ? &plan.used : nullptr);
      if (!is_wanted || frame == 0 || !frames.Contains(frame - 1)) StartFrame(frame, is_wanted);
      const bool is_played = player.PlayThroughFrame(frame);
      const bool is_end = frame == reader.summary().frames && player.status().ok();
      if ((!is_played && !is_end) || !Tidy()) return std::nullopt;
      if (!is_played) continue;
      const uint32_t drawable = player.ShownDrawable();
      tracer_.Show(drawable, ShownPart(drawable, reader.call()));
      if (is_wanted) tracer_.ReadFront(drawable);
    }
    needs_.Collect({});
    std::vector<Range::Span> whole = frames.spans(), calls;
    needs_.ListWanted(whole, calls);
    plan.whole = Gathered(std::move(whole));
    plan.calls = Gathered(std::move(calls));
    return plan;
  }

 private:
  // Of the calls in a run, only the last one to set each variable.
  using RunEffects = std::vector<std::pair<uint32_t, Effect>>;

  void CreateContext(uint32_t context, uint32_t share) override {
    ++groups_;
    contexts_.try_emplace(context, needs_, groups_,
                          share != 0 ? contexts_.at(share).shared : groups_);
  }

  void DestroyContext(uint32_t context) override {
    const uint32_t group = contexts_.at(context).shared;
    contexts_.erase(context);
    const auto shares = [group](const auto& other) { return other.second.shared == group; };
    if (std::ranges::none_of(contexts_, shares)) objects_.DeleteGroup(group);
  }

  void MakeCurrent(const player::Binding& binding) override {
    current_ = binding.context != 0 ? &contexts_.at(binding.context) : nullptr;
    tracer_.MakeCurrent(current_);
    if (current_ == nullptr) return;
    current_->draw = binding.draw;
    current_->read = binding.read;
  }

  bool Execute(const Call& call, uint64_t number) override {
    StartCall(number);
    effects_.clear();
    AppendEffects(call, effects_);
    const CallInfo& info = Describe(call.id);
    const bool is_listed = info.Has(CallInfo::kList) || info.Has(CallInfo::kCopies);
    for (const Effect& effect : effects_) tracer_.Issue(effect, is_listed);
    return Tidy();
  }

  bool DefineGlyph(const Call& note) override {
    tracer_.DefineGlyph(note.arguments[0].As<uint32_t>());
    return Tidy();
  }

  bool OfferRun(TapeReader& reader) override {
    const uint64_t id = reader.run().id, first = reader.call_number();
    const RunEffects* effects = runs_.Find(id);
    if (effects != nullptr) {
      reader.SkipRun();
    } else {
      RunEffects found = ReadRun(reader);
      const size_t size = found.size() * sizeof found[0];
      effects = &runs_.Insert(id, std::move(found), size);
    }
    for (const auto& [offset, effect] : *effects) {
      StartCall(first + offset);
      tracer_.Issue(effect, true);
    }
    return Tidy();
  }

  std::string PassedLimit() const override { return has_given_up_ ? "the size of a plan" : ""; }

  void SetDrawable(uint32_t drawable, const gl::DrawableConfig& /*config*/, int width,
                   int height) override {
    drawables_[drawable] = {0, 0, width, height};
  }
  void DestroyDrawable(uint32_t drawable) override { drawables_.erase(drawable); }

  // Pixels are none of its business.
  void Swap(uint32_t /*drawable*/, const std::optional<raster::Rect>& /*part*/) override {}
  std::shared_ptr<const raster::Picture> TakePicture(uint32_t /*drawable*/,
                                                     bool /*with_image*/) override {
    return nullptr;
  }
  void Wait(const raster::Picture& /*picture*/) override {}
  void SetLazy(bool /*lazy*/) override {}
  void AddMissing(player::Missing& /*missing*/) const override {}

  // A part that reaches a side of the drawable covers whatever lay beyond it.
  raster::Rect ShownPart(uint32_t drawable, const Call& end_of_frame) const {
    raster::Rect part = player::SwappedPart(end_of_frame).value_or(raster::kEverywhere);
    const auto bounds = drawables_.find(drawable);
    if (bounds == drawables_.end()) return part;
    if (part.x1 >= bounds->second.x1) part.x1 = raster::kMaxSize;
    if (part.y1 >= bounds->second.y1) part.y1 = raster::kMaxSize;
    return part;
  }

  RunEffects ReadRun(TapeReader& reader) {
    std::map<Key, std::pair<uint32_t, Effect>> last;
    const uint32_t calls = reader.run().calls;
    for (uint32_t i = 0; i < calls && reader.Next() != nullptr; ++i) {
      effects_.clear();
      AppendEffects(reader.call(), effects_);
      for (const Effect& effect : effects_) last[effect.key] = {i, effect};
    }
    RunEffects effects;
    for (const auto& [key, effect] : last) effects.push_back(effect);
    std::ranges::sort(effects, {}, [](const auto& effect) { return effect.first; });
    return effects;
  }

  void StartCall(uint64_t number) {
    needs_.StartCall(number);
    work_ = 0;
  }

  // The frame before needs the state between the two as well, for the pops of its pushes.
  void StartFrame(uint64_t frame, bool is_wanted) {
    const Node state = needs_.NewGroup();
    for (const Node node : StateNodes()) needs_.Add(state, node);
    if (frame != 0) needs_.FrameNeeds(state);
    needs_.StartFrame(frame, is_wanted);
    needs_.FrameNeeds(state);
    tracer_.MakeCurrent(current_);
    if (!is_wanted) return;
    for (const auto& [group, handle] : options_.also_used) {
      objects_.UseWithDrawing(objects_.Get(group, handle));
    }
  }

  std::vector<Node> StateNodes() const {
    std::vector<Node> nodes;
    for (const auto& [number, context] : contexts_) {
      context.state.ListNodes(nodes);
      nodes.push_back(context.list.node);
    }
    return nodes;
  }

  // Bounds the memory and the work. False from the time when that fails.
  bool Tidy() {
    has_given_up_ = has_given_up_ || ++work_ > gl::Limits().work_per_call;
    if (has_given_up_ || ++steps_ + needs_.size() < next_collection_) return !has_given_up_;
    std::vector<Node> roots = StateNodes();
    objects_.ListNodes(roots);
    const size_t variables = kSizeOfVariable * roots.size();
    needs_.Collect(std::move(roots));
    steps_ = variables;
    next_collection_ = kLeastCollected + 2 * (needs_.size() + variables);
    has_given_up_ = needs_.size() + variables > kMaxHistory;
    return !has_given_up_;
  }

  const PlanOptions& options_;
  Needs needs_;
  ObjectHistory objects_{needs_};
  Tracer tracer_;
  std::map<uint32_t, TracedContext> contexts_;
  std::map<uint32_t, raster::Rect> drawables_;
  TracedContext* current_ = nullptr;
  uint32_t groups_ = 0;
  std::vector<Effect> effects_;
  BoundedCache<RunEffects> runs_{kRunCacheSize};
  uint64_t work_ = 0, steps_ = 0, next_collection_ = kLeastCollected;
  bool has_given_up_ = false;
};

}  // namespace
}  // namespace trim

bool Plan::Keeps(const TapeReader& reader) const {
  const CallId id = reader.call().id;
  const bool is_opengl = Describe(id).Has(CallInfo::kGl) || id == CallId::kOtherCall;
  return !is_opengl || reader.ends_frame() || whole.Contains(reader.frame()) ||
         calls.Contains(reader.call_number());
}

bool Plan::KeepsAllOfRun(const TapeReader& reader) const {
  const uint64_t first = reader.call_number();
  const auto span = std::ranges::lower_bound(calls.spans(), first, {}, &Range::Span::last);
  return whole.Contains(reader.frame()) || (span != calls.spans().end() && span->first <= first &&
                                            span->last >= first + reader.run().calls - 1);
}

bool Plan::KeepsAnyOfRun(const TapeReader& reader) const {
  const uint64_t first = reader.call_number();
  return whole.Contains(reader.frame()) ||
         calls.NextFrom(first).value_or(Range::kNoEnd) < first + reader.run().calls;
}

absl::StatusOr<Plan> MakePlan(TapeReader& reader, const PlanOptions& options) {
  Plan everything;
  everything.whole.Add({0, options.frames.last()});
  if (options.frames == everything.whole) return everything;
  reader.Rewind();
  std::optional<Plan> plan = trim::Planner(options).Run(reader);
  if (!reader.status().ok()) return reader.status();
  return plan ? *std::move(plan) : everything;
}

}  // namespace gltape::inspect
