// Which window of one tape is which of the other, in whatever order they were first drawn on.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "replay/inspect/common/output_log.h"

namespace gltape::inspect {

using OutputLogs = std::array<OutputLog, 2>;  // Of the tapes before and after.

// By side. One that has no partner has nothing on the other side.
using SourcePair = std::array<std::optional<SourceId>, 2>;

// Whether several threads made sources. Which thread came first is then a matter of chance, so only
// the hashes of their outputs tell them apart.
bool HasRacingSources(const OutputLog& log);

// What one thread made is paired by size, and then in the order in which it was made. So two
// windows that exchange their pictures are a difference.
std::vector<SourcePair> PairSources(const OutputLogs& logs,
                                    const std::array<std::vector<SourceId>, 2>& sources);

}  // namespace gltape::inspect
