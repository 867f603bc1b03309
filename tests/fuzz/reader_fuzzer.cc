// Reads, prints and re-encodes every call, and then reads again from the middle.
#include <cstdlib>

#include "common/calls/call_printer.h"
#include "tests/fuzz/fuzz_tape.h"

namespace gltape::testing {
namespace {

constexpr int kMaxCalls = 20'000;  // Repeats let a small input hold millions.

bool SurvivesEncoding(const Call& call) {
  std::string bytes;
  EncodeCall(call, bytes);
  wire::Entry entry;
  if (wire::ParseEntry(AsBytes(bytes), entry) != bytes.size()) return false;
  CallDecoder decoder;
  const Call* copy = decoder.Decode(entry);
  return copy != nullptr && FormatCall(*copy) == FormatCall(call);
}

void ReadCalls(TapeReader& reader) {
  for (int i = 0; i < kMaxCalls && reader.Next() != nullptr; ++i) {
    if (!SurvivesEncoding(reader.call())) std::abort();
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::byte* data, size_t size) {
  if (const std::unique_ptr<TapeReader> reader = OpenFuzzedTape({data, size})) {
    ReadCalls(*reader);
    reader->Rewind();
    reader->SkipToward(reader->summary().frames, 0);
    ReadCalls(*reader);
  }
  return 0;
}

}  // namespace gltape::testing
