// Which texture, list or buffer of one tape is which of the other, whatever their numbers.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "common/calls/call.h"
#include "replay/inspect/diff/step.h"

namespace gltape::inspect {

using ObjectName = std::pair<ObjectClass, uint32_t>;

// From the first call that uses its name to the one that deletes it.
struct Object {
  ObjectName name;
  Position since = 0;
  uint64_t identity = 0;                // Its partner's too.
  uint64_t content = 0, signature = 0;  // Of the calls that filled it; 0 for none.
  bool is_paired = false;
  bool is_new = true;  // There has been no chance to pair it yet.
};

// The objects of one tape.
class Objects {
 public:
  explicit Objects(Side side) : last_identity_(side) {}

  // The call with 0 for each name. It lasts until the next one, and is to become step `index`.
  const Call& TakeNames(const Call& call, uint32_t list_base, Position position, size_t index);
  // Counts a step towards the content of the object that it fills, if any.
  void NoteContent(const Step& step);
  // After pairing: puts the objects' identities into the keys, in place of the names taken.
  void Identify(std::span<Step> steps);

  std::vector<std::shared_ptr<Object>>& unpaired() { return unpaired_; }

 private:
  struct Mention {
    size_t step;
    std::shared_ptr<Object> object;
  };

  std::shared_ptr<Object> FindOrAdd(ObjectName name, Position position);
  uint32_t TakeListBase(uint32_t base, size_t index);
  void Delete(const Call& call, ObjectName name, size_t index);

  uint64_t last_identity_;
  std::map<ObjectName, std::shared_ptr<Object>> living_;
  std::map<ObjectClass, std::shared_ptr<Object>> subjects_;
  std::vector<std::shared_ptr<Object>> unpaired_;
  std::vector<Mention> mentions_;
  Call nameless_;
  std::vector<uint32_t> storage_;
};

// For each name in the tape before, the name that the object has in the tape after.
class Renaming {
 public:
  // Two objects that exchange their contents look like two that exchange their names.
  enum class Priority : uint8_t { kContent, kName };

  void set_priority(Priority priority) { priority_ = priority; }
  // Whether the other priority would have paired some otherwise.
  bool is_doubtful() const { return is_doubtful_; }

  // Pairs what it can of the objects that have no partner yet.
  void Pair(Objects& before, Objects& after);

  // An object that only the tape before has gets a name that the other hardly uses.
  uint32_t Translate(ObjectName name, Position position) const;
  uint32_t TranslateListBase(uint32_t base, Position position) const;

 private:
  // Says what two objects must have in common, or that it cannot tell.
  using Likeness = std::optional<uint64_t> (*)(const Object&);

  void PairBy(Likeness likeness, Objects& before, Objects& after);
  void Set(const Object& object, uint32_t name);

  Priority priority_ = Priority::kContent;
  bool is_doubtful_ = false;
  std::map<ObjectName, std::map<Position, uint32_t>> history_;
};

}  // namespace gltape::inspect
