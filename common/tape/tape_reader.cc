#include "common/tape/tape_reader.h"

#include <algorithm>

namespace gltape {

absl::StatusOr<std::unique_ptr<TapeReader>> TapeReader::Open(const std::string& path) {
  absl::StatusOr<InputFile> file = InputFile::Open(path);
  if (!file.ok()) return file.status();
  absl::StatusOr<TapeLayout> layout = ReadLayout(*file);
  if (!layout.ok()) return layout.status();
  std::unique_ptr<TapeReader> reader(new TapeReader(*std::move(file), *std::move(layout)));
  if (absl::Status status = reader->ReadHeader(); !status.ok()) return status;
  return reader;
}

TapeReader::TapeReader(InputFile file, TapeLayout layout)
    : store_(std::move(file), std::move(layout)) {
  const TapeLayout& found = store_.layout();
  summary_.path = store_.file().path();
  summary_.format_version = found.version;
  summary_.frames_end_at_swaps = found.total.swaps != 0 || found.total.flushes == 0;
  summary_.frames = FramesIn(found.total);
  summary_.calls = found.total.calls;
  summary_.is_cut = found.is_cut;
  summary_.chunks = found.chunks.size();
  summary_.file_size = store_.file().size();
  for (const Chunk& chunk : found.chunks) summary_.uncompressed_size += chunk.size;
  frame_end_ = summary_.frames_end_at_swaps ? Role::kSwap : Role::kFlush;
}

absl::Status TapeReader::ReadHeader() {
  if (!NextChunk()) return status_;
  wire::Entry entry;
  if (wire::ParseEntry(rest_, entry) == 0 || entry.kind != 0) {
    return store_.DamagedChunk(0, "it has no header");
  }
  wire::Parser parser(entry.body);
  std::string_view kept, whole;
  bool keeps_outputs = false;
  Level& level = summary_.level;
  for (wire::Field field; parser.Next(field);) {
    if (field.Is(wire::kHeaderWriter, wire::kDelimited)) summary_.writer = AsText(field.bytes);
    if (field.Is(wire::kHeaderProgram, wire::kDelimited)) summary_.program = AsText(field.bytes);
    if (field.Is(wire::kHeaderKeptFrames, wire::kDelimited)) kept = AsText(field.bytes);
    if (field.Is(wire::kHeaderWholeFrames, wire::kDelimited)) whole = AsText(field.bytes);
    if (field.Is(wire::kHeaderKeepsOutputs, wire::kVarint)) keeps_outputs = field.value != 0;
    if (field.Is(wire::kHeaderLevel, wire::kDelimited)) level.name = AsText(field.bytes);
    if (field.Is(wire::kHeaderRefusesNewer, wire::kVarint)) {
      level.refuses_newer_contexts = field.value != 0;
    }
  }
  if (kept.empty()) return absl::OkStatus();
  const auto parse = [](std::string_view text) { return Range::Parse(text).value_or(Range()); };
  const Trimming& trimming =
      summary_.trimming.emplace(Trimming{parse(kept), parse(whole), keeps_outputs});
  if (trimming.kept.empty() || trimming.kept.Intersection(trimming.whole) != trimming.kept) {
    return store_.DamagedChunk(0, "its header names no frames that it could be trimmed to");
  }
  return absl::OkStatus();
}

uint64_t TapeReader::FramesIn(const Tally& tally) const {
  return summary_.frames_end_at_swaps ? tally.swaps : tally.flushes;
}

const Call* TapeReader::Next() {
  Item item = Advance();
  if (item == Item::kRun) item = Advance();
  return item == Item::kCall ? call_ : nullptr;
}

TapeReader::Item TapeReader::Advance() {
  call_number_ = next_call_;
  frame_ = next_frame_;
  stored_size_ = 0;
  wire::Entry entry;
  if (!rest_of_run_.empty()) {
    rest_of_run_ = rest_of_run_.subspan(wire::ParseEntry(rest_of_run_, entry));
    ++next_call_;
    call_ = decoder_.Decode(entry);
    return call_ != nullptr ? Item::kCall : Fail("is malformed");
  }
  while (!rest_.empty() || NextChunk()) {
    const size_t size = wire::ParseEntry(rest_, entry);
    rest_ = rest_.subspan(size);
    if (entry.kind != 0) stored_size_ += size;
    if (entry.kind >= wire::kFirstCallId) return Deliver(entry);
    if (entry.kind == wire::kCallRepeat) return StartRun(entry.repeat, true);
    if (entry.kind == wire::kCallRun) return StartRun(++definitions_, false);
    if (entry.kind == wire::kCallPayload) ++definitions_;
  }
  return Item::kEnd;
}

TapeReader::Item TapeReader::Deliver(const wire::Entry& entry) {
  call_memory_.clear();
  call_memory_size_ = 0;
  call_ = decoder_.Decode(entry);
  if (call_ == nullptr) return Fail("is malformed");
  const Role role = RoleOf(entry);
  next_call_ += role != Role::kNote;
  next_frame_ += role == frame_end_;
  return Item::kCall;
}

TapeReader::Item TapeReader::StartRun(uint64_t id, bool is_repeat) {
  std::optional<ChunkStore::Held> run = FindDefinition(id);
  if (!run || run->definition.calls == 0) return Fail("repeats a run that the tape lacks");
  run_ = *std::move(run);
  run_is_repeat_ = is_repeat;
  rest_of_run_ = run_.definition.bytes;
  call_after_run_ = next_call_ + run_.definition.calls;
  return Item::kRun;
}

void TapeReader::SkipRun() {
  rest_of_run_ = {};
  next_call_ = call_after_run_;
}

std::optional<ChunkStore::Held> TapeReader::FindDefinition(uint64_t id) {
  if (id == 0 || id > definitions_) return std::nullopt;
  const uint64_t before = store_.layout().chunks[chunk_->number].before.definitions;
  if (id > before) return ChunkStore::Held{chunk_->definitions[id - before - 1], nullptr};
  absl::StatusOr<ChunkStore::Held> held = store_.Fetch(id);
  status_.Update(held.status());
  return held.ok() ? std::optional(*std::move(held)) : std::nullopt;
}

std::optional<Bytes> TapeReader::FindPayload(uint64_t id) {
  std::optional<ChunkStore::Held> held = FindDefinition(id);
  if (!held || held->definition.calls != 0) return std::nullopt;
  call_memory_size_ += held->definition.bytes.size();
  if (call_memory_size_ > kMaxCallSize) return std::nullopt;
  call_memory_.push_back(std::move(held->memory));
  return held->definition.bytes;
}

bool TapeReader::NextChunk() {
  if (!status_.ok()) return false;
  const TapeLayout& layout = store_.layout();
  const bool is_over = next_chunk_ == layout.chunks.size();
  if (next_call_ != (is_over ? layout.total : layout.chunks[next_chunk_].before).calls) {
    status_ = store_.DamagedChunk(next_chunk_ - 1, "it does not hold the calls that its head says");
    return false;
  }
  chunk_.reset();
  if (is_over) {
    status_ = layout.damage;
    return false;
  }
  ChunkStore::Loaded chunk = store_.Load(next_chunk_++);
  status_ = chunk.status();
  if (!chunk.ok()) return false;
  if (reads_ahead_) store_.LoadAhead(next_chunk_);
  chunk_ = *std::move(chunk);
  rest_ = chunk_->entries;
  if (rest_.empty()) status_ = store_.DamagedChunk(chunk_->number, "it is empty");
  return status_.ok();
}

void TapeReader::SkipToward(uint64_t frame, uint64_t call) {
  const std::vector<Chunk>& chunks = store_.layout().chunks;
  const auto starts_before = [&](const Chunk& chunk) {
    return FramesIn(chunk.before) < frame || chunk.before.calls < call;
  };
  const size_t count = std::ranges::partition_point(chunks, starts_before) - chunks.begin();
  if (count > next_chunk_) SeekChunk(count - 1);
}

void TapeReader::SeekChunk(size_t number) {
  if (number >= store_.layout().chunks.size()) return;
  next_chunk_ = number;
  const Tally& before = store_.layout().chunks[next_chunk_].before;
  rest_ = rest_of_run_ = {};
  definitions_ = before.definitions;
  call_number_ = next_call_ = before.calls;
  frame_ = next_frame_ = FramesIn(before);
}

TapeReader::Item TapeReader::Fail(std::string_view what) {
  status_.Update(Damaged(store_.file(), "in frame " + std::to_string(frame_),
                         "call " + std::to_string(call_number_) + " " + std::string(what)));
  rest_ = rest_of_run_ = {};
  return Item::kEnd;
}

}  // namespace gltape
