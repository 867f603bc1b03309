// A set of frames or calls as a user writes it. The interposer uses this too, so it has no Abseil.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace gltape {

class Range {
 public:
  static constexpr uint64_t kNoEnd = UINT64_MAX;
  static constexpr char kExamples[] = "9, 0-29, 9,29, 10- or last";

  struct Span {
    uint64_t first = 0, last = 0;

    friend bool operator==(const Span&, const Span&) = default;
  };

  static Range All();
  // Numbers, `FIRST-LAST`, `FIRST-` and `last`, joined by commas.
  static std::optional<Range> Parse(std::string_view text);

  // None may start before the last one that was added.
  void Add(Span span);
  void Add(uint64_t number) { Add({number, number}); }

  // The part below `count`, with `last` and open ends made numbers.
  Range Within(uint64_t count) const;
  // Whether it has `last` in it, which counts for nothing until Within.
  bool names_last() const { return names_last_; }

  Range Intersection(const Range& other) const;
  Range Union(const Range& other) const;
  // Like "3,12-119", which Parse takes.
  std::string Text() const;

  bool empty() const { return spans_.empty(); }
  uint64_t first() const { return spans_.front().first; }
  uint64_t last() const { return spans_.back().last; }
  bool Contains(uint64_t number) const;
  // The least member from `number` on.
  std::optional<uint64_t> NextFrom(uint64_t number) const;
  // In order, and apart from each other.
  const std::vector<Span>& spans() const { return spans_; }

  friend bool operator==(const Range&, const Range&) = default;

 private:
  bool AddItem(std::string_view item);
  void Merge();

  std::vector<Span> spans_;
  bool names_last_ = false;
};

}  // namespace gltape
