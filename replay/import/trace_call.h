// A call as apitrace recorded it: values that carry their own types.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace gltape::apitrace {

// What a trace says once about a function or a struct.
struct Signature {
  std::string name;
  std::vector<std::string> members;  // A function's parameters, or a struct's fields.
  size_t index = 0;                  // In the order in which they appear.
};

// Booleans, enums and bit masks are integers here, and strings are bytes.
enum class Kind : uint8_t { kNull, kInteger, kFloat, kDouble, kPointer, kBytes, kArray, kStruct };

struct Node {
  Kind kind = Kind::kNull;
  uint32_t size = 0;  // Of bytes or an array. For a struct, its place in TraceCall::structs.
  uint64_t bits = 0;  // A number, or where the bytes, the elements or the fields start.
};

struct TraceCall;

// A view. What a value does not have reads as null, 0 or empty, so no trace can mislead its user.
class TraceValue {
 public:
  TraceValue(const TraceCall& call, Node node) : call_(call), node_(node) {}

  Kind kind() const { return node_.kind; }
  bool is_number() const { return kind() <= Kind::kPointer; }

  // An integer or an address. A real number loses its fraction.
  uint64_t AsBits() const;
  int AsInt() const { return static_cast<int>(AsBits()); }
  float AsFloat() const;
  double AsDouble() const;
  std::string_view bytes() const;

  // A pointer to one value is an array of one.
  size_t size() const { return kind() == Kind::kArray ? node_.size : 0; }
  TraceValue operator[](size_t index) const;
  TraceValue Field(std::string_view name) const;

 private:
  const TraceCall& call_;
  Node node_;
};

struct TraceCall {
  size_t argument_count() const { return signature->members.size(); }
  TraceValue operator[](size_t argument) const {
    return {*this, argument < argument_count() ? nodes[1 + argument] : Node()};
  }
  TraceValue result() const { return {*this, nodes[0]}; }

  const Signature* signature = nullptr;
  uint64_t number = 0;
  uint32_t thread = 0;
  bool is_fake = false;     // apitrace made it up. Older versions do not say so.
  bool unfinished = false;  // The program never came back from it.

  std::vector<Node> nodes;  // The result, the arguments, and then what they contain.
  std::vector<const Signature*> structs;
  std::string bytes;
};

}  // namespace gltape::apitrace
