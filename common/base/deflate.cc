#include "common/base/deflate.h"

#include <zlib.h>

#include <new>

namespace gltape {

Deflater::Deflater(Content content) : stream_(std::make_unique<z_stream>()) {
  constexpr int kLevel = 3, kMemoryLevel = 8;
  const int strategy = content == Content::kText ? Z_DEFAULT_STRATEGY : Z_RLE;
  if (deflateInit2(stream_.get(), kLevel, Z_DEFLATED, MAX_WBITS, kMemoryLevel, strategy) != Z_OK) {
    throw std::bad_alloc();
  }
}

Deflater::~Deflater() { deflateEnd(stream_.get()); }

void Deflater::AddVarint(uint64_t number) {
  for (; number >= 0x80; number >>= 7) Add(static_cast<char>(number | 0x80));
  Add(static_cast<char>(number));
}

size_t Deflater::input_size() const { return stream_->total_in + pending_.size(); }

std::string Deflater::Finish() {
  Compress(true);
  return std::move(output_);
}

void Deflater::Compress(bool is_last) {
  stream_->next_in = reinterpret_cast<Bytef*>(pending_.data());
  stream_->avail_in = pending_.size();
  do {
    char piece[1 << 14];
    stream_->next_out = reinterpret_cast<Bytef*>(piece);
    stream_->avail_out = sizeof piece;
    deflate(stream_.get(), is_last ? Z_FINISH : Z_NO_FLUSH);
    output_.append(piece, sizeof piece - stream_->avail_out);
  } while (stream_->avail_out == 0);
  pending_.clear();
}

}  // namespace gltape
