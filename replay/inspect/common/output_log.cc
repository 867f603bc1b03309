#include "replay/inspect/common/output_log.h"

namespace gltape::inspect {

SourceId SourceOf(const player::OutputInfo& output) {
  return output.drawable != 0 ? output.drawable : uint64_t{1} << 32 | output.context;
}

size_t OutputLog::Add(const player::OutputInfo& output) {
  const size_t index = entries.size();
  Source& source = sources.try_emplace(SourceOf(output), Source{index, {}, {}}).first->second;
  entries.push_back({output, tape.frames, source.frames.size(), {}});
  if (output.kind == player::OutputInfo::Kind::kFrame) source.frames.push_back(index);
  source.contexts.insert(output.context);
  if (output.kind != player::OutputInfo::Kind::kUnshown) threads.insert(output.thread);
  return index;
}

Range OutputLog::LastFrames() const {
  std::set<uint64_t> frames;
  for (const Entry& entry : entries) {
    const size_t turns = sources.at(SourceOf(entry)).frames.size();
    if (turns != 0 ? entry.turn + 1 >= turns : entry.frame + 1 >= tape.frames) {
      frames.insert(entry.frame);
    }
  }
  Range range;
  for (const uint64_t frame : frames) range.Add(frame);
  return range;
}

absl::StatusOr<OutputLog> ListOutputs(TapeReader& reader, const Range& hashed) {
  reader.Rewind();
  OutputLog log(reader.summary());
  player::Reference reference({.device = {}, .limits = {}, .pixels_only = true});
  player::Player player(reader, reference);
  const player::OutputWatch watch(player, reference, {hashed}, [&](const player::Output& output) {
    const size_t index = log.Add(output);
    if (!hashed.Contains(output.frame)) return;
    const auto picture = reference.system().device().TakePicture(output.surface, false);
    reference.Wait(*picture);
    log.entries[index].hash = picture->hash;
  });
  reference.SetLazy(true);
  player.PlayThroughCall(Range::kNoEnd);
  if (!player.status().ok()) return player.status();
  log.is_stopped = watch.is_stopped();
  return log;
}

}  // namespace gltape::inspect
