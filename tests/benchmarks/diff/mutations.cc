#include "tests/benchmarks/diff/mutations.h"

#include <algorithm>
#include <cstring>
#include <functional>

#include "common/calls/call_printer.h"
#include "tests/common/tape_builder.h"

namespace gltape::testing {
namespace {

using Random = std::mt19937;

constexpr GLenum kSwitches[] = {GL_LIGHTING,  GL_LIGHT0,      GL_LIGHT1,         GL_DEPTH_TEST,
                                GL_CULL_FACE, GL_NORMALIZE,   GL_COLOR_MATERIAL, GL_TEXTURE_2D,
                                GL_FOG,       GL_AUTO_NORMAL, GL_TEXTURE_GEN_S};

// The standard's distributions may differ between libraries.
template <typename Items>
const auto& Pick(const Items& items, Random& random) {
  return items[random() % std::size(items)];
}
float Fraction(Random& random) { return static_cast<float>(1 + random() % 19) / 20; }

template <typename... Arguments>
Line Make(CallId id, const Arguments&... arguments) {
  return {id, Encoded(id, arguments...)};
}

// `change` may point the call into `storage`.
Line Rewritten(const Line& line, const std::function<void(Call&, std::string& storage)>& change) {
  wire::Entry entry;
  wire::ParseEntry(AsBytes(line.bytes), entry);
  CallDecoder decoder;
  Call call = *decoder.Decode(entry);
  std::string storage;
  change(call, storage);
  Line result{line.id, {}, line.is_planted};
  EncodeCall(call, result.bytes);
  return result;
}

bool IsNamed(const Line& line, std::initializer_list<std::string_view> starts) {
  return std::ranges::any_of(starts,
                             [&](auto start) { return Describe(line.id).name.starts_with(start); });
}

bool IsOfTopic(const Line& line, size_t topic) {
  switch (topic) {
    case 0: return IsNamed(line, {"glMaterial", "glColorMaterial"});
    case 1: return IsNamed(line, {"glLight"});
    case 2: return IsNamed(line, {"glMap1", "glMap2", "glMapGrid"});
    case 3:
      return IsNamed(
          line, {"glTranslate", "glRotate", "glScale", "glMultMatrix", "glFrustum", "glOrtho"});
    case 4:
      return IsNamed(line, {"glTexImage", "glTexParam", "glTexEnv", "glTexGen", "glBindTexture"});
    default: return line.id == kGlEnable || line.id == kGlDisable;
  }
}

GLenum OtherConstant(GLenum value, Random& random) {
  constexpr std::pair<GLenum, GLenum> kOthers[] = {{GL_LINEAR, GL_NEAREST},
                                                   {GL_NEAREST, GL_LINEAR},
                                                   {GL_LINEAR_MIPMAP_LINEAR, GL_NEAREST},
                                                   {GL_REPEAT, GL_CLAMP},
                                                   {GL_CLAMP, GL_REPEAT},
                                                   {GL_MODULATE, GL_REPLACE},
                                                   {GL_DECAL, GL_MODULATE},
                                                   {GL_EYE_LINEAR, GL_SPHERE_MAP},
                                                   {GL_OBJECT_LINEAR, GL_SPHERE_MAP},
                                                   {GL_SPHERE_MAP, GL_EYE_LINEAR},
                                                   {GL_AMBIENT_AND_DIFFUSE, GL_EMISSION},
                                                   {GL_DIFFUSE, GL_AMBIENT}};
  const auto* other = std::ranges::find(kOthers, value, &std::pair<GLenum, GLenum>::first);
  return other != std::end(kOthers) ? other->second : Pick(kSwitches, random);
}

template <typename T>
void Nudge(void* place, bool is_constant, Random& random) {
  T value;
  std::memcpy(&value, place, sizeof value);
  if (is_constant || value > 1000) {
    value = static_cast<T>(OtherConstant(static_cast<GLenum>(value), random));
  } else if constexpr (std::is_integral_v<T>) {
    value += 1;
  } else {
    value = value == 0 ? Fraction(random) : value * (Fraction(random) * 0.75f);
  }
  std::memcpy(place, &value, sizeof value);
}

void Nudge(Scalar scalar, void* place, Random& random) {
  if (scalar == Scalar::kFloat) return Nudge<float>(place, false, random);
  if (scalar == Scalar::kDouble) return Nudge<double>(place, false, random);
  Nudge<int32_t>(place, scalar == Scalar::kEnum, random);
}

// With another value in one place.
Line Changed(const Line& line, Random& random) {
  return Rewritten(line, [&](Call& call, std::string& storage) {
    const std::span<const Parameter> parameters = Describe(call.id).parameters;
    const size_t index = IsOfTopic(line, 3) ? random() % parameters.size() : parameters.size() - 1;
    Value& value = call.arguments[index];
    const Parameter& parameter = parameters[index];
    if (parameter.kind == ParameterKind::kScalar)
      return Nudge(parameter.scalar, &value.bits, random);
    if (value.memory.empty()) return;
    storage = AsText(value.memory);
    value.memory = AsBytes(storage);
    if (IsNamed(line, {"glTexImage"})) {
      for (size_t i = 0; i < storage.size(); i += 4)
        storage[i] = static_cast<char>(storage[i] ^ 0x40);
      return;
    }
    const size_t size = SizeOf(parameter.scalar);
    Nudge(parameter.scalar, &storage[random() % (storage.size() / size) * size], random);
  });
}

// The places before which any call may stand, and does the same in a display list.
std::vector<size_t> OpenPlaces(const Listing& listing) {
  std::vector<size_t> places;
  bool inside_begin = false, has_context = false;
  for (size_t i = 0; i < listing.size(); ++i) {
    const CallInfo& info = Describe(listing[i].id);
    const bool is_gl = info.Has(CallInfo::kGl);
    if (is_gl && has_context && !inside_begin && RoleOf(info.id) != Role::kVertex)
      places.push_back(i);
    has_context = has_context || is_gl;
    if (info.id == kGlBegin || info.id == kGlEnd) inside_begin = info.id == kGlBegin;
  }
  return places;
}

// Without the primitives, which would be nearly all.
std::vector<size_t> StatePlaces(const Listing& listing) {
  std::vector<size_t> places = OpenPlaces(listing);
  std::erase_if(places,
                [&](size_t i) { return listing[i].id == kGlBegin && listing[i - 1].id == kGlEnd; });
  return places;
}

Line NewCall(size_t topic, const Line& model, Random& random) {
  if (topic != 5) return Changed(model, random);
  return Make(random() % 2 == 0 ? kGlEnable : kGlDisable, Pick(kSwitches, random));
}

std::vector<size_t> PlacesOf(const Listing& listing, size_t first, bool repeats) {
  std::vector<size_t> places = {first};
  for (size_t i = first + 1; repeats && i < listing.size(); ++i) {
    if (listing[i].bytes == listing[first].bytes) places.push_back(i);
  }
  return places;
}

bool SetsPlainState(const Line& line) {
  return IsNamed(line, {"glMaterial", "glLight", "glTexEnv", "glTexParam", "glClearColor"});
}

Listing Harmless(const Line& next, Random& random) {
  const Floats color = {Fraction(random), Fraction(random), Fraction(random), 1};
  switch (random() % 7) {
    case 0: return {Make(kGlGetError), Make(kGlGetFloatv, GL_MODELVIEW_MATRIX, Floats(16))};
    case 1: return {Make(kGlLightfv, GL_LIGHT7, GL_DIFFUSE, color)};
    case 2: return {Make(kGlFogfv, GL_FOG_INDEX, Floats{color[0]})};
    case 3:
      return {Make(kGlPushMatrix), Make(kGlTranslatef, color[0], color[1], 0.0f),
              Make(kGlPopMatrix)};
    case 4: return {Make(kGlEnable, GL_LIGHT6), Make(kGlDisable, GL_LIGHT6)};
    case 5:
      return {Make(kGlPushAttrib, GL_LIGHTING_BIT),
              Make(kGlMaterialfv, GL_FRONT, GL_DIFFUSE, color), Make(kGlPopAttrib)};
    default:
      const bool may_repeat =
          SetsPlainState(next) || IsOfTopic(next, 5) || next.id == kGlMatrixMode;
      return {may_repeat ? next : Make(kGlHint, GL_FOG_HINT, GL_NICEST)};
  }
}

}  // namespace

Listing ReadListing(const std::string& path) {
  Listing listing;
  const std::unique_ptr<TapeReader> reader = OpenTape(path);
  while (const Call* call = reader->Next())
    EncodeCall(*call, listing.emplace_back(Line{call->id, {}}).bytes);
  return listing;
}

void WriteListing(const Listing& listing, const std::string& path) {
  const Descriptor file(open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600));
  TapeWriter writer(file.get(), {"planted"});
  writer.SetBacklog(1);
  for (const Line& line : listing) writer.Append(AsBytes(line.bytes));
  if (writer.Finish()) throw std::runtime_error("cannot write " + path);
}

bool Plant(size_t topic, size_t edit, Random& random, TapePair& tapes) {
  auto& [before, after] = tapes;
  std::vector<size_t> models;
  for (size_t i = 0; i < before.size(); ++i) {
    if (IsOfTopic(before[i], topic)) models.push_back(i);
  }
  if (models.empty()) return false;
  size_t place = Pick(models, random);
  const bool is_added = edit == 2;
  Line line = is_added ? NewCall(topic, before[place], random) : Changed(before[place], random);
  line.is_planted = true;
  if (is_added) {
    const std::vector<size_t> open = StatePlaces(before);
    const size_t next = std::ranges::upper_bound(open, place) - open.begin() + random() % 4;
    place = open[std::min(next, open.size() - 1)];
  }
  const bool repeats = random() % 2 == 0 && RoleOf(before[place].id) != Role::kBegin;
  const std::vector<size_t> places = PlacesOf(before, place, repeats);
  after.clear();
  for (size_t i = 0; i < before.size(); ++i) {
    const bool is_here = std::ranges::binary_search(places, i);
    if (is_here && edit != 1) after.push_back(line);
    if (!is_here || is_added) after.push_back(before[i]);
    before[i].is_planted = is_here && !is_added;
  }
  return true;
}

void AddHarmlessChanges(int count, Random& random, TapePair& tapes) {
  for (int i = 0; i < count; ++i) {
    Listing& listing = random() % 3 == 0 ? tapes.before : tapes.after;
    std::vector<size_t> places = StatePlaces(listing);
    // A value that the very next call overwrites.
    const bool overwrites = random() % 4 == 0;
    if (overwrites) std::erase_if(places, [&](size_t at) { return !SetsPlainState(listing[at]); });
    if (places.empty()) continue;
    const size_t place = Pick(places, random);
    Listing lines =
        overwrites ? Listing{Changed(listing[place], random)} : Harmless(listing[place], random);
    for (Line& line : lines) line.is_planted = false;
    listing.insert(listing.begin() + place, lines.begin(), lines.end());
  }
}

void RenumberObjects(Listing& listing) {
  constexpr GLuint kShift = 100;
  const auto shift = [](GLuint name) { return name == 0 ? 0 : name + kShift; };
  const auto is_name = [](const Parameter& one) { return one.object != ObjectClass::kNoObject; };
  for (Line& line : listing) {
    const CallInfo& info = Describe(line.id);
    const auto parameter = std::ranges::find_if(info.parameters, is_name);
    if (parameter == info.parameters.end() && line.id != kGlGenLists) continue;
    line = Rewritten(line, [&](Call& call, std::string& storage) {
      Value& value = line.id == kGlGenLists ? call.result
                                            : call.arguments[parameter - info.parameters.begin()];
      value.bits = shift(value.As<GLuint>());
      for (const GLuint name : value.AsArray<GLuint>()) {
        const GLuint shifted = shift(name);
        storage += AsText(std::as_bytes(std::span(&shifted, 1)));
      }
      value.memory = AsBytes(storage);
    });
  }
}

}  // namespace gltape::testing
