// What the commands share for showing results and gaps.
#pragma once

#include <string>
#include <string_view>

#include "cli/support/progress.h"
#include "cli/support/say.h"
#include "replay/inspect/common/report.h"
#include "replay/player/player.h"

namespace gltape::cli {

std::string ToJson(const google::protobuf::Message& message, bool indented);

// To standard output.
void Print(std::string_view text);
void PrintJson(const google::protobuf::Message& message);

// Like FOLDER/frame-000009SUFFIX.png.
std::string FramePath(const std::string& folder, uint64_t frame, const char* suffix = "");
// The same for a frame's own picture, and FOLDER/output-000009-1.png for its other outputs.
std::string OutputPath(const std::string& folder, const player::OutputInfo& output,
                       const char* suffix = "");
absl::Status WritePng(const std::string& path, const raster::Image& image);

// Prints `{"NAME": [ITEM...], REST}` an item at a time, for a list that may not fit in memory.
class JsonStream {
 public:
  explicit JsonStream(std::string_view name);

  void Add(const google::protobuf::Message& item);
  // `rest` is the whole message but for the list, which is its first field.
  void Finish(const google::protobuf::Message& rest);

 private:
  bool is_empty_ = true;
};

using inspect::ToReport;
// A sentence for each kind of gap.
std::vector<std::string> ListGaps(const std::string& path, uint64_t frames,
                                  const report::Gaps& gaps);
// Says what the gaps are, and returns the exit status that they call for.
int SayGaps(const TapeSummary& tape, const player::Gaps& gaps);
int SayGaps(const std::string& path, uint64_t frames, const report::Gaps& gaps);

}  // namespace gltape::cli
