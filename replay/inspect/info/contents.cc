#include "replay/inspect/info/contents.h"

#include <algorithm>
#include <map>

#include "common/calls/call_printer.h"
#include "common/calls/meaning.h"

namespace gltape::inspect {
namespace {

class Counter {
 public:
  void AddRun(const TapeReader& reader) {
    ++(reader.run_is_repeat() ? contents_.repeats : contents_.runs);
    contents_.run_bytes += reader.stored_size();
    frame_bytes_ += reader.stored_size();
  }

  void AddCall(const TapeReader& reader) {
    const Call& call = reader.call();
    Contents::Name& name = names_[static_cast<size_t>(call.id)];
    name.calls += RoleOf(call.id) != Role::kNote;
    name.bytes += reader.stored_size();
    frame_bytes_ += reader.stored_size();
    contents_.gaps.Note(call, reader.call_number());
    if (call.id == CallId::kNoteDrawable) AddDrawable(call);
    if (reader.ends_frame()) EndFrame(reader.frame(), reader.call_number() + 1);
  }

  Contents Finish() && {
    for (const CallInfo& info : AllCalls()) {
      Contents::Name& name = names_[static_cast<size_t>(info.id)];
      if (VerbOf(info.id) == Verb::kCreatesContext) contents_.contexts += name.calls;
      name.name = info.name;
      if (name.calls + name.bytes != 0) contents_.names.push_back(std::move(name));
    }
    std::ranges::stable_sort(contents_.names, std::greater(), &Contents::Name::calls);
    for (const auto& [id, drawable] : drawables_) contents_.drawables.push_back(drawable);
    return std::move(contents_);
  }

 private:
  void AddDrawable(const Call& note) {
    const auto id = note.arguments[0].As<uint32_t>();
    if (drawables_.size() == player::kMaxDrawables && !drawables_.contains(id)) return;
    drawables_[id] = {id, note.arguments[1].As<int>(), note.arguments[2].As<int>()};
  }

  void EndFrame(uint64_t frame, uint64_t next_call) {
    const uint64_t calls = next_call - std::exchange(frame_start_, next_call);
    std::vector<Contents::Frames>& frames = contents_.frames;
    if (frames.empty() || frames.back().calls_each != calls) frames.push_back({frame, 0, calls});
    ++frames.back().count;
    frames.back().bytes += std::exchange(frame_bytes_, 0);
  }

  Contents contents_;
  std::vector<Contents::Name> names_ = std::vector<Contents::Name>(kCallIdLimit);
  std::map<uint32_t, Contents::Drawable> drawables_;
  uint64_t frame_start_ = 0, frame_bytes_ = 0;
};

}  // namespace

absl::StatusOr<Contents> CountContents(TapeReader& reader, const player::Progress& progress) {
  Counter counter;
  for (TapeReader::Item step; (step = reader.Advance()) != TapeReader::Item::kEnd;) {
    step == TapeReader::Item::kRun ? counter.AddRun(reader) : counter.AddCall(reader);
    if (reader.ends_frame() && progress) progress(reader.frame());
  }
  if (!reader.status().ok()) return reader.status();
  return std::move(counter).Finish();
}

}  // namespace gltape::inspect
