#include "cli/support/output.h"

#include <google/protobuf/util/json_util.h>

#include <cstdio>

#include "absl/strings/str_cat.h"
#include "cli/support/command.h"
#include "common/base/png.h"

namespace gltape::cli {
namespace {

constexpr size_t kMaxNamesSaid = 40;

std::string ListMissing(const report::Gaps& gaps) {
  std::string names;
  size_t said = 0;
  for (const report::Gaps::Missing& missing : gaps.missing()) {
    if (said == kMaxNamesSaid) {
      return absl::StrCat(names, ", and ", gaps.missing_size() - said, " more");
    }
    absl::StrAppend(&names, said++ == 0 ? "" : ", ", missing.name(), " (",
                    Counted(missing.count(), "time"), ")");
  }
  return names;
}

}  // namespace

std::string ToJson(const google::protobuf::Message& message, bool indented) {
  google::protobuf::util::JsonPrintOptions options;
  options.add_whitespace = indented;
  options.always_print_primitive_fields = true;
  std::string json;
  const auto status = google::protobuf::util::MessageToJsonString(message, &json, options);
  if (!status.ok()) throw std::runtime_error("cannot make JSON: " + status.ToString());
  return json;
}

void Print(std::string_view text) { std::fwrite(text.data(), 1, text.size(), stdout); }

void PrintJson(const google::protobuf::Message& message) { Print(ToJson(message, true)); }

std::string FramePath(const std::string& folder, uint64_t frame, const char* suffix) {
  return absl::StrCat(folder, "/frame-", absl::Dec(frame, absl::kZeroPad6), suffix, ".png");
}

std::string OutputPath(const std::string& folder, const player::OutputInfo& output,
                       const char* suffix) {
  if (output.number == 0) return FramePath(folder, output.frame, suffix);
  return absl::StrCat(folder, "/output-", absl::Dec(output.frame, absl::kZeroPad6), "-",
                      output.number, suffix, ".png");
}

absl::Status WritePng(const std::string& path, const raster::Image& image) {
  const absl::StatusOr<std::string> png = EncodePng(image.width, image.height, image.words);
  return png.ok() ? WriteFile(path, *png) : png.status();
}

JsonStream::JsonStream(std::string_view name) {
  Print("{\"");
  Print(name);
  Print("\":[");
}

void JsonStream::Add(const google::protobuf::Message& item) {
  Print(std::exchange(is_empty_, false) ? "\n" : ",\n");
  Print(ToJson(item, false));
}

void JsonStream::Finish(const google::protobuf::Message& rest) {
  const std::string json = ToJson(rest, false);
  Print("\n" + json.substr(json.find(']')) + "\n");
}

std::vector<std::string> ListGaps(const std::string& path, uint64_t frames,
                                  const report::Gaps& gaps) {
  std::vector<std::string> lines;
  if (!gaps.unfinished().empty()) {
    lines.push_back("the recorded program died in " + gaps.unfinished());
  }
  if (gaps.cut()) lines.push_back(path + " is cut short, after " + Counted(frames, "whole frame"));
  if (!gaps.missing().empty()) {
    lines.push_back("the replay is incomplete, since gltape lacks: " + ListMissing(gaps));
  }
  return lines;
}

int SayGaps(const TapeSummary& tape, const player::Gaps& gaps) {
  const report::Gaps listed = ToReport(gaps);
  const int status = SayGaps(tape.path, tape.frames, listed);
  if (!listed.missing().empty() && !tape.level.refuses_newer_contexts) {
    Say("if the program asked for a newer OpenGL, record --gl 1.5 may make it fall back");
  }
  return status;
}

int SayGaps(const std::string& path, uint64_t frames, const report::Gaps& gaps) {
  for (const std::string& line : ListGaps(path, frames, gaps)) Say(line);
  return gaps.cut() || !gaps.missing().empty() ? kIncomplete : kFine;
}

}  // namespace gltape::cli
