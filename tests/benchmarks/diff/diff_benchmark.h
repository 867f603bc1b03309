// The measurements of gltape diff, on xscreensaver's programs.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace gltape::testing {

// `program` is a name with its arguments. Throws if it cannot be recorded.
void RecordScreensaver(const std::string& program, const std::string& size, int frames,
                       bool is_deterministic, const std::string& tape);

// Each prints a table, and returns whether the target is met.
bool MeasureAccuracy(uint32_t seed, const std::vector<std::string>& programs);
bool MeasureSpeed(const std::vector<std::string>& programs);

}  // namespace gltape::testing
