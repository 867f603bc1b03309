// Makes a tape of an apitrace trace, in one pass and bounded memory. docs/apitrace.md says what
// becomes of each part.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "absl/status/statusor.h"
#include "common/base/files.h"
#include "replay/import/limits.h"
#include "replay/import/tape_output.h"
#include "replay/import/window_size.h"

namespace gltape::apitrace {

struct ImportOptions {
  std::optional<Size> window_size;  // In place of what the trace suggests.
  Limits limits;
  GapSink gaps;
  std::function<void(uint64_t bytes_read)> progress;
};

struct Imported {
  uint64_t trace_version = 0;
  std::string program;  // As the trace has it: not safe to print.
  uint64_t frames = 0, calls = 0;
  bool is_cut = false;
  bool has_guessed_size = false;
};

// Writes the tape to `fd`, which `tape_path` names in messages.
absl::StatusOr<Imported> Import(const InputFile& trace, int fd, const std::string& tape_path,
                                const ImportOptions& options);

}  // namespace gltape::apitrace
