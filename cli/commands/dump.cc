// gltape dump: a tape's calls, as a programmer writes them.
#include <regex.h>
#include <unistd.h>

#include "absl/strings/str_cat.h"
#include "cli/commands/commands.h"
#include "cli/commands/tape_command.h"
#include "common/calls/call_printer.h"

namespace gltape::cli {
namespace {

report::Dump::Value ValueReport(const Call& call, const Parameter& parameter, const Value& value) {
  report::Dump::Value out;
  out.set_name(std::string(parameter.name));
  out.set_text(FormatValue(call, parameter, value));
  out.set_output(parameter.is_output);
  if (parameter.kind == ParameterKind::kScalar)
    out.add_values(NumberOf(parameter.scalar, value.bits));
  if (parameter.kind == ParameterKind::kArray) {
    for (size_t i = 0; i < value.memory.size() / SizeOf(parameter.scalar); ++i) {
      out.add_values(NumberOf(parameter.scalar, ElementBits(value.memory, parameter.scalar, i)));
    }
  }
  return out;
}

report::Dump::Call CallReport(const TapeReader& reader, const std::string& text) {
  const Call& call = reader.call();
  const CallInfo& info = Describe(call.id);
  report::Dump::Call out;
  out.set_number(reader.call_number());
  out.set_frame(reader.frame());
  out.set_name(NameOf(call));
  out.set_text(text);
  out.set_note(RoleOf(call.id) == Role::kNote);
  out.set_unfinished(call.unfinished);
  for (size_t i = 0; i < info.parameters.size() && call.id != CallId::kOtherCall; ++i) {
    *out.add_arguments() = ValueReport(call, info.parameters[i], call.arguments[i]);
  }
  if (info.result != nullptr && !call.unfinished) {
    *out.mutable_result() = ValueReport(call, *info.result, call.result);
  }
  return out;
}

class DumpCommand final : public TapeCommand {
 public:
  ~DumpCommand() override {
    if (pattern_) regfree(&*pattern_);
  }

 private:
  void DeclareOwn(Options& options) override {
    options.Text("--frames", "RANGE", frames_, "Only these frames: 9, 0-29, 9,29, 10- or last");
    options.Text("--calls", "RANGE", calls_, "Only these calls");
    options.Text("--grep", "REGEX", grep_, "Only calls whose name or text matches, as in grep -E");
    options.Example("gltape dump gears.gltape --frames 9", "List the calls of one frame.");
    options.Example("gltape dump gears.gltape --grep 'Material.*GL_DIFFUSE'",
                    "Find what sets a diffuse colour.");
  }

  absl::StatusOr<int> RunOn(TapeReader& reader) override {
    // All the frames are not all the calls: some may follow the last swap.
    const absl::StatusOr<Range> frames =
        frames_ ? ChooseFrames("--frames", frames_, reader) : Range::All();
    if (!frames.ok()) return frames.status();
    const absl::StatusOr<Range> calls =
        calls_ ? ChooseCalls("--calls", calls_, reader) : Range::All();
    if (!calls.ok()) return calls.status();
    if (absl::Status status = CompilePattern(); !status.ok()) return status;

    player::Gaps gaps;
    gaps.is_cut = reader.summary().is_cut;
    if (json()) stream_.emplace("calls");
    ShowCalls(reader, *frames, *calls);
    if (json()) {
      report::Dump rest;
      *rest.mutable_gaps() = ToReport(gaps);
      stream_->Finish(rest);
    }
    if (!reader.status().ok()) return reader.status();
    if (!reader.known_damage().ok()) return reader.known_damage();
    return SayGaps(reader.summary(), gaps);
  }

  absl::Status CompilePattern() {
    if (!grep_) return absl::OkStatus();
    regex_t pattern;
    if (const int error = regcomp(&pattern, grep_->c_str(), REG_EXTENDED | REG_NOSUB)) {
      char why[128];
      regerror(error, &pattern, why, sizeof why);
      return absl::InvalidArgumentError("--grep '" + *grep_ + "' is no regular expression: " + why);
    }
    pattern_ = pattern;
    return absl::OkStatus();
  }

  void ShowCalls(TapeReader& reader, const Range& frames, const Range& calls) {
    // On a terminal, or through a pager, the calls show how far it has come.
    const bool is_to_file = lseek(STDOUT_FILENO, 0, SEEK_CUR) >= 0;
    ProgressLine progress(reader.summary().frames);
    while (std::ferror(stdout) == 0) {
      const std::optional<uint64_t> frame = frames.NextFrom(reader.frame());
      const std::optional<uint64_t> call = calls.NextFrom(reader.call_number());
      if (!frame || !call) return;
      if (*frame > reader.frame() || *call > reader.call_number()) reader.SkipToward(*frame, *call);
      if (reader.Next() == nullptr) return;
      if (is_to_file && reader.ends_frame()) progress.Show(reader.frame());
      if (frames.Contains(reader.frame()) && calls.Contains(reader.call_number())) Show(reader);
    }
  }

  bool Matches(const std::string& text) const {
    return regexec(&*pattern_, text.c_str(), 0, nullptr, 0) == 0;
  }

  void Show(const TapeReader& reader) {
    const std::string text = FormatCall(reader.call());
    if (pattern_ && !Matches(text) && !Matches(NameOf(reader.call()))) return;
    if (stream_) return stream_->Add(CallReport(reader, text));
    if (!pattern_ && std::exchange(shown_frame_, reader.frame()) != reader.frame()) {
      Print(reader.frame() < reader.summary().frames
                ? absl::StrCat("// frame ", reader.frame(), "\n")
                : "// after the last frame\n");
    }
    const bool is_note = RoleOf(reader.call().id) == Role::kNote;
    Print(is_note ? "// " + text + "\n" : absl::StrCat(reader.call_number(), " ", text, "\n"));
  }

  std::optional<std::string> frames_, calls_, grep_;
  std::optional<regex_t> pattern_;
  std::optional<JsonStream> stream_;
  std::optional<uint64_t> shown_frame_;
};

}  // namespace

std::unique_ptr<Command> MakeDump() { return std::make_unique<DumpCommand>(); }

}  // namespace gltape::cli
