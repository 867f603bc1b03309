// What version control and file transfers do to a tape, and how to undo it.
#pragma once

#include <optional>
#include <string>

#include "absl/status/status.h"
#include "common/base/files.h"

namespace gltape {

// An error that names the cure, if the file's start shows a Git LFS pointer, a gzipped tape, or a
// tape whose line ends were converted.
absl::Status FindMishap(const InputFile& file);

// For a tape whose signature is intact and whose index is not. Git and unix2dos leave the CR LF of
// the signature alone, and put a CR before every other LF. `least` of those are taken as proof.
absl::Status FindAddedReturns(const InputFile& file, int least);

// For any other file. A caller that knows more formats can get its path back, and say what it is.
absl::Status NotATape(const InputFile& file);
std::optional<std::string> ForeignFileOf(const absl::Status& status);

}  // namespace gltape
