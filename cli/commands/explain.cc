// gltape explain: every draw that touched a pixel, and why it has its colour.
#include "replay/inspect/explain/explain.h"

#include <map>

#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "cli/commands/commands.h"
#include "cli/commands/tape_command.h"
#include "common/base/text.h"

namespace gltape::cli {
namespace {

using Explanation = report::Explanation;

constexpr int kEventsShown = 20;
constexpr size_t kMaxCallText = 100;

std::string Numbers(const google::protobuf::RepeatedField<double>& values) {
  return absl::StrJoin(values, " ", [](std::string* out, double value) {
    absl::StrAppendFormat(out, "%6.3f", value + 0.0);
  });
}

std::string CallText(const report::CallSite& call) {
  return absl::StrCat("call ", WithCommas(call.number()), " ", Shortened(call.text(), kMaxCallText),
                      call.list() != 0 ? absl::StrCat(" in display list ", call.list()) : "");
}

void PrintTerm(const std::string& name, const google::protobuf::RepeatedField<double>& values,
               const std::string& remark = "") {
  Print(absl::StrFormat("      %-19s %s%s%s\n", name, Numbers(values), remark.empty() ? "" : "   ",
                        remark));
}

void PrintVertex(const Explanation::Vertex& vertex) {
  Print(absl::StrCat("    vertex ", vertex.index(), " at ", Numbers(vertex.eye_position()),
                     " with normal ", Numbers(vertex.eye_normal()), " in eye coordinates\n"));
  PrintTerm("emission", vertex.emission());
  PrintTerm("scene ambient", vertex.scene_ambient());
  for (const Explanation::Light& light : vertex.lights()) {
    const std::string name = absl::StrCat("GL_LIGHT", light.index());
    PrintTerm(
        name + " ambient", light.ambient(),
        light.attenuation() != 1 ? absl::StrFormat("attenuation %.3f", light.attenuation()) : "");
    PrintTerm(name + " diffuse", light.diffuse(), absl::StrFormat("N.L %.3f", light.incidence()));
    PrintTerm(name + " specular", light.specular(),
              absl::StrFormat("(N.H)^shininess %.3f", light.highlight()));
  }
  PrintTerm("sum, and alpha", vertex.color());
}

// Each once, in order.
void PrintSetters(const Explanation::Event& event) {
  std::map<double, const report::CallSite*> calls;
  const auto add = [&](const Explanation::Setting& setting) {
    if (setting.has_set_by()) calls[setting.set_by().number()] = &setting.set_by();
  };
  for (const Explanation::Vertex& vertex : event.vertices()) {
    std::ranges::for_each(vertex.material(), add);
    add(vertex.model_ambient());
    for (const Explanation::Light& light : vertex.lights()) {
      std::ranges::for_each(light.settings(), add);
      if (light.has_enabled_by()) calls[light.enabled_by().number()] = &light.enabled_by();
    }
  }
  Print(absl::StrCat("    its ", event.vertices(0).back_material() ? "back" : "front",
                     " material and its lights have their initial values",
                     calls.empty() ? "\n" : ", but for\n"));
  for (const auto& [number, call] : calls) {
    Print(absl::StrCat("      frame ", static_cast<uint64_t>(call->frame()), ", ", CallText(*call),
                       "\n"));
  }
}

std::string DrawText(const Explanation::Event& event) {
  return (event.has_called_by() ? CallText(event.called_by()) + ", through " : "") +
         CallText(event.draw()) + "\n";
}

void PrintEvent(const Explanation::Event& event, bool all) {
  Print(absl::StrCat("  ", event.back_facing() ? "back-facing " : "", event.primitive(),
                     event.primitive().empty() ? "" : " ", event.summary(), "\n"));
  if (event.vertices().empty()) return;
  const int shown = all ? event.vertices_size() : 1;
  std::for_each_n(event.vertices().begin(), shown, PrintVertex);
  if (shown < event.vertices_size()) {
    Print(absl::StrCat("    and ", event.vertices_size() - shown,
                       " more; --all shows each vertex\n"));
  }
  PrintSetters(event);
}

void PrintExplanation(const Explanation& explanation, bool all) {
  Print(absl::StrCat(
      "Pixel ", explanation.x(), ",", explanation.y(), " of ", explanation.label(), " is ",
      explanation.value(),
      explanation.events().empty() ? ". Nothing touched it in this frame.\n" : ".\n\n"));
  // The last ones, and whichever still show.
  uint64_t skipped = static_cast<uint64_t>(explanation.event_count()) - explanation.events_size();
  std::string last_draw;
  int left = explanation.events_size();
  for (const Explanation::Event& event : explanation.events()) {
    if (left-- > kEventsShown && !all && event.vertices().empty()) {
      ++skipped;
      continue;
    }
    if (skipped != 0) {
      Print(absl::StrCat("(", Counted(std::exchange(skipped, 0), "fragment"), " left out",
                         all ? ")\n" : "; --all shows more)\n"));
    }
    if (std::exchange(last_draw, DrawText(event)) != DrawText(event)) Print(last_draw);
    PrintEvent(event, all);
  }
}

class ExplainCommand final : public TapeCommand {
  void DeclareOwn(Options& options) override {
    options.Text("--frame", "N", frame_, "The frame: a number, or last");
    options.Number("--output", output_, 0, UINT32_MAX,
                   "One of its other outputs, as `info` numbers them (default: its own picture)");
    options.Text("--pixel", "X,Y", pixel_, "The pixel, counted from the top left");
    options.Flag("--all", all_, "Show every fragment, and every vertex of a lit primitive");
    options.Example("gltape explain gears.gltape --frame 9 --pixel 120,150",
                    "Show what drew this pixel, and how it was lit.");
  }

  absl::StatusOr<int> RunOn(TapeReader& reader) override {
    if (!frame_ || !pixel_)
      return absl::InvalidArgumentError("explain needs --frame N and --pixel X,Y");
    const std::vector<int> pixel = ParseCoordinates(*pixel_);
    if (pixel.size() != 2) {
      return absl::InvalidArgumentError("--pixel takes X,Y, like 120,150, not '" + *pixel_ + "'");
    }
    const absl::StatusOr<uint64_t> frame = ChooseFrame("--frame", *frame_, reader);
    if (!frame.ok()) return frame.status();
    const absl::StatusOr<Explanation> explanation = inspect::ExplainPixel(
        reader, {*frame, pixel[0], pixel[1], output_}, ProgressLine(*frame + 1).callback());
    if (!explanation.ok()) return explanation.status();
    json() ? PrintJson(*explanation) : PrintExplanation(*explanation, all_);
    return SayGaps(reader.summary().path, reader.summary().frames, explanation->gaps());
  }

  std::optional<std::string> frame_, pixel_;
  std::optional<int64_t> output_;
  bool all_ = false;
};

}  // namespace

std::unique_ptr<Command> MakeExplain() { return std::make_unique<ExplainCommand>(); }

}  // namespace gltape::cli
