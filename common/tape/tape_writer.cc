#include "common/tape/tape_writer.h"

#include <sys/file.h>

#include <utility>

#include "common/tape/call_codec.h"
#include "common/tape/chunk_writer.h"
#include "common/tape/definition_table.h"

namespace gltape {
namespace {

// Anything smaller costs less to repeat than to refer to.
constexpr size_t kMinDefinitionSize = 80;
// A run ends at the first glEnd past this size: longer ones draw faster, but repeat less often.
constexpr size_t kRunTarget = 4096;
constexpr size_t kMaxEntryHead = 11;  // A tag and a length.

// The size of the entry that `bytes` start, if they hold its head.
std::optional<uint64_t> PeekEntrySize(Bytes bytes) {
  wire::Parser parser(bytes);
  uint64_t tag = 0, size = 0;
  if (!parser.Varint(tag) || !parser.Varint(size)) return std::nullopt;
  return std::min<uint64_t>(size, kMaxCallSize + 1) + bytes.size() - parser.rest().size();
}

bool IsMemoryField(const CallInfo& info, const wire::Field& field) {
  if (field.type != wire::kDelimited) return false;
  if (field.number == wire::kResult || field.number == wire::kRegions) return true;
  return field.number <= info.parameters.size() &&
         info.parameters[field.number - 1].kind == ParameterKind::kMemory;
}

std::string Encode(const TapeHeader& header) {
  std::string bytes;
  wire::Appender fields{bytes};
  fields.Number(wire::kHeaderVersion, kFormatVersion);
  fields.Delimited(wire::kHeaderWriter, "gltape " GLTAPE_VERSION);
  fields.Delimited(wire::kHeaderProgram, header.program);
  if (header.trimming) {
    fields.Delimited(wire::kHeaderKeptFrames, header.trimming->kept.Text());
    fields.Delimited(wire::kHeaderWholeFrames, header.trimming->whole.Text());
    if (header.trimming->keeps_outputs) fields.Number(wire::kHeaderKeepsOutputs, 1);
  }
  fields.Delimited(wire::kHeaderLevel, header.level.name);
  if (header.level.refuses_newer_contexts) fields.Number(wire::kHeaderRefusesNewer, 1);
  return bytes;
}

}  // namespace

class TapeWriter::Impl {
 public:
  Impl(int fd, const TapeHeader& header) : fd_(Lock(fd)), out_(fd) {
    wire::Appender{out_.entries()}.Delimited(wire::kTapeHeader, Encode(header));
    out_.CloseChunk();
    out_.WriteClosedChunks();
  }

  ChunkWriter& out() { return out_; }

  void Append(Bytes bytes) {
    while (!bytes.empty() && !out_.error()) {
      const size_t taken = partial_.empty() ? TakeCalls(bytes) : 0;
      bytes = bytes.subspan(taken != 0 ? taken : TakePartOfCall(bytes));
      out_.CloseChunkIfFull();
    }
  }

  void AppendUnfinished(Bytes call) {
    partial_.clear();
    wire::Entry entry;
    if (wire::ParseEntry(call, entry) == 0 || FindCall(entry.kind) == nullptr) return Refuse();
    entry.unfinished = true;
    TakeOtherCall(entry);
  }

  void WriteAllCalls() {
    CloseRun();
    out_.CloseChunk();
    out_.WriteClosedChunks();
  }

  void Finish() {
    CloseRun();
    out_.WriteIndex();
    flock(fd_, LOCK_UN);
  }

 private:
  static int Lock(int fd) {
    flock(fd, LOCK_EX | LOCK_NB);
    return fd;
  }

  void Refuse(std::errc why = std::errc::bad_message) {
    WriteAllCalls();
    out_.Fail(why);
  }

  // Gathers a call that comes in pieces. Returns how many bytes it took.
  size_t TakePartOfCall(Bytes bytes) {
    const std::optional<uint64_t> size = PeekEntrySize(AsBytes(partial_));
    if (size ? *size > kMaxCallSize || *size <= partial_.size() : partial_.size() > kMaxEntryHead) {
      Refuse(size > kMaxCallSize ? std::errc::message_size : std::errc::bad_message);
      return bytes.size();
    }
    const size_t taken = std::min(bytes.size(), size ? *size - partial_.size() : 1);
    partial_.reserve(size.value_or(0));
    partial_ += AsText(bytes.first(taken));
    if (partial_.size() == size && TakeCalls(AsBytes(std::exchange(partial_, {}))) == 0) Refuse();
    return taken;
  }

  // Takes a stretch of calls that need no more than copying, and the one after it. Returns their
  // size, which is 0 unless `bytes` start with a whole call.
  size_t TakeCalls(Bytes bytes) {
    const bool in_run = !run_.empty();
    size_t plain = 0, size = 0;
    uint64_t calls = 0;
    wire::Entry entry;
    for (; (size = wire::ParseEntry(bytes.subspan(plain), entry)) != 0; plain += size, ++calls) {
      const Role role = RoleOf(entry.kind);
      if (plain >= kChunkTarget || entry.unfinished) break;
      if (role == Role::kVertex) continue;
      if (in_run || role != Role::kPlain || size >= kMinDefinitionSize) break;
    }
    (in_run ? run_ : out_.entries()) += AsText(bytes.first(plain));
    (in_run ? run_calls_ : out_.tally().calls) += calls;
    if (run_.size() > kMaxRunSize / 2) CloseRun();
    if (size == 0) return plain;

    const Role role = RoleOf(entry.kind);
    if (role == Role::kUnknown || size > kMaxCallSize) {
      Refuse(size > kMaxCallSize ? std::errc::message_size : std::errc::bad_message);
    } else if ((role == Role::kBegin || (BelongsInRun(role) && !run_.empty())) &&
               !entry.unfinished) {
      ExtendRun(bytes.subspan(plain, size), role);
    } else {
      TakeOtherCall(entry);
    }
    return plain + size;
  }

  void ExtendRun(Bytes call, Role role) {
    run_ += AsText(call);
    ++run_calls_;
    if (role != Role::kEnd) return;
    blocks_size_ = run_.size();
    if (blocks_size_ >= kRunTarget) CloseRun();
  }

  // The whole blocks become a run, and what follows them stays plain calls.
  void CloseRun() {
    if (run_.empty()) return;
    const bool is_worthwhile = blocks_size_ >= kMinDefinitionSize && blocks_size_ <= kMaxRunSize;
    const size_t size = is_worthwhile ? blocks_size_ : 0;
    if (is_worthwhile) StoreRun(AsBytes(run_).first(size));
    out_.entries().append(run_, size);
    out_.tally().calls += std::exchange(run_calls_, 0);
    run_.clear();
    blocks_size_ = 0;
  }

  void StoreRun(Bytes calls) {
    const uint64_t id = runs_.Intern(calls, next_id_, out_.chunk_number());
    if (id == next_id_) return Define(wire::kCallRun, {}, calls);
    wire::Appender sink{out_.entries()};
    wire::PutLength(sink, wire::kTapeCall, 1 + wire::VarintSize(id));
    sink.Number(wire::kCallRepeat, id);
  }

  uint64_t StorePayload(Bytes data) {
    // A large one stands alone, so that nobody decompresses it to get at its neighbours.
    if (data.size() >= kChunkTarget) out_.CloseChunk();
    const uint64_t id = payloads_.Intern(data, next_id_, out_.chunk_number());
    if (id == next_id_) {
      std::string head;
      wire::Appender sink{head};
      wire::PutLength(sink, wire::kPayloadData, data.size());
      Define(wire::kCallPayload, head, data);
      out_.CloseChunkIfFull();
    }
    return id;
  }

  void Define(uint32_t kind, std::string_view head, Bytes body) {
    const size_t size = 1 + wire::VarintSize(next_id_) + head.size() + body.size();
    wire::Appender sink{out_.entries()};
    wire::PutLength(sink, wire::kTapeCall, wire::DelimitedSize(kind, size));
    wire::PutLength(sink, kind, size);
    sink.Number(wire::kDefinitionId, next_id_++);
    sink.text.append(head).append(AsText(body));
    ++out_.tally().definitions;
  }

  // The call's fields, with references in place of its larger memory.
  std::string_view ShareMemory(const CallInfo& info, Bytes fields) {
    fields_.clear();
    wire::Parser parser(fields);
    wire::Field field;
    for (Bytes rest = fields; parser.Next(field); rest = parser.rest()) {
      const auto memory =
          IsMemoryField(info, field) ? wire::ParseMemory(field.bytes) : std::nullopt;
      if (!memory || memory->data.size() < kMinDefinitionSize) {
        fields_ += AsText(rest.first(rest.size() - parser.rest().size()));
        continue;
      }
      std::string reference;
      wire::Appender sink{reference};
      if (memory->address) wire::Put(sink, wire::kMemoryAddress, *memory->address);
      sink.Number(wire::kMemoryPayload, StorePayload(memory->data));
      wire::Appender{fields_}.Delimited(field.number, reference);
    }
    return fields_;
  }

  void TakeOtherCall(const wire::Entry& entry) {
    CloseRun();
    const CallInfo& info = *FindCall(entry.kind);
    const std::string_view fields =
        info.Has(CallInfo::kMemory) ? ShareMemory(info, entry.body) : AsText(entry.body);
    wire::AppendEntry(info.id, fields, entry.unfinished, out_.entries());
    const Role role = RoleOf(entry);
    out_.tally().Count(role);
    if (role == Role::kSwap || role == Role::kFlush) out_.MarkFrame();
  }

  int fd_;
  ChunkWriter out_;
  std::string partial_;  // The start of a call.
  std::string fields_;
  // The calls since a glBegin, while they could all belong to a run; and how much of that ends in a
  // glEnd.
  std::string run_;
  uint64_t run_calls_ = 0;
  size_t blocks_size_ = 0;
  DefinitionTable runs_, payloads_;
  uint64_t next_id_ = 1;
};

TapeWriter::TapeWriter(int fd, const TapeHeader& header)
    : impl_(std::make_unique<Impl>(fd, header)) {}

TapeWriter::~TapeWriter() = default;

std::error_code TapeWriter::Append(Bytes calls) {
  impl_->Append(calls);
  return impl_->out().error();
}

std::error_code TapeWriter::AppendUnfinished(Bytes call) {
  impl_->AppendUnfinished(call);
  return impl_->out().error();
}

std::error_code TapeWriter::Append(const Call& call) {
  std::string bytes;
  EncodeCall(call, bytes);
  return Append(AsBytes(bytes));
}

void TapeWriter::SetBacklog(double share) { impl_->out().SetBacklog(share); }

std::error_code TapeWriter::Flush() {
  if (impl_->out().has_frame()) impl_->out().CloseChunk();
  impl_->out().WriteClosedChunks();
  return impl_->out().error();
}

std::error_code TapeWriter::FinishCut() {
  impl_->WriteAllCalls();
  return impl_->out().error();
}

std::error_code TapeWriter::Finish() {
  impl_->Finish();
  return impl_->out().error();
}

}  // namespace gltape
