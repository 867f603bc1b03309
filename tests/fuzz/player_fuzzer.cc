// Replays a tape on the reference, lists its state, and verifies it.
#include "replay/inspect/state/state.h"
#include "replay/inspect/verify/verify.h"
#include "replay/player/reference.h"
#include "tests/fuzz/fuzz_tape.h"

namespace gltape::testing {
namespace {

// Small, so that an input which goes to the limits is still quick under the sanitizers.
constexpr gl::Limits kLimits{.memory = 64 << 20, .work_per_call = 100'000};
constexpr uint64_t kMaxCalls = 100'000;
constexpr int kMaxSide = 512;

bool IsSmall(TapeReader& reader) {
  if (reader.summary().calls > kMaxCalls) return false;
  while (const Call* call = reader.Next()) {
    if (call->id != CallId::kNoteDrawable) continue;
    if (std::max(call->arguments[1].As<int>(), call->arguments[2].As<int>()) > kMaxSide)
      return false;
  }
  return true;
}

void Replay(TapeReader& reader) {
  player::Reference reference({.device = {.threads = 1}, .limits = kLimits});
  player::Player player(reader, reference);
  const auto ignore = [](uint64_t, const raster::Picture&) { return absl::OkStatus(); };
  player.PlayFrames(Range::All(), false, ignore).IgnoreError();
  if (reference.current() == nullptr) return;
  for (const inspect::Variable& variable : inspect::ListState(*reference.current())) {
    FormatValues(variable);
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::byte* data, size_t size) {
  const auto open = [input = Bytes(data, size)] { return OpenFuzzedTape(input); };
  if (const std::unique_ptr<TapeReader> reader = open(); !reader || !IsSmall(*reader)) return 0;
  Replay(*open());
  inspect::Verify(*open(), {.progress = {}, .show = {}, .limits = kLimits}).IgnoreError();
  return 0;
}

}  // namespace gltape::testing
