// An edit in words.
#pragma once

#include <array>
#include <optional>

#include "proto/diff.pb.h"
#include "replay/inspect/diff/cursor.h"
#include "replay/inspect/diff/script.h"

namespace gltape::inspect {

// As SiteOf, but without the addresses of the program's memory, which mean nothing in a diff.
report::CallSite AddressFreeSiteOf(const Call& call, const TapeReader& reader);

// Fills in all but how often it occurs and whether it is harmless. The summary names the edit's
// frame if `frame` is another.
report::Diff::Change DescribeEdit(Edit edit, std::optional<uint64_t> frame,
                                  std::array<Cursor, 2>& tapes);

}  // namespace gltape::inspect
