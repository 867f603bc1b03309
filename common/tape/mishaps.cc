#include "common/tape/mishaps.h"

#define ZLIB_CONST
#include <zlib.h>

#include "absl/strings/cord.h"
#include "common/tape/container.h"

namespace gltape {
namespace {

constexpr char kForeignFile[] = "gltape/foreign-file";  // The payload is its path.

// Empty unless the file is packed with gzip.
std::string UnpackedStart(const InputFile& file, size_t size) {
  constexpr int kGzipOnly = 16;
  constexpr size_t kEnoughPacked = size_t{64} << 10;
  const std::string packed = file.Read(0, kEnoughPacked);
  std::string start(size, '\0');
  z_stream zlib{};
  if (inflateInit2(&zlib, MAX_WBITS + kGzipOnly) != Z_OK) return "";
  zlib.next_in = reinterpret_cast<const Bytef*>(packed.data());
  zlib.avail_in = packed.size();
  zlib.next_out = reinterpret_cast<Bytef*>(start.data());
  zlib.avail_out = size;
  inflate(&zlib, Z_NO_FLUSH);
  start.resize(zlib.total_out);
  inflateEnd(&zlib);
  return start;
}

absl::Status ConvertedLineEnds(const InputFile& file) {
  return absl::InvalidArgumentError(
      file.path() +
      " is a tape whose line ends were converted, which ruins it; put '*.gltape binary' in "
      ".gitattributes or copy it as binary, and then fetch or record it again");
}

}  // namespace

absl::Status NotATape(const InputFile& file) {
  absl::Status status = absl::InvalidArgumentError(file.path() + " is not a tape");
  status.SetPayload(kForeignFile, absl::Cord(file.path()));
  return status;
}

std::optional<std::string> ForeignFileOf(const absl::Status& status) {
  const auto path = status.GetPayload(kForeignFile);
  return path ? std::optional(std::string(*path)) : std::nullopt;
}

absl::Status FindMishap(const InputFile& file) {
  constexpr size_t kStartSize = 64;
  const std::string start = file.Read(0, kStartSize);
  const std::string signature = EncodePreamble().substr(0, kFrameHead + kSignature.size());
  const std::string before_line_end = signature.substr(0, signature.find('\r'));
  if (start.find("version https://git-lfs") != std::string::npos) {
    return absl::InvalidArgumentError(
        file.path() + " is not a tape but a Git LFS pointer; fetch the tape with: git lfs pull");
  }
  if (UnpackedStart(file, before_line_end.size()) == before_line_end) {
    return absl::InvalidArgumentError(
        file.path() + " is a tape packed with gzip; unpack it with gunzip, or pipe it from zcat");
  }
  if (start.size() >= signature.size() && start.starts_with(before_line_end) &&
      !start.starts_with(signature)) {
    const auto ends_line = [](char byte) { return byte == '\r' || byte == '\n'; };
    const char first = start[before_line_end.size()], second = start[before_line_end.size() + 1];
    // The format's number has moved up if the two bytes became one.
    const bool has_shrunk = second != '\0' && start[signature.size()] == '\0';
    if (ends_line(first) && (ends_line(second) || has_shrunk)) return ConvertedLineEnds(file);
  }
  return absl::OkStatus();
}

absl::Status FindAddedReturns(const InputFile& file, int least) {
  constexpr size_t kSampleSize = size_t{1} << 20;
  const std::string sample = file.Read(0, kSampleSize);
  int pairs = 0;
  for (size_t at = kPreambleSize; (at = sample.find('\n', at)) != std::string::npos; ++at) {
    if (sample[at - 1] != '\r') return absl::OkStatus();
    ++pairs;
  }
  return pairs >= least ? ConvertedLineEnds(file) : absl::OkStatus();
}

}  // namespace gltape
