#include "replay/player/reference.h"

#include <bitset>

#include "replay/gl/context.h"
#include "replay/gl/framebuffer/selected_buffers.h"
#include "replay/gl/pixels/bitmaps.h"
#include "replay/player/invoke.h"
#include "replay/player/read_back.h"

namespace gltape::player {
namespace {

// In bytes on the tape, which are about what a compiled run takes.
constexpr size_t kRunCacheSize = size_t{96} << 20;
constexpr size_t kRunOverhead = 1024;

// The calls that have more to them than input arguments.
std::bitset<kCallIdLimit> CallsWithExtras() {
  std::bitset<kCallIdLimit> calls;
  for (const CallInfo& info : AllCalls()) {
    calls[static_cast<size_t>(info.id)] =
        info.result != nullptr || OutputIndex(info) || info.Has(CallInfo::kRegions);
  }
  return calls;
}
const std::bitset<kCallIdLimit> kHasExtras = CallsWithExtras();

}  // namespace

Reference::Reference(const ReferenceOptions& options)
    : options_(options), system_(options.device, options.limits), runs_(kRunCacheSize) {}

Reference::~Reference() = default;

void Reference::CreateContext(uint32_t context, uint32_t share) {
  auto made =
      std::make_unique<gl::Context>(system_, share != 0 ? contexts_.at(share)->shared : nullptr);
  made->observer = options_.observer;
  contexts_[context] = std::move(made);
}

void Reference::DestroyContext(uint32_t context) { contexts_.erase(context); }

void Reference::SetDrawable(uint32_t drawable, const gl::DrawableConfig& config, int width,
                            int height) {
  system_.device();  // Vertices that wait belong to the old size.
  Window& window = drawables_[drawable];
  const gl::DrawableConfig& settled = window.drawable ? window.drawable->config() : config;
  if (!system_.Reserve(window.reservation, gl::Drawable::Footprint(settled, width, height))) {
    system_.Report(gl::Shortfall::kLimit, "memory");
    width = height = 1;
  }
  if (window.drawable) return window.drawable->Resize(width, height);
  window.drawable = std::make_shared<gl::Drawable>(config, width, height);
}

void Reference::DestroyDrawable(uint32_t drawable) { drawables_.erase(drawable); }

std::shared_ptr<gl::Drawable> Reference::FindDrawable(uint32_t drawable) const {
  return drawable != 0 ? drawables_.at(drawable).drawable : nullptr;
}

void Reference::MakeCurrent(const Binding& binding) {
  current_ = binding.context != 0 ? contexts_.at(binding.context).get() : nullptr;
  if (current_ == nullptr) return;
  current_->Activate();
  gl::AttachDrawables(*current_, FindDrawable(binding.draw), FindDrawable(binding.read));
}

void Reference::Swap(uint32_t drawable, const std::optional<raster::Rect>& part) {
  gl::Drawable& window = *FindDrawable(drawable);
  raster::Device& device = system_.device();
  const raster::Rect whole = {0, 0, window.width(), window.height()};
  const raster::Rect area = Intersect(whole, part.value_or(whole));
  if (area == whole || !window.back()) return window.Swap(device);
  window.NoteDrawingOnFront();
  if (!area.empty())
    device.Write(window.front(), area.x0, area.y0, device.Read(window.back(), area));
}

bool Reference::Execute(const Call& call, uint64_t number) {
  const auto id = static_cast<size_t>(call.id);
  current_->call = number;
  if (kHasExtras[id]) [[unlikely]] {
    ExecuteWithExtras(call);
  } else {
    kInvokers[id](*current_, call, answer_);
  }
  return IsWithinLimits();
}

void Reference::ExecuteWithExtras(const Call& call) {
  const CallInfo& info = Describe(call.id);
  gl::Client& client = current_->client;
  answer_.Clear();
  const GLuint first_list = call.result.As<GLuint>();
  if (call.id == CallId::kGlGenLists) {
    client.names = {&first_list, 1};
  } else if (const std::optional<size_t> output = OutputIndex(info)) {
    const Value& recorded = call.arguments[*output];
    if (info.parameters[*output].object != ObjectClass::kNoObject) {
      client.names = recorded.AsArray<GLuint>();
    } else if (options_.pixels_only && system_.shortcuts() && !current_->buffers.pixel_pack &&
               !HasUnknownFormat(call)) {
      return;
    }
  }
  regions_.clear();
  for (const Region& region : call.regions) regions_.push_back({region.address, region.memory});
  client.regions = regions_;
  kInvokers[static_cast<size_t>(call.id)](*current_, call, answer_);
  client = {};
}

bool Reference::DefineGlyph(const Call& note) {
  const auto& given = note.arguments;
  gl::DefineGlyph(*current_, given[0].As<GLuint>(), given[1].As<GLsizei>(), given[2].As<GLsizei>(),
                  given[3].As<float>(), given[4].As<float>(), given[5].As<float>(),
                  given[6].As<float>(), gl::Memory::Recorded(0, given[7].memory));
  return IsWithinLimits();
}

bool Reference::OfferRun(TapeReader& reader) {
  if (!reader.run_is_repeat() || !system_.shortcuts() || options_.observer != nullptr) return true;
  const Definition run = reader.run();
  const gl::Run* compiled = runs_.Find(run.id);
  if (compiled != nullptr) {
    reader.SkipRun();
  } else {
    gl::BeginRun(*current_);
    for (uint32_t i = 0; i < run.calls && reader.Next() != nullptr; ++i) {
      kInvokers[static_cast<size_t>(reader.call().id)](*current_, reader.call(), answer_);
    }
    compiled = &runs_.Insert(run.id, gl::EndRun(*current_), run.bytes.size() + kRunOverhead);
  }
  gl::CallRun(*current_, *compiled);
  return IsWithinLimits();
}

bool Reference::CheckNewShortfalls() {
  shortfalls_seen_ = system_.shortfalls().size();
  return PassedLimit().empty();
}

std::string Reference::PassedLimit() const {
  for (const auto& [shortfall, count] : system_.shortfalls()) {
    if (shortfall.first == gl::Shortfall::kLimit) return shortfall.second;
  }
  return {};
}

std::shared_ptr<const raster::Picture> Reference::TakePicture(uint32_t drawable, bool with_image) {
  return system_.device().TakePicture(ShownSurface(drawable), with_image);
}

std::shared_ptr<raster::Surface> Reference::ShownSurface(uint32_t drawable) const {
  std::shared_ptr<raster::Surface> surface;
  if (drawable != 0) {
    surface = FindDrawable(drawable)->shown();
  } else if (current_ != nullptr) {
    surface = gl::ShownSurface(*current_);
  }
  // With nothing to show, the frame still has its number.
  return surface ? surface : raster::MakeSurface(1, 1, 1, raster::kAlphaBits);
}

void Reference::Wait(const raster::Picture& picture) {
  system_.device().Wait(picture);
  system_.device();  // Reports any drawing that was dropped meanwhile.
}

void Reference::SetLazy(bool lazy) { system_.device().SetLazy(lazy); }

void Reference::AddMissing(Missing& missing) const {
  for (const auto& [shortfall, count] : system_.shortfalls()) {
    const auto& [kind, name] = shortfall;
    missing[kind == gl::Shortfall::kMemory ? "the memory of " + name : name] += count;
  }
}

}  // namespace gltape::player
