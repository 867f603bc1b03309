#include "replay/inspect/diff/step_reader.h"

#include <cstring>

#include "common/base/text.h"
#include "replay/gl/context.h"
#include "replay/inspect/diff/fingerprint.h"

namespace gltape::inspect {
namespace {

// These bound the memory that a frame of any length takes.
constexpr size_t kMaxSteps = size_t{1} << 17;
constexpr uint64_t kMaxRunBytes = uint64_t{32} << 20;

constexpr uint64_t kBytesPerCall = 16;

// With more stretches than this, the program is taken to have written all of the buffer.
constexpr size_t kMaxStretches = 64;

// Before the call is played.
std::optional<Writes> FindWrites(const Call& call, const gl::Context* gl) {
  if (gl == nullptr || call.regions.size() != 1 || VerbOf(call.id) != Verb::kUnmaps) {
    return std::nullopt;
  }
  const auto target = call.arguments[0].As<GLenum>();
  const gl::BufferBindings& bound = gl->buffers;
  const std::shared_ptr<gl::Buffer>& buffer = target == GL_ARRAY_BUFFER ? bound.array
                                              : target == GL_ELEMENT_ARRAY_BUFFER
                                                  ? bound.element_array
                                              : target == GL_PIXEL_PACK_BUFFER ? bound.pixel_pack
                                                                               : bound.pixel_unpack;
  const auto& [offset, bytes] = call.regions[0];
  if (!buffer || !buffer->Holds(offset, bytes.size())) return std::nullopt;
  constexpr size_t kWord = 4;  // Half of a number means nothing.
  Range changed;
  for (size_t at = 0; at < bytes.size(); at += kWord) {
    const size_t size = std::min(kWord, bytes.size() - at);
    if (std::memcmp(&bytes[at], &buffer->data[offset + at], size) == 0) continue;
    changed.Add({at, at + size - 1});
    if (changed.spans().size() > kMaxStretches) return std::nullopt;
  }
  return changed.spans();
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

bool IsCommentary(CallId id) {
  return RoleOf(id) == Role::kNote && id != CallId::kNoteDrawable && id != CallId::kNoteGlyph;
}

Call WithWrites(Call call, const Writes& writes, std::vector<Region>& storage) {
  const auto& [offset, bytes] = call.regions[0];
  storage.clear();
  for (const auto& [first, last] : writes) {
    storage.push_back({offset + first, bytes.subspan(first, last - first + 1)});
  }
  call.regions = storage;
  return call;
}

StepReader::StepReader(Replay& replay, Side side, const Plan& plan,
                       const std::set<uint32_t>* bystanders)
    : replay_(replay),
      reader_(*replay.reader),
      plan_(plan),
      bystanders_(bystanders),
      objects_(side),
      runs_(kMaxRunBytes) {}

StepReader::Stop StepReader::ReadOn(uint64_t frame, const std::function<bool()>& pauses) {
  const auto stop = [this](Stop why) {
    run_bytes_ = 0;
    return why;
  };
  while (steps_.size() < kMaxSteps && run_bytes_ < kMaxRunBytes) {
    const TapeReader::Item step = reader_.Advance();
    if (step == TapeReader::Item::kEnd) {
      replay_.player.End();
      return stop(Stop::kOver);
    }
    if (step == TapeReader::Item::kRun) {
      run_bytes_ += reader_.run().bytes.size();
      if (!IsBystander(reader_.run().calls)) AddRun();
      if (!replay_.player.OfferRun()) return stop(Stop::kOver);
      continue;
    }
    if (!PlayCall()) return stop(Stop::kOver);
    if (reader_.ends_frame() && reader_.frame() == frame) {
      end_ = PositionOf(reader_.call_number());
      return stop(Stop::kOver);
    }
    if (!BelongsInRun(RoleOf(reader_.call().id)) && pauses()) return Stop::kPaused;
  }
  return stop(Stop::kFull);
}

// Also notes so many calls from the reader's on as a bystander's.
bool StepReader::IsBystander(uint64_t calls) {
  if (bystanders_ == nullptr || !bystanders_->contains(replay_.player.binding().context))
    return false;
  const uint64_t first = reader_.call_number();
  if (calls != 0) bystanders_calls_.Add({first, first + calls - 1});
  return true;
}

bool StepReader::PlayCall() {
  const Call& call = reader_.call();
  const bool is_in_run = BelongsInRun(RoleOf(call.id)) && PositionOf(reader_.call_number()) < end_;
  if (is_in_run || reader_.ends_frame() || IsCommentary(call.id)) return replay_.player.Play(call);
  const std::optional<Writes> writes = FindWrites(call, replay_.reference.current());
  if (!replay_.player.Play(call)) return false;
  CountWork(call);
  const bool is_opengl = Describe(call.id).Has(CallInfo::kGl) || call.id == CallId::kOtherCall;
  if (bystanders_ != nullptr && (!is_opengl || IsBystander(1))) return true;
  const bool is_only_named =
      call.id == CallId::kOtherCall || Describe(call.id).Has(CallInfo::kAnnotation);
  if (!plan_.Keeps(reader_) || (is_only_named && spans_formats_)) return true;
  std::vector<Region> regions;
  AddCall(writes ? WithWrites(call, *writes, regions) : call);
  if (writes) writes_[PositionOf(reader_.call_number())] = *writes;
  return true;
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
  step.signature = run.calls;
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
  const Verb verb = VerbOf(call.id);
  facts_.defines_objects |=
      ClassDefinedBy(call.id) != ObjectClass::kNoObject || verb == Verb::kOpensList ||
      (!info.Has(CallInfo::kGl) && verb != Verb::kBindsContext && verb != Verb::kWaits);
}

void StepReader::AddCall(const Call& call) {
  const gl::Context* const gl = replay_.reference.current();
  Step step;
  step.position = PositionOf(reader_.call_number(), RoleOf(call.id) == Role::kNote);
  const bool joins_last = !steps_.empty() && steps_.back().position == step.position;
  const Call& nameless =
      MeaningOf(call.id).names_objects
          ? objects_.TakeNames(call, gl != nullptr ? gl->lists.base : 0, step.position,
                               steps_.size() - (joins_last ? 1 : 0))
          : call;
  static_cast<Fingerprint&>(step) = FingerprintOf(nameless, gl);
  if (VerbOf(call.id) == Verb::kWaits) step.is_inert = true;
  if (VerbOf(call.id) == Verb::kReadsBack) step.is_inert = false;  // It makes an output.
  if (!step.is_inert) facts_.signatures.set(step.signature % facts_.signatures.size());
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
