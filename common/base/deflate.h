// Compression that a browser can undo: zlib's format, which DecompressionStream calls "deflate".
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

struct z_stream_s;

namespace gltape {

class Deflater {
 public:
  enum class Content : uint8_t {
    kText,        // Or anything else that repeats itself.
    kDifferences  // Between neighbouring pixels: small numbers, and runs of one.
  };

  explicit Deflater(Content content = Content::kText);
  Deflater(const Deflater&) = delete;
  ~Deflater();

  void Add(char byte) {
    pending_ += byte;
    if (pending_.size() >= kBatch) Compress(false);
  }
  void Add(std::string_view bytes) {
    pending_ += bytes;
    if (pending_.size() >= kBatch) Compress(false);
  }
  // Seven bits a byte, the lowest first, as protobuf does.
  void AddVarint(uint64_t number);

  size_t input_size() const;
  size_t output_size() const { return output_.size(); }  // It lags behind the input.
  std::string Finish();

 private:
  static constexpr size_t kBatch = 1 << 16;

  void Compress(bool is_last);

  std::unique_ptr<z_stream_s> stream_;
  std::string pending_, output_;
};

}  // namespace gltape
