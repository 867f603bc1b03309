// Lines up two sequences, in nearly linear time however much they differ.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace gltape::inspect {

using Keys = std::span<const uint64_t>;

// Elements a0 up to a1 of the first sequence stand where the second has b0 up to b1.
struct Gap {
  size_t a0 = 0, a1 = 0, b0 = 0, b1 = 0;

  friend bool operator==(const Gap&, const Gap&) = default;
};

// Outside the gaps, which are in order, the two are equal. These are the fewest elements, if at
// most `limit` will do and they are quick to find.
std::optional<std::vector<Gap>> FindFewestGaps(Keys a, Keys b, size_t limit);
// The same always, but where the fewest would take long to find, it settles for more.
std::vector<Gap> FindGaps(Keys a, Keys b);

}  // namespace gltape::inspect
