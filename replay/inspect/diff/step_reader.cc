#include "replay/inspect/diff/step_reader.h"

#include "common/text.h"
#include "replay/gl/context.h"
#include "replay/inspect/diff/fingerprint.h"

namespace gltape::inspect {
namespace {

// These bound the memory that a frame of any length takes.
constexpr size_t kMaxSteps = size_t{1} << 17;
constexpr uint64_t kMaxRunBytes = uint64_t{32} << 20;

constexpr uint64_t kBytesPerCall = 16;

bool MeansNothing(CallId id) {
  return id == CallId::kNoteThread || id == CallId::kNoteSnapshot ||
         id == CallId::kNoteDrawableGone;
}

uint64_t SizeOfMemory(const Call& call) {
  uint64_t size = 0;
  for (size_t i = 0; i < Describe(call.id).parameters.size(); ++i) {
    size += call.arguments[i].memory.size();
  }
  for (const Region& region : call.regions) size += region.memory.size();
  return size;
}

}  // namespace

StepReader::StepReader(Replay& replay, Side side, const Plan& plan)
    : replay_(replay), reader_(*replay.reader), plan_(plan), objects_(side), runs_(kMaxRunBytes) {}

bool StepReader::ReadOn() {
  for (uint64_t run_bytes = 0; steps_.size() < kMaxSteps && run_bytes < kMaxRunBytes;) {
    const TapeReader::Step step = reader_.Advance();
    if (step == TapeReader::Step::kEnd) return true;
    if (step == TapeReader::Step::kRun) {
      run_bytes += reader_.run().bytes.size();
      AddRun();
      if (!replay_.player.OfferRun()) return true;
      continue;
    }
    if (!replay_.player.Play(reader_.call())) return true;
    if (reader_.ends_frame()) {
      end_ = PositionOf(reader_.call_number());
      return true;
    }
    const bool is_in_run = PositionOf(reader_.call_number()) < end_;
    if (is_in_run || MeansNothing(reader_.call().id)) continue;
    CountWork(reader_.call());
    if (plan_.Keeps(reader_)) AddCall(reader_.call());
  }
  return false;
}

void StepReader::AddRun() {
  const Definition& run = reader_.run();
  const std::shared_ptr<const StoredRun>* known = runs_.Find(run.id);
  Step step;
  step.run = known != nullptr ? *known
                              : std::make_shared<const StoredRun>(StoredRun{
                                    Digest(run.bytes), run.calls, std::string(AsText(run.bytes))});
  if (known == nullptr && reader_.run_is_repeat()) runs_.Insert(run.id, step.run, run.bytes.size());
  step.key = step.run->key;
  step.shape = run.calls;
  step.id = CallId::kGlBegin;
  step.position = PositionOf(reader_.call_number());
  facts_.work += run.calls;
  if (plan_.KeepsAllOfRun(reader_)) return Add(std::move(step));
  std::vector<Step> calls;
  if (plan_.KeepsAnyOfRun(reader_)) AppendCalls(step, calls);
  for (Step& call : calls) {
    if (plan_.calls.Contains(CallAt(call.position))) Add(std::move(call));
  }
  end_ = step.end();
}

void StepReader::CountWork(const Call& call) {
  const CallInfo& info = Describe(call.id);
  facts_.work += 1 + (info.Has(CallInfo::kMemory) ? SizeOfMemory(call) / kBytesPerCall : 0);
  facts_.defines_objects |=
      DealingsOf(call.id).fills != ObjectClass::kNoObject || call.id == CallId::kGlNewList ||
      (!info.Has(CallInfo::kGl) && PlainSpelling(call.id) != CallId::kGlXMakeCurrent);
}

void StepReader::AddCall(const Call& call) {
  const gl::Context* const gl = replay_.reference.current();
  Step step;
  step.position = PositionOf(reader_.call_number(), RoleOf(call.id) == Role::kNote);
  const bool joins_last = !steps_.empty() && steps_.back().position == step.position;
  const Call& nameless =
      DealingsOf(call.id).names
          ? objects_.TakeNames(call, gl != nullptr ? gl->lists.base : 0, step.position,
                               steps_.size() - (joins_last ? 1 : 0))
          : call;
  static_cast<Fingerprint&>(step) = FingerprintOf(nameless, gl);
  if (!step.is_inert) facts_.shapes.set(step.shape % facts_.shapes.size());
  if (step.memory != 0) step.pointers = PointersOf(*gl);
  if (joins_last) {
    steps_.back().key = Mix(steps_.back().key, step.key);
  } else {
    Add(std::move(step));
  }
}

void StepReader::Add(Step step) {
  const gl::Context* const gl = replay_.reference.current();
  if (gl != nullptr && gl->lists.open.list && step.id != CallId::kGlNewList) {
    step.list = gl->lists.open.name;
  }
  objects_.NoteContent(step);
  end_ = step.end();
  steps_.push_back(std::move(step));
}

std::shared_ptr<const ArrayPointers> StepReader::PointersOf(const gl::Context& gl) {
  ArrayPointers pointers;
  std::ranges::transform(gl.arrays.arrays, pointers.begin(), &gl::VertexArray::pointer);
  if (!pointers_ || *pointers_ != pointers) pointers_ = std::make_shared<ArrayPointers>(pointers);
  return pointers_;
}

void AppendCalls(const Step& step, std::vector<Step>& calls) {
  if (!step.run) return calls.push_back(step);
  CallDecoder decoder;
  wire::Entry entry;
  Bytes rest = AsBytes(step.run->entries);
  for (uint32_t i = 0; i < step.run->calls; ++i) {
    rest = rest.subspan(wire::ParseEntry(rest, entry));
    Step& one = calls.emplace_back();
    if (const Call* call = decoder.Decode(entry)) {
      static_cast<Fingerprint&>(one) = FingerprintOf(*call, nullptr);
    }
    one.list = step.list;
    one.position = step.position + 2 * uint64_t{i};
  }
}

}  // namespace gltape::inspect
