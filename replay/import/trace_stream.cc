#include "replay/import/trace_stream.h"

#define ZLIB_CONST
#include <brotli/decode.h>
#include <snappy-sinksource.h>
#include <snappy.h>
#include <zlib.h>
#include <zstd.h>

#include <cstring>
#include <new>
#include <span>

namespace gltape {
namespace {

constexpr std::string_view kSnappyMagic = "at", kGzipMagic = "\x1f\x8b";
constexpr std::string_view kZstdMagic = "\x28\xb5\x2f\xfd";

// After the magic come chunks: a 32-bit size, and that many bytes of raw Snappy.
class SnappyStream final : public TraceStream {
 public:
  explicit SnappyStream(const InputFile& file) : TraceStream(file) { Read(kSnappyMagic.size()); }

  std::string_view Next() override {
    block_.clear();
    while (block_.empty() && state() == State::kOpen) End(ReadChunk());
    return block_;
  }

 private:
  static constexpr size_t kMaxChunk = size_t{64} << 20;  // apitrace writes 1 MiB.

  State ReadChunk() {
    if (has_read_all()) return State::kWhole;
    uint32_t size = 0;
    const std::string head = Read(sizeof size);
    std::memcpy(&size, head.data(), head.size());
    // A machine that stops may leave zeros where the data was to go.
    if (head.size() < sizeof size || size == 0) return State::kCut;
    if (size > kMaxChunk) return State::kDamaged;

    const std::string chunk = Read(size);
    const State flaw = chunk.size() < size ? State::kCut : State::kDamaged;
    size_t length = 0;
    if (!snappy::GetUncompressedLength(chunk.data(), chunk.size(), &length)) return flaw;
    if (length > kMaxChunk) return State::kDamaged;
    block_.resize(length);
    if (snappy::RawUncompress(chunk.data(), chunk.size(), block_.data())) return State::kOpen;
    // A chunk may hold hundreds of frames, so what there is of a torn one is worth having.
    snappy::ByteArraySource source(chunk.data(), chunk.size());
    snappy::UncheckedByteArraySink sink(block_.data());
    block_.resize(snappy::UncompressAsMuchAsPossible(&source, &sink));
    return flaw;
  }

  std::string block_;
};

// For the formats whose libraries take and give bytes a piece at a time.
class PiecewiseStream : public TraceStream {
 public:
  using TraceStream::TraceStream;

  std::string_view Next() final {
    std::span<char> room = block_;
    while (!room.empty() && state() == State::kOpen) {
      if (input_.empty()) input_ = piece_ = Read(block_.size());
      const bool is_starved = input_.empty();
      const size_t before = room.size();
      const Progress progress = Decode(input_, room);
      if (progress == Progress::kFailed) {
        End(State::kDamaged);
      } else if (progress == Progress::kEnded && input_.empty() && has_read_all()) {
        End(State::kWhole);
      } else if (is_starved && room.size() == before) {
        End(State::kCut);
      }
    }
    return {block_.data(), block_.size() - room.size()};
  }

 protected:
  enum class Progress { kGoesOn, kEnded, kFailed };

  // Takes from the front of `input`, and fills the front of `room`.
  virtual Progress Decode(std::string_view& input, std::span<char>& room) = 0;

 private:
  std::string piece_, block_ = std::string(size_t{64} << 10, '\0');
  std::string_view input_;
};

class GzipStream final : public PiecewiseStream {
 public:
  explicit GzipStream(const InputFile& file) : PiecewiseStream(file) {
    constexpr int kGzipOnly = 16;
    if (inflateInit2(&zlib_, MAX_WBITS + kGzipOnly) != Z_OK) throw std::bad_alloc();
  }
  ~GzipStream() override { inflateEnd(&zlib_); }

 private:
  Progress Decode(std::string_view& input, std::span<char>& room) override {
    zlib_.next_in = reinterpret_cast<const Bytef*>(input.data());
    zlib_.avail_in = input.size();
    zlib_.next_out = reinterpret_cast<Bytef*>(room.data());
    zlib_.avail_out = room.size();
    const int result = inflate(&zlib_, Z_NO_FLUSH);
    input.remove_prefix(input.size() - zlib_.avail_in);
    room = room.last(zlib_.avail_out);
    if (result == Z_OK || result == Z_BUF_ERROR) return Progress::kGoesOn;
    // Another member may follow.
    return result == Z_STREAM_END && inflateReset(&zlib_) == Z_OK ? Progress::kEnded
                                                                  : Progress::kFailed;
  }

  z_stream zlib_{};
};

class BrotliStream final : public PiecewiseStream {
 public:
  explicit BrotliStream(const InputFile& file) : PiecewiseStream(file) {
    if (brotli_ == nullptr) throw std::bad_alloc();
  }
  ~BrotliStream() override { BrotliDecoderDestroyInstance(brotli_); }

 private:
  Progress Decode(std::string_view& input, std::span<char>& room) override {
    const auto* in = reinterpret_cast<const uint8_t*>(input.data());
    auto* out = reinterpret_cast<uint8_t*>(room.data());
    size_t in_left = input.size(), out_left = room.size();
    const BrotliDecoderResult result =
        BrotliDecoderDecompressStream(brotli_, &in_left, &in, &out_left, &out, nullptr);
    input.remove_prefix(input.size() - in_left);
    room = room.last(out_left);
    if (result == BROTLI_DECODER_RESULT_ERROR) return Progress::kFailed;
    if (result != BROTLI_DECODER_RESULT_SUCCESS) return Progress::kGoesOn;
    return input.empty() ? Progress::kEnded : Progress::kFailed;
  }

  BrotliDecoderState* brotli_ = BrotliDecoderCreateInstance(nullptr, nullptr, nullptr);
};

class ZstdStream final : public PiecewiseStream {
 public:
  explicit ZstdStream(const InputFile& file) : PiecewiseStream(file) {
    if (zstd_ == nullptr) throw std::bad_alloc();
  }
  ~ZstdStream() override { ZSTD_freeDCtx(zstd_); }

 private:
  Progress Decode(std::string_view& input, std::span<char>& room) override {
    ZSTD_inBuffer in = {input.data(), input.size(), 0};
    ZSTD_outBuffer out = {room.data(), room.size(), 0};
    const size_t result = ZSTD_decompressStream(zstd_, &out, &in);
    input.remove_prefix(in.pos);
    room = room.subspan(out.pos);
    if (ZSTD_isError(result) != 0) return Progress::kFailed;
    return result == 0 ? Progress::kEnded : Progress::kGoesOn;
  }

  ZSTD_DCtx* zstd_ = ZSTD_createDCtx();
};

}  // namespace

std::unique_ptr<TraceStream> TraceStream::Open(const InputFile& file) {
  const std::string start = file.Read(0, kZstdMagic.size());
  if (start.starts_with(kSnappyMagic)) return std::make_unique<SnappyStream>(file);
  if (start.starts_with(kGzipMagic)) return std::make_unique<GzipStream>(file);
  if (start == kZstdMagic) return std::make_unique<ZstdStream>(file);
  return std::make_unique<BrotliStream>(file);
}

std::string TraceStream::Read(size_t size) {
  std::string bytes = file_.Read(offset_, size);
  offset_ += bytes.size();
  return bytes;
}

// A trace has no signature of its own. It starts with its version; then, from version 6 on, comes
// the version of its meaning, and before that the 0 of a call's entry.
bool IsTrace(const InputFile& file) {
  constexpr uint8_t kFirstWithTwoVersions = 6, kBeyondAnyVersion = 32;
  const std::unique_ptr<TraceStream> stream = TraceStream::Open(file);
  std::string start(stream->Next().substr(0, 2));
  if (start.size() == 1) start += stream->Next().substr(0, 1);
  if (start.size() < 2) return false;
  const uint8_t version = start[0], second = start[1];
  return version < kBeyondAnyVersion && second <= (version < kFirstWithTwoVersions ? 0 : version);
}

}  // namespace gltape
