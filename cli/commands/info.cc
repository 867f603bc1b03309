// gltape info: what a tape holds, and where its bytes go.
#include <algorithm>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "cli/commands/commands.h"
#include "cli/commands/tape_command.h"
#include "replay/inspect/common/output_log.h"
#include "replay/inspect/info/contents.h"

namespace gltape::cli {
namespace {

using inspect::Contents;

using Outputs = std::vector<inspect::OutputLog::Entry>;

constexpr size_t kRowsShown = 10, kMaxOutputsListed = 1000;

// But for the frames' own pictures. Finding them takes a replay, though one that draws nothing.
Outputs OtherOutputs(TapeReader& reader) {
  absl::StatusOr<inspect::OutputLog> log = inspect::ListOutputs(reader);
  if (!log.ok()) Say(absl::StrCat("its outputs are not listed: ", log.status().message()));
  Outputs outputs = log.ok() ? std::move(log->entries) : Outputs();
  const std::optional<Trimming>& trimming = reader.summary().trimming;
  std::erase_if(outputs, [&](const player::OutputInfo& output) {
    return output.number == 0 || (trimming && !trimming->kept.Contains(output.frame));
  });
  return outputs;
}

report::Info SummaryReport(const TapeSummary& tape) {
  report::Info out;
  out.set_file(Printable(tape.path));
  out.set_format_version(tape.format_version);
  out.set_writer(Printable(tape.writer));
  out.set_program(Printable(tape.program));
  out.set_frames(tape.frames);
  out.set_calls(tape.calls);
  out.set_frames_end_at_swaps(tape.frames_end_at_swaps);
  out.set_file_bytes(tape.file_size);
  out.set_uncompressed_bytes(tape.uncompressed_size);
  if (tape.trimming) out.set_kept_frames(tape.trimming->kept.Text());
  out.set_level(Printable(tape.level.name));
  out.set_refuses_newer_contexts(tape.level.refuses_newer_contexts);
  return out;
}

report::Info InfoReport(const TapeSummary& tape, const Contents& contents, const Outputs& outputs) {
  report::Info out = SummaryReport(tape);
  out.set_output_count(outputs.size());
  for (size_t i = 0; i < std::min(outputs.size(), kMaxOutputsListed); ++i) {
    *out.add_outputs() = inspect::ToReport(outputs[i]);
  }
  out.set_contexts(contents.contexts);
  for (const Contents::Drawable& drawable : contents.drawables) {
    report::Info::Drawable& item = *out.add_drawables();
    item.set_id(drawable.id);
    item.set_width(drawable.width);
    item.set_height(drawable.height);
  }
  for (const Contents::Name& name : contents.names) {
    report::Info::Name& item = *out.add_by_name();
    item.set_name(name.name);
    item.set_calls(name.calls);
    item.set_bytes(name.bytes);
  }
  for (const Contents::Frames& frames : contents.frames) {
    report::Info::Frames& item = *out.add_by_frame();
    item.set_first(frames.first);
    item.set_count(frames.count);
    item.set_calls_each(frames.calls_each);
    item.set_bytes(frames.bytes);
  }
  out.mutable_runs()->set_stored(contents.runs);
  out.mutable_runs()->set_repeats(contents.repeats);
  out.mutable_runs()->set_bytes(contents.run_bytes);
  *out.mutable_gaps() = ToReport(contents.gaps);
  return out;
}

void PrintFact(const char* name, const std::string& value) {
  Print(absl::StrFormat("%-10s %s\n", name, value));
}

void PrintSummary(const TapeSummary& tape) {
  PrintFact("file", Printable(tape.path));
  PrintFact("format", absl::StrCat(tape.format_version, ", written by ", Printable(tape.writer)));
  if (!tape.program.empty()) PrintFact("program", Printable(tape.program));
  PrintFact("level", Printable(tape.level.name) +
                         (tape.level.refuses_newer_contexts ? ", with no newer context" : ""));
  PrintFact(
      "frames",
      absl::StrCat(tape.frames, tape.frames_end_at_swaps ? "" : ", ending at glFlush or glFinish"));
  if (tape.trimming) PrintFact("trimmed", "to " + tape.trimming->kept.Text());
  PrintFact("calls", absl::StrCat(tape.calls));
  PrintFact("bytes",
            absl::StrCat(tape.file_size, ", or ", tape.uncompressed_size, " uncompressed"));
}

struct Row {
  uint64_t number;
  std::string label;
  uint64_t times = 1;  // How often the number counts in the total.
};
using Rows = std::vector<Row>;

Rows GreatestFirst(Rows rows) {
  std::erase_if(rows, [](const Row& row) { return row.number == 0; });
  std::ranges::stable_sort(rows, std::greater(), &Row::number);
  return rows;
}

// With a row for whatever the others lack of `total`.
Rows WithRest(Rows rows, uint64_t total, const char* label) {
  for (const Row& row : rows) total -= std::min(total, row.number * row.times);
  if (total != 0) rows.push_back({total, label});
  return rows;
}

std::string NameOf(const Contents::Frames& frames) {
  if (frames.count == 1) return absl::StrCat("frame ", frames.first);
  return absl::StrCat("frames ", frames.first, "-", frames.first + frames.count - 1);
}

std::string FramesTitle(const std::vector<Contents::Frames>& frames) {
  if (frames.size() < 2) return "Calls by frame";
  const auto [least, most] = std::ranges::minmax(frames, {}, &Contents::Frames::calls_each);
  return absl::StrCat("Calls by frame, from ", least.calls_each, " in frame ", least.first, " to ",
                      most.calls_each, " in frame ", most.first);
}

// Each row starts with its share of `total`.
void PrintTable(const std::string& title, const Rows& rows, uint64_t total, size_t limit) {
  if (rows.empty()) return;
  Print(absl::StrCat("\n", title, "\n"));
  for (const Row& row : std::span(rows).first(std::min(limit, rows.size()))) {
    Print(absl::StrFormat("%6.1f%% %12d  %s\n", 100.0 * row.number * row.times / total, row.number,
                          row.label));
  }
  if (rows.size() > limit) {
    Print(absl::StrFormat("%20s  and %d more; --all lists them\n", "", rows.size() - limit));
  }
}

void PrintCalls(const Contents& contents, uint64_t total, size_t limit) {
  Rows names, frames, missing;
  for (const Contents::Name& name : contents.names) names.push_back({name.calls, name.name});
  for (const Contents::Frames& each : contents.frames) {
    frames.push_back(
        {each.calls_each, (each.count == 1 ? "" : "each of ") + NameOf(each), each.count});
  }
  for (const auto& [name, count] : contents.gaps.missing) missing.push_back({count, name});
  PrintTable("Calls by name", GreatestFirst(names), total, limit);
  PrintTable("Calls that gltape cannot replay", GreatestFirst(missing), total, limit);
  PrintTable(FramesTitle(contents.frames), WithRest(frames, total, "after the last frame"), total,
             limit);
}

void PrintBytes(const Contents& contents, uint64_t total, size_t limit) {
  Rows names = {{contents.run_bytes, Counted(contents.runs, "run") + " of vertices, and " +
                                         Counted(contents.repeats, "repeat")}};
  for (const Contents::Name& name : contents.names) names.push_back({name.bytes, name.name});
  Rows frames;
  for (const Contents::Frames& each : contents.frames) frames.push_back({each.bytes, NameOf(each)});
  PrintTable("Uncompressed bytes by name", GreatestFirst(WithRest(names, total, "the header")),
             total, limit);
  PrintTable("Uncompressed bytes by frame",
             GreatestFirst(WithRest(frames, total, "outside the frames")), total, limit);
}

void PrintOutputs(const Outputs& outputs, size_t limit) {
  if (outputs.empty()) return;
  Print("\nOutputs besides the frames' own pictures\n");
  for (const player::OutputInfo& output :
       std::span(outputs).first(std::min(limit, outputs.size()))) {
    Print(absl::StrFormat("  %-18s %11s  %s\n", KindName(output),
                          absl::StrCat(output.area.width(), "x", output.area.height()),
                          Label(output)));
  }
  if (outputs.size() > limit) {
    Print(absl::StrCat("  and ", outputs.size() - limit, " more; --all lists them\n"));
  }
}

void PrintContents(const TapeSummary& tape, const Contents& contents, const Outputs& outputs,
                   size_t limit) {
  PrintFact("contexts", absl::StrCat(contents.contexts));
  for (const Contents::Drawable& drawable : contents.drawables) {
    PrintFact("drawable", absl::StrCat(drawable.id, ": ", drawable.width, "x", drawable.height));
  }
  PrintOutputs(outputs, limit);
  PrintCalls(contents, tape.calls, limit);
  PrintBytes(contents, tape.uncompressed_size, limit);
}

class InfoCommand final : public TapeCommand {
  void DeclareOwn(Options& options) override {
    options.Flag("--brief", brief_, "Read only the index, which takes no time on any tape");
    options.Flag("--all", all_, "Show every row of the tables");
    options.Example("gltape info gears.gltape", "Show calls by name and frame, and their bytes.");
  }

  absl::StatusOr<int> RunOn(TapeReader& reader) override {
    if (!reader.known_damage().ok()) return reader.known_damage();
    const TapeSummary& tape = reader.summary();
    absl::StatusOr<Contents> contents =
        brief_ ? Contents() : inspect::CountContents(reader, ProgressLine(tape.frames).callback());
    if (!contents.ok()) return contents.status();
    contents->gaps.is_cut = tape.is_cut;
    const Outputs outputs = brief_ ? Outputs() : OtherOutputs(reader);
    if (json()) {
      PrintJson(InfoReport(tape, *contents, outputs));
    } else {
      PrintSummary(tape);
      if (!brief_) PrintContents(tape, *contents, outputs, all_ ? SIZE_MAX : kRowsShown);
    }
    contents->gaps.missing.clear();  // They take nothing from this report.
    return SayGaps(tape, contents->gaps);
  }

  bool brief_ = false, all_ = false;
};

}  // namespace

std::unique_ptr<Command> MakeInfo() { return std::make_unique<InfoCommand>(); }

}  // namespace gltape::cli
