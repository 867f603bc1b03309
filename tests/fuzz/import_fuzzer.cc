// Imports a trace. Each call that comes out must decode.
#include <sys/mman.h>

#include <cstdlib>

#include "common/base/write_all.h"
#include "common/tape/call_codec.h"
#include "replay/import/import.h"

namespace gltape {

// The linker takes this in place of the true writer, whose buffers and compressor would use up
// nearly all of the time of a run.
class TapeWriter::Impl : public CallDecoder {};

TapeWriter::TapeWriter(int /*fd*/, const TapeHeader& /*header*/)
    : impl_(std::make_unique<Impl>()) {}
TapeWriter::~TapeWriter() = default;

std::error_code TapeWriter::Append(Bytes calls) {
  for (wire::Entry entry; !calls.empty();) {
    const size_t size = wire::ParseEntry(calls, entry);
    if (size == 0 || FindCall(entry.kind) == nullptr || impl_->Decode(entry) == nullptr)
      std::abort();
    calls = calls.subspan(size);
  }
  return {};
}

std::error_code TapeWriter::Finish() { return {}; }
std::error_code TapeWriter::FinishCut() { return {}; }

}  // namespace gltape

namespace gltape::testing {
namespace {

// Small, so that inputs reach them.
constexpr apitrace::Limits kLimits = {.call_bytes = 1 << 20,
                                      .call_values = 1 << 14,
                                      .kept_bytes = 1 << 14,
                                      .free_expansion = 1 << 18,
                                      .expansion_ratio = 16,
                                      .free_reuse = 1 << 16,
                                      .reuse_ratio = 4};

// One Snappy chunk that is one literal, so that mutations reach past the compression.
std::string InContainer(std::string_view calls) {
  const auto word = [](uint32_t value) {
    return std::string(reinterpret_cast<const char*>(&value), sizeof value);
  };
  std::string chunk;
  wire::Appender{chunk}.Varint(calls.size());
  chunk += '\xfc' + word(calls.size() - 1);
  chunk += calls;
  return "at" + word(chunk.size()) + chunk;
}

void ImportFile(std::string_view bytes) {
  const Descriptor file(memfd_create("trace", MFD_CLOEXEC));
  WriteAll(file.get(), bytes);
  apitrace::ImportOptions options;
  options.limits = kLimits;
  const auto trace = InputFile::Open("/proc/self/fd/" + std::to_string(file.get()));
  apitrace::Import(*trace, -1, "", options).IgnoreError();
}

}  // namespace

// An input that starts with a version is the calls alone. Any other is a file.
extern "C" int LLVMFuzzerTestOneInput(const char* data, size_t size) {
  const std::string_view input(data, size);
  const bool is_bare = size != 0 && static_cast<uint8_t>(input[0]) <= 7;
  ImportFile(is_bare ? InContainer(input) : std::string(input));
  return 0;
}

}  // namespace gltape::testing
