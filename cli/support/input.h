// What the commands share for reading their arguments and the environment.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "common/base/range.h"
#include "common/tape/tape_reader.h"

namespace gltape::cli {

absl::StatusOr<Range> ParseRange(const char* flag, const std::string& text);

// The frames that `text` names, or all that the tape has pictures of. It is an error to name
// another, but for the far end of a span, and for what a cut took away. `flag` is for the message.
absl::StatusOr<Range> ChooseFrames(const char* flag, const std::optional<std::string>& text,
                                   const TapeReader& reader);
absl::StatusOr<Range> ChooseCalls(const char* flag, const std::optional<std::string>& text,
                                  const TapeReader& reader);

// One of them: a number, or `last`.
absl::StatusOr<uint64_t> ChooseFrame(const char* flag, const std::string& text,
                                     const TapeReader& reader);
absl::StatusOr<uint64_t> ChooseCall(const char* flag, const std::string& text,
                                    const TapeReader& reader);

// Numbers of pixels joined by commas, like "3,40". Empty for any other text.
std::vector<int> ParseCoordinates(std::string_view text);

// Obeys GLTAPE_SIMD.
absl::Status ChooseInstructionSet();

}  // namespace gltape::cli
