// Imports a trace, and reads the tape, which must be whole and hold what the importer said.
#include <sys/mman.h>

#include <cstdlib>

#include "common/tape_reader.h"
#include "common/write_all.h"
#include "replay/import/import.h"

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

std::string PathOf(const Descriptor& file) { return "/proc/self/fd/" + std::to_string(file.get()); }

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

void ImportAndRead(std::string_view bytes) {
  const Descriptor trace(memfd_create("trace", MFD_CLOEXEC)),
      tape(memfd_create("tape", MFD_CLOEXEC));
  WriteAll(trace.get(), bytes);
  apitrace::ImportOptions options;
  options.limits = kLimits;
  const auto imported = apitrace::Import(*InputFile::Open(PathOf(trace)), tape.get(), "", options);
  if (!imported.ok()) return;
  const auto reader = TapeReader::Open(PathOf(tape));
  if (!reader.ok()) std::abort();
  while ((*reader)->Next() != nullptr) {
  }
  const TapeSummary& summary = (*reader)->summary();
  if (!(*reader)->status().ok() || summary.is_cut || summary.calls != imported->calls ||
      summary.frames != imported->frames) {
    std::abort();
  }
}

}  // namespace

// An input that starts with a version is the calls alone. Any other is a file.
extern "C" int LLVMFuzzerTestOneInput(const char* data, size_t size) {
  const std::string_view input(data, size);
  const bool is_bare = size != 0 && static_cast<uint8_t>(input[0]) <= 7;
  ImportAndRead(is_bare ? InContainer(input) : std::string(input));
  return 0;
}

}  // namespace gltape::testing
