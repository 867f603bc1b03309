// Writes apitrace's format call by call, in any version and container.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <utility>
#include <vector>

namespace gltape::testing {

class TraceBuilder;

// An argument or a result.
struct Traced {
  Traced() = default;  // Not written at all.
  Traced(int number);
  Traced(float number);
  Traced(double number);
  Traced(std::nullptr_t);
  explicit Traced(std::function<void(TraceBuilder&)> writer) : write(std::move(writer)) {}

  std::function<void(TraceBuilder&)> write;
};
using Traceds = std::vector<Traced>;

Traced Enum(int value);
Traced Bitmask(int value);
Traced Pointer(uint64_t address);
Traced Blob(const std::string& bytes);
Traced Array(const Traceds& elements);
Traced Struct(const std::vector<std::pair<std::string, Traced>>& fields);
Traced Raw(const std::string& bytes);

template <typename T>
Traced BlobOf(const std::vector<T>& values) {
  return Blob({reinterpret_cast<const char*>(values.data()), values.size() * sizeof(T)});
}

class TraceBuilder {
 public:
  explicit TraceBuilder(int format_version = 6);

  // `details` are written as they are, after the arguments. Returns the call's number.
  int Enter(const std::string& name, const Traceds& arguments, const std::string& details = "");
  void Leave(int call, const Traced& result = {}, const std::map<int, Traced>& outputs = {});
  void Call(const std::string& name, const Traceds& arguments = {}, const Traced& result = {},
            const std::map<int, Traced>& outputs = {}) {
    Leave(Enter(name, arguments), result, outputs);
  }
  // One that apitrace makes up.
  void Fake(const std::string& name, const Traceds& arguments = {});

  void Uint(uint64_t value);
  void String(const std::string& text);
  // Writes the id of a signature, and returns whether it is new.
  bool Id(const std::string& kind, const std::string& name);

  int version;
  int thread = 0;
  std::string bytes;  // Before compression.

 private:
  int calls_ = 0;
  std::map<std::string, std::map<std::string, size_t>> ids_;
};

std::string AsSnappy(const std::string& bytes, size_t chunk_size = 1 << 20);
std::string AsGzip(const std::string& bytes);
std::string AsBrotli(const std::string& bytes);
std::string AsZstd(const std::string& bytes);

}  // namespace gltape::testing
