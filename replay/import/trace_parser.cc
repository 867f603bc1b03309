#include "replay/import/trace_parser.h"

#include <algorithm>

namespace gltape::apitrace {
namespace {

// The versions that changed the grammar.
constexpr uint64_t kWholeEnumsSince = 3, kThreadInEnterSince = 4, kPropertiesSince = 6;

enum class Event : uint8_t { kEnter, kLeave };
enum class Detail : uint8_t { kEnd, kArgument, kResult, kThread, kBacktrace, kFlags };
enum class FrameDetail : uint8_t { kEnd, kModule, kFunction, kFile, kLine, kOffset };
enum class Type : uint8_t {
  kNull,
  kFalse,
  kTrue,
  kNegative,
  kPositive,
  kFloat,
  kDouble,
  kString,
  kBlob,
  kEnum,
  kBitmask,
  kArray,
  kStruct,
  kPointer,
  kTwoForms,
  kWideString,
};
constexpr uint64_t kFakeFlag = 1;

constexpr uint64_t kMaxId = 1 << 20, kMaxName = 1 << 16, kMaxMembers = 256;
constexpr uint64_t kMaxSignatureBytes = 64 << 20;
constexpr size_t kMaxOpenCalls = 1024;
constexpr int kMaxNesting = 32;
// A call that took more memory than this does not pass it on to the next.
constexpr size_t kReusedCapacity = 1 << 16;

}  // namespace

void TraceParser::ReadHeader() try {
  version_ = input_.Uint();
  if (version_ < kPropertiesSince || version_ > kNewestTraceVersion) return;
  input_.Uint();  // The version that first wrote it, if it has been rewritten since.
  for (std::string name; !(name = ReadName()).empty();) {
    if (name == "process.name") {
      program_ = ReadName();
    } else {
      input_.SkipString();
    }
  }
} catch (const CutShort&) {
  has_ended_ = is_cut_ = true;
}

const TraceCall* TraceParser::Next() {
  try {
    while (!has_ended_ && !input_.AtEnd()) {
      if (ReadEvent()) return done_.get();
    }
    is_cut_ |= input_.stream().state() == TraceStream::State::kCut;
  } catch (const CutShort&) {
    is_cut_ = true;
  }
  has_ended_ = true;
  if (is_cut_ || open_.empty()) return nullptr;
  Finish(0);
  done_->unfinished = true;
  return done_.get();
}

template <typename T, typename Read>
T TraceParser::Intern(ById<T>& known, Read read_first) {
  const uint64_t id = input_.Uint();
  CheckLimit(id < kMaxId, "the number of a signature");
  if (id >= known.size()) known.resize(id + 1);
  if (!known[id]) known[id] = read_first();
  return *known[id];
}

bool TraceParser::ReadEvent() {
  switch (Event{input_.Byte()}) {
    case Event::kEnter: ReadEnter(); return false;
    case Event::kLeave: return ReadLeave();
  }
  RefuseDamage("no event starts there");
}

void TraceParser::ReadEnter() {
  CheckLimit(open_.size() < kMaxOpenCalls, "1,024 calls that have not returned");
  if (!done_ || done_->bytes.capacity() + done_->nodes.capacity() > kReusedCapacity) {
    done_ = std::make_unique<TraceCall>();
  }
  TraceCall& call = *open_.emplace_back(std::move(done_));
  call.number = calls_entered_++;
  call.thread = version_ >= kThreadInEnterSince ? input_.Uint() : 0;
  call.signature = ReadSignature(functions_);
  call.is_fake = false;
  call.nodes.clear();
  call.structs.clear();
  call.bytes.clear();
  AddNodes(call, 1 + call.argument_count());
  ReadDetails(call);
}

bool TraceParser::ReadLeave() {
  const uint64_t number = input_.Uint();
  const auto found = std::ranges::lower_bound(open_, number, {}, &TraceCall::number);
  if (found == open_.end() || (*found)->number != number) {
    RefuseDamage("a call returns that was not entered");
  }
  ReadDetails(**found);
  Finish(found - open_.begin());
  return true;
}

void TraceParser::Finish(size_t open_index) {
  done_ = std::move(open_[open_index]);
  open_.erase(open_.begin() + open_index);
  open_bytes_ -= done_->bytes.size();
  open_values_ -= done_->nodes.size();
}

void TraceParser::ReadDetails(TraceCall& call) {
  const auto read_into = [&](size_t place) {
    const Node value = ReadValue(call, 0);  // It may move the nodes.
    call.nodes[place] = value;
  };
  for (;;) {
    switch (Detail{input_.Byte()}) {
      case Detail::kEnd: return;
      case Detail::kArgument: {
        const uint64_t index = input_.Uint();
        if (index >= call.argument_count()) RefuseDamage("a call has more arguments than names");
        read_into(1 + index);
        break;
      }
      case Detail::kResult: read_into(0); break;
      case Detail::kThread: call.thread = input_.Uint(); break;
      case Detail::kBacktrace: SkipBacktrace(); break;
      case Detail::kFlags: call.is_fake = (input_.Uint() & kFakeFlag) != 0; break;
      default: RefuseDamage("a call has a part of an unknown kind");
    }
  }
}

void TraceParser::SkipBacktrace() {
  const auto skip_frame = [this] {
    for (;;) {
      switch (FrameDetail{input_.Byte()}) {
        case FrameDetail::kEnd: return true;
        case FrameDetail::kModule:
        case FrameDetail::kFunction:
        case FrameDetail::kFile: input_.SkipString(); break;
        case FrameDetail::kLine:
        case FrameDetail::kOffset: input_.Uint(); break;
        default: RefuseDamage("a backtrace has a part of an unknown kind");
      }
    }
  };
  const uint64_t frames = input_.Uint();
  CheckLimit(frames <= limits_.call_values, "the frames of a backtrace");
  for (uint64_t i = 0; i < frames; ++i) Intern(stack_frames_, skip_frame);
}

Node TraceParser::ReadValue(TraceCall& call, int depth) {
  CheckLimit(depth < kMaxNesting, "values nested 32 deep");
  switch (Type{input_.Byte()}) {
    case Type::kNull: return {};
    case Type::kFalse: return {Kind::kInteger, 0, 0};
    case Type::kTrue: return {Kind::kInteger, 0, 1};
    case Type::kNegative: return {Kind::kInteger, 0, -input_.Uint()};
    case Type::kPositive: return {Kind::kInteger, 0, input_.Uint()};
    case Type::kFloat: return {Kind::kFloat, 0, input_.Fixed(sizeof(float))};
    case Type::kDouble: return {Kind::kDouble, 0, input_.Fixed(sizeof(double))};
    case Type::kPointer: return {Kind::kPointer, 0, input_.Uint()};
    case Type::kString:
    case Type::kBlob: return ReadBytes(call);
    case Type::kEnum: return ReadEnum();
    case Type::kBitmask:
      Intern(bitmasks_, [this] {
        for (uint64_t left = input_.Uint(); left != 0; --left) input_.SkipString(), input_.Uint();
        return true;
      });
      return {Kind::kInteger, 0, input_.Uint()};
    case Type::kArray: {
      const uint64_t count = input_.Uint();
      return {Kind::kArray, static_cast<uint32_t>(count), ReadValues(call, count, depth)};
    }
    case Type::kStruct: {
      const Signature* const signature = ReadSignature(structs_);
      const uint32_t place = call.structs.size();
      AddNodes(call, 1);  // So that even an empty struct counts against the limit.
      call.structs.push_back(signature);
      return {Kind::kStruct, place, ReadValues(call, signature->members.size(), depth)};
    }
    case Type::kTwoForms:
      ReadValue(call, depth + 1);  // For people.
      return ReadValue(call, depth + 1);
    case Type::kWideString:  // No call that we convert takes one.
      for (uint64_t left = input_.Uint(); left != 0; --left) input_.Uint();
      return {};
  }
  RefuseDamage("a value has an unknown type");
}

// An old signature is one name and its value. It has an id, which FORMAT.markdown leaves out.
Node TraceParser::ReadEnum() {
  const auto read_constant = [this] {
    input_.SkipString();
    return ReadInteger();
  };
  if (version_ < kWholeEnumsSince) return Intern(enums_, read_constant);
  Intern(enums_, [&] {
    for (uint64_t left = input_.Uint(); left != 0; --left) read_constant();
    return Node();
  });
  return ReadInteger();
}

Node TraceParser::ReadInteger() {
  const Type type{input_.Byte()};
  if (type != Type::kPositive && type != Type::kNegative) RefuseDamage("an enum is no integer");
  return {Kind::kInteger, 0, type == Type::kPositive ? input_.Uint() : -input_.Uint()};
}

Node TraceParser::ReadBytes(TraceCall& call) {
  const uint64_t size = input_.Uint(), start = call.bytes.size();
  CheckLimit(size <= limits_.call_bytes - open_bytes_, "the memory of a call");
  open_bytes_ += size;
  input_.Take(size, &call.bytes);
  return {Kind::kBytes, static_cast<uint32_t>(size), start};
}

uint64_t TraceParser::ReadValues(TraceCall& call, uint64_t count, int depth) {
  const uint64_t start = AddNodes(call, count);
  for (uint64_t i = 0; i < count; ++i) {
    const Node value = ReadValue(call, depth + 1);
    call.nodes[start + i] = value;
  }
  return start;
}

uint64_t TraceParser::AddNodes(TraceCall& call, uint64_t count) {
  CheckLimit(count <= limits_.call_values - open_values_, "the values of a call");
  open_values_ += count;
  call.nodes.resize(call.nodes.size() + count);
  return call.nodes.size() - count;
}

const Signature* TraceParser::ReadSignature(ById<const Signature*>& known) {
  const auto read_name = [this] {
    std::string name = ReadName();
    signature_bytes_ += sizeof(Signature) + name.size();
    CheckLimit(signature_bytes_ <= kMaxSignatureBytes, "the names of calls and structs");
    return name;
  };
  return Intern(known, [&] {
    Signature signature = {read_name(), {}, signatures_.size()};
    const uint64_t count = input_.Uint();
    CheckLimit(count <= kMaxMembers, "256 arguments or fields");
    for (uint64_t i = 0; i < count; ++i) signature.members.push_back(read_name());
    return &signatures_.emplace_back(std::move(signature));
  });
}

std::string TraceParser::ReadName() {
  const uint64_t size = input_.Uint();
  CheckLimit(size <= kMaxName, "the length of a name");
  std::string name;
  input_.Take(size, &name);
  return name;
}

}  // namespace gltape::apitrace
