// The decompressed bytes of an apitrace file, whichever way it was compressed.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include "common/base/files.h"

namespace gltape {

class TraceStream {
 public:
  enum class State { kOpen, kWhole, kCut, kDamaged };

  // Snappy, gzip and zstd announce themselves. Brotli does not, so any other file is taken for it.
  static std::unique_ptr<TraceStream> Open(const InputFile& file);

  TraceStream(const TraceStream&) = delete;
  virtual ~TraceStream() = default;

  // The next bytes, which last until the next call. Empty at the end, which state() then explains.
  virtual std::string_view Next() = 0;

  State state() const { return state_; }
  // How much of the file has been read.
  uint64_t offset() const { return offset_; }

 protected:
  explicit TraceStream(const InputFile& file) : file_(file) {}

  // Shorter than `size` at the end of the file.
  std::string Read(size_t size);
  bool has_read_all() const { return offset_ == file_.size(); }
  void End(State state) { state_ = state; }

 private:
  const InputFile& file_;
  uint64_t offset_ = 0;
  State state_ = State::kOpen;
};

// Whether the file starts as apitrace's traces do.
bool IsTrace(const InputFile& file);

}  // namespace gltape
