#include "replay/inspect/trim/effect.h"

#include <algorithm>

#include "common/base/hash.h"
#include "common/calls/call_printer.h"
#include "replay/gl/list_names.h"
#include "replay/gl/state/variables.h"
#include "replay/player/answer.h"

namespace gltape::inspect::trim {
namespace {

using enum Action;

constexpr Groups kArrayBit = ClientGroups(GL_CLIENT_VERTEX_ARRAY_BIT);
constexpr Groups kStoreBit = ClientGroups(GL_CLIENT_PIXEL_STORE_BIT);
constexpr Groups kVertexBits =
    GL_CURRENT_BIT | GL_LIGHTING_BIT | GL_TRANSFORM_BIT | GL_VIEWPORT_BIT | GL_FOG_BIT;
constexpr uint32_t kMaxListsGenerated = 1 << 16;

// Those that save a variable of the reference's state tables. A switch is also in GL_ENABLE_BIT.
Groups GroupsOf(GLenum name) {
  const gl::Variable* const variable = gl::FindVariable(name);
  if (variable == nullptr) return 0;
  return variable->traits.groups | ClientGroups(variable->traits.client_groups);
}

Topic TopicOf(Groups groups) {
  if ((groups & kVertexBits) != 0) return Topic::kVertex;
  if ((groups & kArrayBit) != 0) return Topic::kArray;
  return (groups & (GL_PIXEL_MODE_BIT | kStoreBit)) != 0 ? Topic::kPixelMode : Topic::kOther;
}

bool IsCubeFace(GLenum target) {
  return target >= GL_TEXTURE_CUBE_MAP_POSITIVE_X && target <= GL_TEXTURE_CUBE_MAP_NEGATIVE_Z;
}

// Where the object that a call acts on is bound.
GLenum BindingTarget(GLenum target) {
  if (IsCubeFace(target)) return GL_TEXTURE_CUBE_MAP;
  return target == GL_FRAMEBUFFER ? GL_DRAW_FRAMEBUFFER : target;
}

// The level and the face that a call names, if it does.
uint16_t PartNamed(const Call& call) {
  uint16_t part = 0;
  const Value* value = call.arguments.data();
  for (const Parameter& parameter : Describe(call.id).parameters) {
    const auto number = value++->As<uint32_t>();
    if (parameter.name == "level") part += 8 * number;
    if (parameter.name.ends_with("target") && IsCubeFace(number)) {
      part += number - GL_TEXTURE_CUBE_MAP_POSITIVE_X;
    }
  }
  return part;
}

// Equal for two calls of which the second overwrites all that the first wrote.
uint64_t ExtentOf(const Call& call) {
  auto extent = static_cast<uint64_t>(call.id);
  const Value* value = call.arguments.data();
  for (const Parameter& parameter : Describe(call.id).parameters) {
    const uint64_t bits = value++->bits;
    if (parameter.kind == ParameterKind::kScalar) extent = Mix(extent, bits);
  }
  for (const Region& region : call.regions) {
    extent = Mix(Mix(extent, region.address), region.memory.size());
  }
  return extent;
}

// The first argument that names objects, or else the result, and their class.
std::pair<const Value*, ObjectClass> ObjectsNamed(const Call& call) {
  const std::span<const Parameter> parameters = Describe(call.id).parameters;
  for (size_t i = 0; i < parameters.size(); ++i) {
    if (parameters[i].object != ObjectClass::kNoObject) {
      return {&call.arguments[i], parameters[i].object};
    }
  }
  return {&call.result, MeaningOf(call.id).object};
}

Inputs InputsOf(const Call& call, const Meaning& meaning) {
  if (meaning.pnames.empty()) return meaning.inputs;
  const auto pname = FindArgument(call, "pname")->As<GLenum>();
  const bool reads_more = std::ranges::count(meaning.pnames, pname) != 0;
  return meaning.inputs | (reads_more ? meaning.pname_inputs : 0);
}

void AppendSwitch(GLenum cap, bool enables, std::vector<Effect>& effects) {
  const gl::Variable* const variable = gl::FindVariable(cap);
  const gl::Traits traits = variable != nullptr ? variable->traits : gl::Traits();
  Effect effect = {kSet, 0, 0, KeyOf(cap), enables ? 1u : 0u, GroupsOf(cap)};
  if (traits.client_groups == 0) effect.groups |= GL_ENABLE_BIT;
  if (traits.scope == gl::Scope::kActiveUnit) effect.inputs = Meaning::kActiveUnit;
  if (traits.scope == gl::Scope::kClientUnit) effect.inputs = Meaning::kClientUnit;
  if (cap == GL_COLOR_MATERIAL && !enables) effect.inputs = Meaning::kTrackedColor;
  effects.push_back(effect);
}

// What one call sets is saved together.
void AppendSettings(const Call& call, Effect effect, std::vector<Effect>& effects) {
  const Meaning& meaning = MeaningOf(call.id);
  const auto& argument = meaning.state_argument;
  const GLenum named = argument ? call.arguments[*argument].As<GLenum>() : GL_NONE;
  if (argument) effect.groups = GroupsOf(named);
  for (const GLenum name : meaning.state) effect.groups |= GroupsOf(name);
  const Topic topic = TopicOf(effect.groups);
  if (const auto& groups = meaning.saved_by) {
    effect.groups = groups->server | ClientGroups(groups->client);
  }
  if (effect.action == kSet && !argument && !meaning.sets_parameters && meaning.per.empty()) {
    if (meaning.Reads(Meaning::kTrackedColor)) effect.value = ExtentOf(call);
    for (const GLenum name : meaning.state) {
      effect.key = KeyOf(name);
      effects.push_back(effect);
    }
    return;
  }
  // A key of the family's own, since OpenGL may refuse an argument that names another's state.
  effect.key = {topic, 0, Mix(Mix(0, static_cast<uint64_t>(meaning.family)), named)};
  for (const uint8_t index : meaning.per) {
    effect.key.which = Mix(effect.key.which, call.arguments[index].bits);
  }
  effects.push_back(effect);
}

void AppendBinding(const Call& call, Effect effect, std::vector<Effect>& effects) {
  const auto [name, type] = ObjectsNamed(call);
  const auto target = call.arguments[0].As<GLenum>();
  effect.value = HandleOf(type, name->As<uint32_t>());
  effect.key = BindingOf(target);
  if (type == ObjectClass::kTexture) {
    effect.groups = GroupsOf(target);
  } else if (type == ObjectClass::kBuffer) {
    const bool is_for_pixels = target == GL_PIXEL_PACK_BUFFER || target == GL_PIXEL_UNPACK_BUFFER;
    effect.groups = is_for_pixels ? kStoreBit : kArrayBit;
  } else if (target == GL_FRAMEBUFFER) {
    effect.key = BindingOf(GL_READ_FRAMEBUFFER);
    effects.push_back(effect);
    effect.key = BindingOf(GL_DRAW_FRAMEBUFFER);
  }
  effects.push_back(effect);
}

void AppendNames(const Call& call, Effect effect, std::vector<Effect>& effects) {
  const auto [names, type] = ObjectsNamed(call);
  const auto append = [&, type = type](uint32_t name, int64_t count) {
    effect.value = HandleOf(type, name);
    effect.key.which = count;
    if (name != 0 && count > 0) effects.push_back(effect);
  };
  const Value* const range = FindArgument(call, "range");
  if (range == nullptr) {
    for (const uint32_t name : names->AsArray<uint32_t>()) append(name, 1);
  } else if (effect.action == kDelete) {
    append(names->As<uint32_t>(), range->As<int32_t>());
  } else {
    const uint32_t count = std::min(range->As<uint32_t>(), kMaxListsGenerated);
    for (uint32_t i = 0; i < count && names->bits != 0; ++i) append(names->As<uint32_t>() + i, 1);
  }
}

void AppendListCalls(const Call& call, Effect effect, std::vector<Effect>& effects) {
  if (call.id != CallId::kGlCallLists) return effects.push_back(effect);
  const auto type = call.arguments[1].As<GLenum>();
  const size_t size = gl::SizeOfListName(type);
  const Bytes names = call.arguments[2].memory;
  for (size_t at = 0; size != 0 && at + size <= names.size(); at += size) {
    effect.value = gl::ReadListName(&names[at], type);
    effects.push_back(effect);
  }
}

void AppendChangeOfObject(const Call& call, Effect effect, std::vector<Effect>& effects) {
  effect.target = BindingTarget(call.arguments[0].As<GLenum>());
  const Key parameter = {Topic::kParameter, 0, call.arguments[1].bits};
  switch (VerbOf(call.id)) {
    case Verb::kFills: effect.key = {Topic::kImage, PartNamed(call), 0}; break;
    case Verb::kPatches:
    case Verb::kUnmaps: effect.key = {Topic::kPatch, PartNamed(call), ExtentOf(call)}; break;
    case Verb::kMaps: effect.key = kMappingKey; break;
    case Verb::kConfigures:
      effect.key = parameter;
      effect.value = call.arguments[2].bits;
      for (const uint32_t word : call.arguments[2].AsArray<uint32_t>()) {
        effect.value = Mix(effect.value, word);
      }
      break;
    case Verb::kAttaches: {
      const auto [name, type] = ObjectsNamed(call);
      effect.key = parameter;
      effect.value = HandleOf(type, name->As<uint32_t>(), PartNamed(call));
      break;
    }
    default: break;
  }
  effects.push_back(effect);
}

GLbitfield BuffersHolding(GLenum format) {
  switch (format) {
    case GL_DEPTH_COMPONENT: return GL_DEPTH_BUFFER_BIT;
    case GL_STENCIL_INDEX: return GL_STENCIL_BUFFER_BIT;
    case GL_DEPTH_STENCIL: return GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT;
    default: return GL_COLOR_BUFFER_BIT;
  }
}

// What goes to the program comes back, if at all, in the arguments of later calls. But a picture is
// an output of its frame.
void AppendAnswer(const Call& call, std::vector<Effect>& effects) {
  const Meaning& meaning = MeaningOf(call.id);
  if (meaning.object == ObjectClass::kTexture) {
    effects.push_back({kReadTexture, 0, BindingTarget(call.arguments[0].As<GLenum>()), {}, 0, 0});
  } else if (meaning.object == ObjectClass::kFramebuffer) {
    const auto format = FindArgument(call, "format")->As<GLenum>();
    effects.push_back({kReadPixels, 0, 0, {}, BuffersHolding(format), 0});
  }
  if (!meaning.packs) return;
  const uint64_t offset = call.arguments[*player::OutputIndex(Describe(call.id))].bits;
  effects.push_back({kPack, 0, 0, {Topic::kPatch, 0, Mix(ExtentOf(call), offset)}, 0, 0});
}

}  // namespace

Key KeyOf(GLenum name) {
  switch (name) {
    case GL_TEXTURE_1D:
    case GL_TEXTURE_2D:
    case GL_TEXTURE_3D:
    case GL_TEXTURE_CUBE_MAP:
    case GL_TEXTURE_RECTANGLE: return {Topic::kTexturing, 0, name};
    case GL_MATRIX_MODE:
    case GL_CLIENT_ACTIVE_TEXTURE:
    case GL_CURRENT_RASTER_POSITION: return {Topic::kOther, 0, name};
    default: return {TopicOf(GroupsOf(name)), 0, name};
  }
}

// It has no default, so that a new verb does not compile until it has its effect.
void AppendEffects(const Call& call, std::vector<Effect>& effects) {
  const Meaning& meaning = MeaningOf(call.id);
  const auto first = call.arguments[0].As<uint32_t>();
  const auto as = [&](Action action, GLenum target = 0) {
    return Effect{action, InputsOf(call, meaning), target, {}, first, 0};
  };
  const auto on_stack = [&](Action action, bool is_client) {
    const Groups groups = is_client ? ClientGroups(first) : first;
    return Effect{action, meaning.inputs, 0, {}, is_client ? 1u : 0u, groups};
  };
  switch (meaning.verb) {
    using enum Verb;
    case kAsks:
    case kReadsBack: return AppendAnswer(call, effects);

    case kSets: return AppendSettings(call, as(kSet), effects);
    case kPointsToArray: return AppendSettings(call, as(kSetPointer), effects);
    case kEnables:
    case kEnablesArray: return AppendSwitch(first, true, effects);
    case kDisables:
    case kDisablesArray: return AppendSwitch(first, false, effects);
    case kLoadsMatrix: return effects.push_back(as(kLoadMatrix));
    case kMultipliesMatrix: return effects.push_back(as(kMultiplyMatrix));
    case kPushesMatrix: return effects.push_back(as(kPushMatrix));
    case kPopsMatrix: return effects.push_back(as(kPopMatrix));
    case kPushesAttributes: return effects.push_back(on_stack(kPushAttributes, false));
    case kPopsAttributes: return effects.push_back(on_stack(kPopAttributes, false));
    case kPushesClientAttributes: return effects.push_back(on_stack(kPushAttributes, true));
    case kPopsClientAttributes: return effects.push_back(on_stack(kPopAttributes, true));
    case kMovesRasterPosition: return effects.push_back(as(kRasterPosition));

    case kAddsVertex:  // Its glBegin has read all but the arrays.
      if (meaning.Reads(Meaning::kArrays)) effects.push_back(as(kDraw));
      return;
    case kBeginsPrimitive:
    case kDrawsPrimitives:
    case kDrawsPixels:
    case kBlits: return effects.push_back(as(kDraw));
    case kDrawsBitmap: return effects.push_back(as(kBitmap));
    case kClears: return effects.push_back(as(kClear));
    case kAccumulates: return effects.push_back(as(kAccumulate));

    case kMakes: return AppendNames(call, as(kGenerate), effects);
    case kDeletes: return AppendNames(call, as(kDelete), effects);
    case kBinds: return AppendBinding(call, as(kBind), effects);
    case kFills: return AppendChangeOfObject(call, as(kSetImage), effects);
    case kPatches: return AppendChangeOfObject(call, as(kPatchImage), effects);
    case kConfigures:
    case kMaps: return AppendChangeOfObject(call, as(kSetParameter), effects);
    case kUnmaps: return AppendChangeOfObject(call, as(kUnmap), effects);
    case kAttaches: return AppendChangeOfObject(call, as(kAttach), effects);
    case kDerivesMipmaps: return AppendChangeOfObject(call, as(kMakeMipmaps), effects);
    case kOpensList: return effects.push_back(as(kNewList, call.arguments[1].As<GLenum>()));
    case kClosesList: return effects.push_back(as(kEndList));
    case kCallsLists: return AppendListCalls(call, as(kCallList), effects);

    case kEndsPrimitive:  // No later frame needs these.
    case kFlushes:
    case kMarksRecords:
    case kCountsSamples:
    case kAdvises:
    case kAnnotates:
    case kOpensGroup:
    case kClosesGroup:
    case kCreatesContext:  // These always stay.
    case kDestroysContext:
    case kBindsContext:
    case kSwaps:
    case kWaits:
    case kNotes:
    case kStandsIn: return;
  }
}

}  // namespace gltape::inspect::trim
