#include "replay/import/import.h"

#include <algorithm>
#include <map>

#include "common/base/text.h"
#include "common/calls/call_printer.h"
#include "common/tape/container.h"
#include "common/tape/mishaps.h"
#include "replay/import/gl_calls.h"
#include "replay/import/trace_parser.h"
#include "replay/import/window_calls.h"

namespace gltape::apitrace {
namespace {

constexpr size_t kLongestName = 128, kMostAwaited = 1024;
constexpr uint64_t kCallsBetweenProgress = 4096;

// These draw nothing. The memcpy before a flush has its bytes.
constexpr std::string_view kLeftOut[] = {"glFlushMappedBufferRange", "glFlushMappedBufferRangeEXT",
                                         "glFlushMappedBufferRangeAPPLE", "malloc", "free"};

// These give a texture an image from outside OpenGL. Where apitrace can read that image, it makes
// up a glTexImage2D next.
constexpr std::string_view kTakeImage[] = {"glXBindTexImageEXT", "glEGLImageTargetTexture2DOES"};

// What becomes of the calls of one name.
struct Plan {
  enum Way { kLack, kLeaveOut, kGl, kWindow, kMemcpy, kMapBufferRange, kEndFrame, kAwaitImage };

  Way way = kLack;
  const CallInfo* gl = nullptr;
  WindowHandler window = nullptr;
};

Plan MakePlan(std::string_view name) {
  if (name == "glFrameTerminatorGREMEDY") return {Plan::kEndFrame, FindGlCall(name)};
  if (std::ranges::count(kTakeImage, name) != 0) return {Plan::kAwaitImage};
  if (const CallInfo* const info = FindGlCall(name)) return {Plan::kGl, info};
  if (const WindowHandler handler = FindWindowHandler(name)) return {Plan::kWindow, {}, handler};
  if (name == "memcpy") return {Plan::kMemcpy};
  if (name == "glMapBufferRange" || name == "glMapBufferRangeEXT") return {Plan::kMapBufferRange};
  const bool is_left_out = IsWindowCall(name) || std::ranges::count(kLeftOut, name) != 0;
  return {is_left_out ? Plan::kLeaveOut : Plan::kLack};
}

// As the recorder does, it tells a call that binds nothing, such as glUseProgram(0), from the
// others.
std::string NameOfLacking(const TraceCall& call) {
  const std::string name = call.signature->name.substr(0, kLongestName), unbinding = name + "(0)";
  const TraceValue last = call[call.argument_count() - 1];
  const bool has_zero = last.kind() == Kind::kInteger && last.AsBits() == 0;
  return has_zero && !IsIdleOtherCall(name) && IsIdleOtherCall(unbinding) ? unbinding : name;
}

class Converter {
 public:
  Converter(int fd, std::string_view program, const ImportOptions& options)
      : tape_(fd, program, options.gaps),
        budget_(options.limits),
        windows_(tape_, budget_, options.window_size),
        gl_(tape_, windows_, budget_) {}

  void Add(const TraceCall& call) {
    if (call.unfinished || tape_.is_full()) windows_.Release();
    tape_.SetThread(call.thread);
    if (!awaited_.empty()) LookForImage(call);
    if (!Convert(call)) tape_.AddLacking(NameOfLacking(call), call.unfinished);
  }

  void Finish(bool is_cut) {
    for (const auto& [thread, name] : awaited_) tape_.AddLacking(name);
    windows_.Finish();
    tape_.Finish(is_cut);
  }

  const TapeOutput& tape() const { return tape_; }
  const WindowSystem& windows() const { return windows_; }

 private:
  void LookForImage(const TraceCall& call) {
    const std::string& name = call.signature->name;
    if (call.is_fake && (name == "glPixelStorei" || name == "glBindBuffer")) return;
    const auto awaited = awaited_.extract(call.thread);
    const bool has_image = call.is_fake && name == "glTexImage2D" && !call[8].bytes().empty();
    if (awaited && !has_image) tape_.AddLacking(awaited.mapped());
  }

  bool Convert(const TraceCall& call) {
    const Signature& signature = *call.signature;
    if (signature.index >= plans_.size()) plans_.resize(signature.index + 1);
    std::optional<Plan>& plan = plans_[signature.index];
    if (!plan) plan = MakePlan(signature.name);
    // Only a GL call has a place on the tape without its result. The others did not take effect.
    if (call.unfinished && plan->way != Plan::kGl && plan->way != Plan::kLack) return true;
    switch (plan->way) {
      case Plan::kGl: return gl_.Add(*plan->gl, call);
      case Plan::kWindow: return plan->window(windows_, call);
      case Plan::kMemcpy: return gl_.Memcpy(call);
      case Plan::kMapBufferRange: return gl_.MapBufferRange(call);
      case Plan::kEndFrame:
        if (!gl_.Add(*plan->gl, call)) return false;
        windows_.TerminateFrame();
        return true;
      case Plan::kAwaitImage:
        return awaited_.size() < kMostAwaited &&
               awaited_.emplace(call.thread, signature.name).second;
      default: return plan->way == Plan::kLeaveOut;
    }
  }

  TapeOutput tape_;
  MemoryBudget budget_;
  WindowSystem windows_;
  GlCalls gl_;
  std::vector<std::optional<Plan>> plans_;   // By the index of a signature.
  std::map<uint32_t, std::string> awaited_;  // By thread: the call whose image may come next.
};

absl::Status Unfit(const InputFile& trace, const std::string& why) {
  return absl::InvalidArgumentError(trace.path() + why);
}

absl::StatusOr<Imported> ConvertAll(const InputFile& trace, TraceParser& parser, int fd,
                                    const ImportOptions& options) {
  parser.ReadHeader();
  if (parser.version() > kNewestTraceVersion) {
    return Unfit(trace, " has apitrace's format " + std::to_string(parser.version()) +
                            "; this gltape reads up to format " +
                            std::to_string(kNewestTraceVersion));
  }
  Converter converter(fd, parser.program(), options);
  while (const TraceCall* const call = parser.Next()) {
    const std::string& name = call->signature->name;
    if (call->number == 0 && !name.starts_with("gl") && MakePlan(name).way == Plan::kLack) {
      return Unfit(trace, " is no trace of GLX, EGL or WGL: its first call is '" +
                              Shortened(name, kLongestName) + "'");
    }
    converter.Add(*call);
    if (options.progress && call->number % kCallsBetweenProgress == 0) {
      options.progress(parser.file_offset());
    }
  }
  if (!converter.windows().has_bound_context()) {
    return Unfit(trace, parser.is_cut() ? " is cut off before it makes a context current"
                                        : " never makes a GLX, EGL or WGL context current");
  }
  converter.Finish(parser.is_cut());
  return Imported{.trace_version = parser.version(),
                  .program = parser.program(),
                  .frames = converter.tape().frames(),
                  .calls = converter.tape().calls(),
                  .is_cut = parser.is_cut(),
                  .has_guessed_size = converter.windows().has_guessed_size()};
}

}  // namespace

absl::StatusOr<Imported> Import(const InputFile& trace, int fd, const std::string& tape_path,
                                const ImportOptions& options) {
  if (trace.size() == 0) return Unfit(trace, " is empty");
  if (trace.Read(0, kFrameHead) == EncodePreamble().substr(0, kFrameHead)) {
    return Unfit(trace, " is a tape already");
  }
  if (!IsTrace(trace)) {
    if (absl::Status mishap = FindMishap(trace); !mishap.ok()) return mishap;
    return Unfit(trace, " is no trace of apitrace's, or is cut off or damaged at its start");
  }
  TraceParser parser(trace, options.limits);
  try {
    return ConvertAll(trace, parser, fd, options);
  } catch (const Refusal& refusal) {
    const std::string call =
        "call " + std::to_string(std::max<uint64_t>(parser.calls_entered(), 1) - 1);
    if (refusal.is_limit) {
      return absl::ResourceExhaustedError(trace.path() + ": " + call +
                                          " is past a limit: " + refusal.what);
    }
    return absl::DataLossError(trace.path() + " is damaged at " + call + ", before byte " +
                               std::to_string(parser.file_offset()) + ": " + refusal.what);
  } catch (const std::error_code& error) {
    return absl::UnavailableError("cannot write " + tape_path + ": " + error.message());
  }
}

}  // namespace gltape::apitrace
