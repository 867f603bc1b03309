// Between a Call and its wire bytes, driven by the table of calls.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "common/calls/call.h"
#include "common/calls/call_info.h"
#include "common/calls/elements.h"
#include "common/tape/wire_parser.h"

namespace gltape {

// A swap or a flush in which the program died ends no frame.
inline Role RoleOf(const wire::Entry& entry) {
  return entry.unfinished && RoleOf(entry.kind) != Role::kNote ? Role::kPlain : RoleOf(entry.kind);
}

// Appends what wire::Encode would write for the call.
void EncodeCall(const Call& call, std::string& out);

class PayloadSource {
 public:
  virtual std::optional<Bytes> FindPayload(uint64_t id) = 0;

 protected:
  ~PayloadSource() = default;
};

class CallDecoder {
 public:
  // Without a source, a call that refers to a payload is malformed.
  explicit CallDecoder(PayloadSource* payloads = nullptr) : payloads_(payloads) {}

  // Null if the call is malformed. It lasts until the next one, and points into `entry`. A call
  // that the table lacks comes out as otherCall.
  const Call* Decode(const wire::Entry& entry);

 private:
  bool DecodeFields(const CallInfo& info, Bytes fields);
  bool DecodeValue(const Parameter& parameter, const wire::Field& field, Value& value);
  bool DecodeArray(Scalar scalar, Bytes packed, Value& value);
  std::optional<Region> DecodeMemory(const wire::Field& field);

  PayloadSource* payloads_;
  Call call_;
  // An aligned home for each field's array.
  std::array<std::vector<uint64_t>, wire::kResult> arrays_;
  size_t arrays_used_ = 0;
  std::vector<Region> regions_;
  std::string unknown_name_;
};

}  // namespace gltape
