#include "replay/inspect/diff/objects.h"

#include <optional>
#include <set>

#include "replay/inspect/diff/fingerprint.h"

namespace gltape::inspect {
namespace {

constexpr uint32_t kSpareNames = 0x40000000;
// How many objects of a tape go on waiting for a partner in a later frame.
constexpr size_t kMaxWaiting = 256;

std::optional<uint64_t> If(bool condition, uint64_t value) {
  return condition ? std::optional(value) : std::nullopt;
}
std::optional<uint64_t> ByContent(const Object& one) { return If(one.content != 0, one.content); }
std::optional<uint64_t> BySignatureAndName(const Object& one) {
  return If(one.is_new, Mix(one.signature, one.name.second));
}
std::optional<uint64_t> BySignature(const Object& one) { return If(one.is_new, one.signature); }
std::optional<uint64_t> ByName(const Object& one) { return one.name.second; }
std::optional<uint64_t> ByOrder(const Object& one) { return If(one.is_new, 0); }

}  // namespace

const Call& Objects::TakeNames(const Call& call, uint32_t list_base, Position position,
                               size_t index) {
  const Verb verb = VerbOf(call.id);
  const bool is_query = FingerprintOf(call, nullptr).is_inert;
  nameless_ = call;
  RenameObjects(nameless_, list_base, storage_, [&](ObjectClass type, uint32_t name) -> uint32_t {
    if (is_query) return 0;
    if (call.id == CallId::kGlListBase) return TakeListBase(name, index);
    if (verb == Verb::kDeletes) {
      Delete(call, {type, name}, index);
      return 0;
    }
    const std::shared_ptr<Object> object = name != 0 ? FindOrAdd({type, name}, position) : nullptr;
    if (object) mentions_.push_back({index, object});
    if (verb == Verb::kBinds || verb == Verb::kOpensList) subjects_[type] = object;
    return 0;
  });
  return nameless_;
}

std::shared_ptr<Object> Objects::FindOrAdd(ObjectName name, Position position) {
  std::shared_ptr<Object>& object = living_[name];
  if (!object) {
    object = std::make_shared<Object>(Object{name, position, last_identity_ += 2});
    unpaired_.push_back(object);
  }
  return object;
}

// A base need not be a list: it stands for the next list, and the distance to that.
uint32_t Objects::TakeListBase(uint32_t base, size_t index) {
  const auto next = living_.lower_bound({ObjectClass::kDisplayList, base});
  if (base == 0 || next == living_.end() || next->first.first != ObjectClass::kDisplayList) {
    return base;
  }
  mentions_.push_back({index, next->second});
  return next->first.second - base;
}

void Objects::Delete(const Call& call, ObjectName name, size_t index) {
  const int64_t count = call.id == CallId::kGlDeleteLists ? call.arguments[1].As<int32_t>() : 1;
  auto next = living_.lower_bound(name);
  while (next != living_.end() && next->first.first == name.first &&
         next->first.second < name.second + count) {
    mentions_.push_back({index, next->second});
    next = living_.erase(next);
  }
}

void Objects::NoteContent(const Step& step) {
  const ObjectClass type = step.list != 0 ? ObjectClass::kDisplayList : ClassDefinedBy(step.id);
  if (type == ObjectClass::kNoObject || step.is_inert) return;
  if (Object* const object = subjects_[type].get()) {
    object->content = Mix(object->content, step.key);
    object->signature = Mix(object->signature, step.signature);
  }
}

void Objects::Identify(std::span<Step> steps) {
  for (const auto& [index, object] : mentions_) {
    steps[index].key = Mix(steps[index].key, object->identity);
  }
  mentions_.clear();
  std::erase_if(unpaired_, [](const auto& object) { return object->is_paired; });
  if (unpaired_.size() > kMaxWaiting)
    unpaired_.erase(unpaired_.begin(), unpaired_.end() - kMaxWaiting);
  for (const auto& object : unpaired_) object->is_new = false;
}

void Renaming::Pair(Objects& before, Objects& after) {
  if (priority_ == Priority::kName) PairBy(BySignatureAndName, before, after);
  // The surest comes first.
  for (const Likeness likeness : {ByContent, BySignatureAndName, BySignature, ByName, ByOrder}) {
    PairBy(likeness, before, after);
  }
  std::set<std::pair<ObjectName, uint64_t>> namesakes;
  for (const auto& object : after.unpaired()) namesakes.emplace(object->name, object->signature);
  for (const auto& object : before.unpaired()) {
    if (!object->is_paired) Set(*object, object->name.second ^ kSpareNames);
    is_doubtful_ = is_doubtful_ || (namesakes.contains({object->name, object->signature}) &&
                                    Translate(object->name, object->since) != object->name.second);
  }
}

void Renaming::PairBy(Likeness likeness, Objects& before, Objects& after) {
  // Equals keep their order.
  std::multimap<std::pair<ObjectClass, uint64_t>, Object*> waiting;
  for (const auto& object : after.unpaired()) {
    const std::optional<uint64_t> mark = object->is_paired ? std::nullopt : likeness(*object);
    if (mark) waiting.insert({{object->name.first, *mark}, object.get()});
  }
  for (const auto& object : before.unpaired()) {
    const std::optional<uint64_t> mark = object->is_paired ? std::nullopt : likeness(*object);
    if (!mark) continue;
    const std::pair wanted(object->name.first, *mark);
    const auto found = waiting.lower_bound(wanted);
    if (found == waiting.end() || found->first != wanted) continue;
    Object& partner = *waiting.extract(found).mapped();
    partner.is_paired = object->is_paired = true;
    // The older of the two has already given its identity to keys.
    partner.identity = object->identity = partner.is_new ? object->identity : partner.identity;
    Set(*object, partner.name.second);
  }
}

void Renaming::Set(const Object& object, uint32_t name) {
  std::map<Position, uint32_t>& names = history_[object.name];
  const bool is_same_again =
      !names.empty() && names.rbegin()->first < object.since && names.rbegin()->second == name;
  if (!is_same_again) names[object.since] = name;
}

uint32_t Renaming::Translate(ObjectName name, Position position) const {
  const auto names = history_.find(name);
  if (names == history_.end()) return name.second == 0 ? 0 : name.second ^ kSpareNames;
  const auto later = names->second.upper_bound(position);
  return (later == names->second.begin() ? later : std::prev(later))->second;
}

uint32_t Renaming::TranslateListBase(uint32_t base, Position position) const {
  const auto next = history_.lower_bound({ObjectClass::kDisplayList, base});
  if (base == 0 || next == history_.end() || next->first.first != ObjectClass::kDisplayList) {
    return base;
  }
  return Translate(next->first, position) - (next->first.second - base);
}

}  // namespace gltape::inspect
