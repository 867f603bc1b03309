#include "replay/inspect/explain/explain.h"

#include <deque>
#include <set>

#include "absl/strings/str_cat.h"
#include "common/base/text.h"
#include "common/calls/meaning.h"
#include "replay/gl/context.h"
#include "replay/gl/framebuffer/selected_buffers.h"
#include "replay/gl/texture/texture_object.h"
#include "replay/inspect/common/report.h"
#include "replay/inspect/diff/cursor.h"
#include "replay/inspect/explain/fate.h"
#include "replay/inspect/explain/lighting_terms.h"
#include "replay/player/output_watch.h"

namespace gltape::inspect {
namespace {

using Event = report::Explanation::Event;

constexpr size_t kMaxEvents = 10'000;
constexpr size_t kMaxLitEvents = 16;

// What only playing up to the output tells.
struct Ending {
  player::OutputInfo output;
  raster::Image image;
  player::Gaps gaps;
};

absl::StatusOr<Ending> PlayToOutput(TapeReader& reader, const Question& question) {
  player::Reference reference;
  reference.SetLazy(true);
  player::Player player(reader, reference);
  const bool has_own_picture = reader.summary().frames != 0;
  const uint32_t number = question.output.value_or(0);
  Range frame;
  frame.Add(question.frame);
  std::optional<Ending> ending;
  uint32_t others = 0;
  const player::OutputWatch watch(player, reference, {frame}, [&](const player::Output& output) {
    if (output.frame != question.frame) return;
    others = std::max(others, output.number);
    if (output.number != number && (question.output || has_own_picture)) return;
    const std::shared_ptr<raster::Surface>& surface = output.surface;
    ending = {output, reference.system().device().Read(surface, surface->bounds()), {}};
  });
  has_own_picture&& number == 0 ? player.PlayThroughFrame(question.frame)
                                : player.PlayThroughOutputsOf(question.frame);
  if (!player.status().ok()) return player.status();
  if (!ending && question.output) {
    return absl::OutOfRangeError(
        absl::StrCat("frame ", question.frame, " of ", reader.summary().path, " has no output ",
                     number, ": it has ",
                     has_own_picture ? "its own picture and " + Counted(others, "other")
                                     : Counted(others, "output")));
  }
  if (!ending) {
    return absl::OutOfRangeError(
        absl::StrCat(reader.summary().path, " has no frame ", question.frame));
  }
  ending->gaps = player.gaps();
  return *std::move(ending);
}

template <typename Visit>
void ForEachSite(Event& event, Visit visit) {
  const auto visit_setting = [&](report::Explanation::Setting& setting) {
    if (setting.has_set_by()) visit(*setting.mutable_set_by());
  };
  visit(*event.mutable_draw());
  if (event.has_called_by()) visit(*event.mutable_called_by());
  for (report::Explanation::Vertex& vertex : *event.mutable_vertices()) {
    std::ranges::for_each(*vertex.mutable_material(), visit_setting);
    visit_setting(*vertex.mutable_model_ambient());
    for (report::Explanation::Light& light : *vertex.mutable_lights()) {
      if (light.has_enabled_by()) visit(*light.mutable_enabled_by());
      std::ranges::for_each(*light.mutable_settings(), visit_setting);
    }
  }
}

class History final : public PixelWatch {
 public:
  History(int x, int y, player::OutputInfo output)
      : PixelWatch(x, y), area_{x, y, x + 1, y + 1}, output_(std::move(output)) {}

  absl::Status Play(TapeReader& reader, const player::Progress& progress) {
    player::Reference reference(
        {.device = {}, .limits = {}, .pixels_only = true, .observer = this});
    player::Player player(reader, reference, progress);
    reference.SetLazy(true);
    bool is_started = false;
    for (const Call* call = nullptr;
         (call = reader.Next()) != nullptr && reader.call_number() < output_.call;) {
      if (reader.frame() == output_.frame && !std::exchange(is_started, true))
        Start(reference.system());
      binding_ = player.binding();
      setters_.BeforeCall(*call, binding_.context);
      gl::Context* const gl =
          is_started && WritesUnprobed(call->id) ? reference.current() : nullptr;
      const uint32_t before = gl != nullptr ? ReadPixel(*gl) : 0;
      if (!player.Play(*call)) break;
      if (gl != nullptr) NoteWrite(*gl, before, ReadPixel(*gl));
    }
    return player.status();
  }

  // Fetches the text of the calls too.
  void MoveInto(report::Explanation& explanation, TapeReader& reader) {
    std::map<uint64_t, report::CallSite> sites;
    for (Event& event : events_) {
      ForEachSite(event, [&](const report::CallSite& site) { sites[site.number()]; });
    }
    Cursor cursor(reader);
    for (auto& [number, site] : sites) {
      if (const Call* call = cursor.Find(PositionOf(number))) site = SiteOf(*call, reader);
      site.set_list(setters_.ListOf(number));
    }
    explanation.set_event_count(count_);
    for (Event& event : events_) {
      ForEachSite(event, [&](report::CallSite& site) { site = sites[site.number()]; });
      *explanation.add_events() = std::move(event);
    }
  }

  void AfterCommand(gl::Context& gl, const gl::Origin& origin) override {
    PixelWatch::AfterCommand(gl, origin);
    setters_.AfterCommand(gl, origin);
  }

 private:
  static bool WritesUnprobed(CallId id) {
    return VerbOf(id) == Verb::kAccumulates || VerbOf(id) == Verb::kBlits;
  }

  bool DrawsOnFrame(const gl::Context& gl) const {
    const gl::Framebuffer& target = *gl.framebuffers.draw;
    if (output_.kind == player::OutputInfo::Kind::kTexture) {
      return std::ranges::any_of(target.attachments, [this](const gl::Attachment& attachment) {
        return attachment.texture && attachment.texture->name == output_.texture;
      });
    }
    if (output_.framebuffer != 0) return output_.number == 0 || target.name == output_.framebuffer;
    const bool is_hidden = output_.kind == player::OutputInfo::Kind::kFront &&
                           gl::WindowConfig(gl).double_buffered &&
                           (target.draw_buffer == GL_BACK || target.draw_buffer == GL_BACK_LEFT);
    return binding_.draw == output_.drawable && target.name == 0 && !is_hidden;
  }

  uint32_t ReadPixel(gl::Context& gl) const {
    return DrawsOnFrame(gl) ? gl.device().Read(gl::DrawnSurface(gl), area_).words[0] : 0;
  }

  void NoteWrite(const gl::Context& gl, uint32_t before, uint32_t after) {
    if (before == after) return;
    Event event;
    event.mutable_draw()->set_number(gl.call);
    event.set_summary(absl::StrCat("wrote ", ColorText(after)));
    AddChannels(after, *event.mutable_fragment());
    AddChannels(before, *event.mutable_before());
    AddChannels(after, *event.mutable_after());
    Add(std::move(event));
  }

  bool OnDraw(gl::Context& gl, const Draw& draw) override {
    if (!DrawsOnFrame(gl)) return true;
    for (const raster::Fragment& fragment : draw.fragments) {
      Event event = DescribeFragment(gl, fragment);
      event.mutable_draw()->set_number(draw.id.made_at());
      if (draw.id.made_at() != draw.id.call) event.mutable_called_by()->set_number(draw.id.call);
      if (HidesWhatWasThere(gl, fragment)) ForgetLighting(0);
      if (draw.mesh != nullptr && fragment.primitive < draw.mesh->primitives.size()) {
        AddPrimitive(gl, draw, fragment, event);
      }
      Add(std::move(event));
    }
    return true;
  }

  void AddPrimitive(const gl::Context& gl, const Draw& draw, const raster::Fragment& fragment,
                    Event& event) const {
    constexpr const char* kKinds[] = {"point ", "line ", "triangle "};
    const raster::Primitive& primitive = draw.mesh->primitives[fragment.primitive];
    event.set_primitive(absl::StrCat(kKinds[static_cast<int>(primitive.kind)], fragment.primitive));
    if (event.fate() != Event::WRITTEN || !gl.lighting.enabled || gl.color_index_mode) return;
    const bool is_flat = gl.lighting.shade_model == GL_FLAT;
    for (const uint32_t vertex :
         std::set(primitive.vertices.begin() + (is_flat ? 2 : 0), primitive.vertices.end())) {
      *event.add_vertices() = ExplainVertex(gl, draw, vertex, fragment.back_facing, setters_);
    }
  }

  void Add(Event event) {
    if (!event.vertices().empty()) lit_.push_back(count_);
    events_.push_back(std::move(event));
    ++count_;
    ForgetLighting(kMaxLitEvents);
    if (events_.size() > kMaxEvents) events_.pop_front();
  }

  // Of all but the last `kept` events that have it.
  void ForgetLighting(size_t kept) {
    for (; lit_.size() > kept; lit_.pop_front()) {
      const uint64_t age = count_ - lit_.front();
      if (age > events_.size()) continue;
      google::protobuf::RepeatedPtrField<report::Explanation::Vertex>().Swap(
          events_[events_.size() - age].mutable_vertices());
    }
  }

  const raster::Rect area_;
  const player::OutputInfo output_;
  player::Binding binding_;
  Setters setters_;
  std::deque<Event> events_;
  std::deque<uint64_t> lit_;  // The numbers of the events that have vertices.
  uint64_t count_ = 0;
};

}  // namespace

absl::StatusOr<report::Explanation> ExplainPixel(TapeReader& reader, const Question& question,
                                                 const player::Progress& progress) {
  const absl::StatusOr<Ending> ending = PlayToOutput(reader, question);
  if (!ending.ok()) return ending.status();
  const auto& [output, image, gaps] = *ending;
  const int x = question.x, y = question.y;
  if (x < 0 || y < 0 || x >= image.width || y >= image.height) {
    return absl::OutOfRangeError(absl::StrCat("pixel ", x, ",", y, " is outside ", Label(output),
                                              ", which is ", image.width, "x", image.height));
  }
  const int row = image.height - 1 - y;
  History history(output.area.x0 + x, output.area.y0 + row, output);
  reader.Rewind();
  if (absl::Status status = history.Play(reader, progress); !status.ok()) return status;

  report::Explanation explanation;
  explanation.set_frame(output.frame);
  explanation.set_output(output.number);
  explanation.set_label(Label(output));
  const uint32_t pixel = image.Row(row)[x];
  explanation.set_value(
      PixelText(pixel, output.channels,
                pixel < raster::kAlphaBits && output.channels == player::Channels::kRgba));
  explanation.set_x(x);
  explanation.set_y(y);
  AddChannels(pixel, *explanation.mutable_color());
  history.MoveInto(explanation, reader);
  *explanation.mutable_gaps() = ToReport(gaps);
  return explanation;
}

}  // namespace gltape::inspect
