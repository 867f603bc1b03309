// Reads protobuf's wire format in place, and builds it in strings. The input is untrusted.
#pragma once

#include <optional>
#include <string>

#include "common/base/text.h"
#include "common/tape/format.h"
#include "common/tape/wire.h"

namespace gltape::wire {

template <typename T>
T Load(const std::byte* at) {
  T value;
  std::memcpy(&value, at, sizeof value);
  return value;
}

struct Field {
  bool Is(uint32_t field, Type wanted) const { return number == field && type == wanted; }

  uint32_t number = 0;
  Type type = kVarint;
  uint64_t value = 0;  // Unless it is delimited.
  Bytes bytes;         // If it is.
};

// Steps through the fields of one message.
class Parser {
 public:
  explicit Parser(Bytes message) : at_(message.data()), end_(at_ + message.size()) {}

  // False at the end, and at a malformed field.
  GLTAPE_INLINE bool Next(Field& field) {
    if (at_ == end_) return false;
    ok_ = Read(field);
    return ok_;
  }
  bool ok() const { return ok_; }
  Bytes rest() const { return {at_, end_}; }

  GLTAPE_INLINE bool Varint(uint64_t& value) {
    value = 0;
    for (int shift = 0; shift < 64 && at_ != end_; shift += 7) {
      const auto byte = static_cast<uint64_t>(*at_++);
      value |= (byte & 0x7f) << shift;
      if (byte < 0x80) return true;
    }
    return false;
  }

 private:
  GLTAPE_INLINE bool Read(Field& field) {
    uint64_t tag = 0;
    if (!Varint(tag) || tag < 8 || tag > UINT32_MAX) return false;
    field.number = tag >> 3;
    field.type = static_cast<Type>(tag & 7);
    if (field.type == kFixed32) return Fixed<uint32_t>(field.value);
    if (field.type == kFixed64) return Fixed<uint64_t>(field.value);
    if (field.type == kVarint) return Varint(field.value);
    if (field.type != kDelimited || !Varint(field.value) || field.value > rest().size()) {
      return false;
    }
    field.bytes = {at_, field.value};
    at_ += field.value;
    return true;
  }

  template <typename T>
  GLTAPE_INLINE bool Fixed(uint64_t& value) {
    if (rest().size() < sizeof(T)) return false;
    value = Load<T>(at_);
    at_ += sizeof(T);
    return true;
  }

  const std::byte* at_;
  const std::byte* end_;
  bool ok_ = true;
};

// One Tape.call: a call, a payload, a run or a repeat.
struct Entry {
  uint32_t kind = 0;  // Its field in Call, so a CallId from kFirstCallId on. 0 for the header.
  bool unfinished = false;
  Bytes body;
  uint64_t repeat = 0;
};

// Returns the entry's size, or 0 unless `bytes` start with a whole and well-formed one.
size_t ParseAnyEntry(Bytes bytes, Entry& entry);

// The same, with a short cut for calls under 128 bytes, which are nearly all.
GLTAPE_INLINE size_t ParseEntry(Bytes bytes, Entry& entry) {
  constexpr size_t kHead = 5;  // Tape.call's tag and length, and the call's own.
  if (bytes.size() >= kHead) {
    const auto head = Load<uint32_t>(bytes.data());
    const size_t size = (head >> 8 & 0xff) + 2;
    constexpr uint32_t kShortCall = Tag(kTapeCall, kDelimited) | (0x80 | kDelimited) << 16;
    if ((head & 0x808780ff) == kShortCall && head >> 24 != 0 && size <= bytes.size() &&
        static_cast<size_t>(bytes[4]) + kHead == size) {
      entry = {(head >> 19 & 15) | head >> 24 << 4, false, bytes.subspan(kHead, size - kHead)};
      return size;
    }
  }
  return ParseAnyEntry(bytes, entry);
}

struct MemoryMessage {
  Bytes data;
  uint64_t payload = 0;
  std::optional<uint64_t> address;
};
std::optional<MemoryMessage> ParseMemory(Bytes message);

// A sink for wire.h's functions.
struct Appender {
  void Varint(uint64_t value) {
    std::byte bytes[10];
    Cursor cursor{bytes};
    cursor.Varint(value);
    Copy(bytes, cursor.at - bytes);
  }
  void Copy(const void* data, size_t size) { text.append(static_cast<const char*>(data), size); }
  void Number(uint32_t field, uint64_t value) {
    Varint(Tag(field, kVarint));
    Varint(value);
  }
  void Delimited(uint32_t field, std::string_view bytes) {
    PutLength(*this, field, bytes.size());
    text += bytes;
  }

  std::string& text;
};

// Appends a call's entry, given its fields.
void AppendEntry(CallId id, std::string_view fields, bool unfinished, std::string& out);

}  // namespace gltape::wire
