#include "replay/inspect/explain/explain.h"

#include <deque>
#include <set>

#include "absl/strings/str_cat.h"
#include "common/text.h"
#include "replay/gl/context.h"
#include "replay/gl/framebuffer/selection.h"
#include "replay/inspect/diff/cursor.h"
#include "replay/inspect/explain/fate.h"
#include "replay/inspect/explain/lighting_terms.h"
#include "replay/inspect/report.h"
#include "replay/player/reference.h"

namespace gltape::inspect {
namespace {

using Event = report::Explanation::Event;

constexpr size_t kMaxEvents = 10'000;
constexpr size_t kMaxLitEvents = 16;

// What only the end of the frame tells.
struct Ending {
  raster::Image image;
  uint32_t drawable = 0;  // 0 if the frame is a framebuffer object's.
  player::Gaps gaps;
};

absl::StatusOr<Ending> PlayToEnd(TapeReader& reader, uint64_t frame) {
  player::Reference reference;
  reference.SetLazy(true);
  player::Player player(reader, reference);
  if (!player.PlayThroughFrame(frame)) {
    if (!player.status().ok()) return player.status();
    return absl::OutOfRangeError(absl::StrCat(reader.summary().path, " has no frame ", frame));
  }
  const std::shared_ptr<const raster::Picture> picture = player.TakePicture(true);
  reference.Wait(*picture);
  return Ending{picture->image, player.ShownDrawable(), player.gaps()};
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
  History(int x, int y, uint32_t drawable)
      : PixelWatch(x, y), area_{x, y, x + 1, y + 1}, drawable_(drawable) {}

  absl::Status Play(TapeReader& reader, uint64_t frame, const player::Progress& progress) {
    player::Reference reference(
        {.device = {}, .limits = {}, .pixels_only = true, .observer = this});
    player::Player player(reader, reference, progress);
    reference.SetLazy(true);
    bool is_started = false;
    for (const Call* call = nullptr;
         (call = reader.Next()) != nullptr && reader.frame() <= frame;) {
      if (reader.frame() == frame && !std::exchange(is_started, true)) Start(reference.system());
      binding_ = player.binding();
      setters_.BeforeCall(*call, binding_.context);
      gl::Context* const gl =
          is_started && WritesUnprobed(call->id) ? reference.current() : nullptr;
      const uint32_t before = gl != nullptr ? ReadPixel(*gl) : 0;
      if (!player.Play(*call)) break;
      if (gl != nullptr) NoteWrite(*gl, before, ReadPixel(*gl));
      if (reader.frame() == frame && reader.ends_frame()) break;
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
    return id == CallId::kGlAccum || id == CallId::kGlBlitFramebuffer ||
           id == CallId::kGlBlitFramebufferEXT;
  }

  bool DrawsOnFrame(const gl::Context& gl) const {
    return drawable_ == 0 || (binding_.draw == drawable_ && gl.framebuffers.draw->name == 0);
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
  const uint32_t drawable_;
  player::Binding binding_;
  Setters setters_;
  std::deque<Event> events_;
  std::deque<uint64_t> lit_;  // The numbers of the events that have vertices.
  uint64_t count_ = 0;
};

}  // namespace

absl::StatusOr<report::Explanation> ExplainPixel(TapeReader& reader, uint64_t frame, int x, int y,
                                                 const player::Progress& progress) {
  const absl::StatusOr<Ending> ending = PlayToEnd(reader, frame);
  if (!ending.ok()) return ending.status();
  const raster::Image& image = ending->image;
  if (x < 0 || y < 0 || x >= image.width || y >= image.height) {
    return absl::OutOfRangeError(absl::StrCat("pixel ", x, ",", y, " is outside frame ", frame,
                                              ", which is ", image.width, "x", image.height));
  }
  const int row = image.height - 1 - y;
  History history(x, row, ending->drawable);
  reader.Rewind();
  if (absl::Status status = history.Play(reader, frame, progress); !status.ok()) return status;

  report::Explanation explanation;
  explanation.set_frame(frame);
  explanation.set_x(x);
  explanation.set_y(y);
  AddChannels(image.Row(row)[x], *explanation.mutable_color());
  history.MoveInto(explanation, reader);
  *explanation.mutable_gaps() = ToReport(ending->gaps);
  return explanation;
}

}  // namespace gltape::inspect
