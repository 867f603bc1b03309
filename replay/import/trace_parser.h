// Reads calls from apitrace's format, which its docs/FORMAT.markdown describes, in bounded memory.
#pragma once

#include <cstdint>
#include <deque>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "replay/import/trace_call.h"
#include "replay/import/trace_input.h"

namespace gltape::apitrace {

inline constexpr uint64_t kNewestTraceVersion = 6;

// Throws Refusal.
class TraceParser {
 public:
  TraceParser(const InputFile& file, const Limits& limits)
      : limits_(limits), input_(file, limits) {}

  // Call it first. Of a version past kNewestTraceVersion, it reads only the number.
  void ReadHeader();

  // Threads' calls overlap, and come in the order in which they returned. Last come those that
  // never did. A call lasts until the next one. Null at the end.
  const TraceCall* Next();

  uint64_t version() const { return version_; }
  const std::string& program() const { return program_; }
  bool is_cut() const { return is_cut_; }
  uint64_t calls_entered() const { return calls_entered_; }
  uint64_t file_offset() const { return input_.stream().offset(); }

 private:
  // A thing is spelt out where its id first occurs.
  template <typename T>
  using ById = std::vector<std::optional<T>>;

  template <typename T, typename Read>
  T Intern(ById<T>& known, Read read_first);

  // Whether it finished `done_`.
  bool ReadEvent();
  void ReadEnter();
  bool ReadLeave();
  void Finish(size_t open_index);
  void ReadDetails(TraceCall& call);
  void SkipBacktrace();

  Node ReadValue(TraceCall& call, int depth);
  Node ReadEnum();
  Node ReadInteger();
  Node ReadBytes(TraceCall& call);
  // Returns where they start.
  uint64_t ReadValues(TraceCall& call, uint64_t count, int depth);
  uint64_t AddNodes(TraceCall& call, uint64_t count);
  const Signature* ReadSignature(ById<const Signature*>& known);
  std::string ReadName();

  Limits limits_;
  TraceInput input_;
  uint64_t version_ = 0;
  std::string program_;
  bool has_ended_ = false, is_cut_ = false;

  std::deque<Signature> signatures_;
  uint64_t signature_bytes_ = 0;
  ById<const Signature*> functions_, structs_;
  ById<Node> enums_;
  ById<bool> bitmasks_, stack_frames_;

  uint64_t calls_entered_ = 0;
  std::vector<std::unique_ptr<TraceCall>> open_;
  uint64_t open_bytes_ = 0, open_values_ = 0;
  std::unique_ptr<TraceCall> done_;
};

}  // namespace gltape::apitrace
