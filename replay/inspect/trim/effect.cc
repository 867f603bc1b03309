#include "replay/inspect/trim/effect.h"

#include <algorithm>
#include <string_view>

#include "common/base/hash.h"
#include "replay/gl/list_names.h"
#include "replay/gl/state/variables.h"

namespace gltape::inspect::trim {
namespace {

using enum Action;

// For the calls whose names start with the prefix, and with no longer one.
struct Rule {
  std::string_view prefix;
  Action action = kNothing;
  Inputs inputs = 0;
  Groups groups = 0;
  size_t selectors = 0;  // So many arguments say which variable is meant.
  GLenum name = 0;       // Of a variable that others read.
};

constexpr Rule Set(std::string_view prefix, Groups groups, size_t selectors = 0,
                   Inputs inputs = 0) {
  return {prefix, kSet, inputs, groups, selectors};
}
constexpr Rule Named(std::string_view prefix, GLenum name, Groups groups, Inputs inputs = 0) {
  return {prefix, kSet, inputs, groups, 0, name};
}

constexpr Groups kArrayBit = ClientGroups(GL_CLIENT_VERTEX_ARRAY_BIT);
constexpr Groups kStoreBit = ClientGroups(GL_CLIENT_PIXEL_STORE_BIT);
constexpr Groups kVertexBits =
    GL_CURRENT_BIT | GL_LIGHTING_BIT | GL_TRANSFORM_BIT | GL_VIEWPORT_BIT | GL_FOG_BIT;
constexpr Inputs kCopied = kPixels | kPixelModes;
constexpr uint32_t kMaxListsGenerated = 1 << 16;

// clang-format off
constexpr Rule kRules[] = {
    {"glGet"}, {"glIs"}, {"glAre"}, {"glCheck"}, {"glFlush"}, {"glFinish"}, {"glPrioritize"},
    {"glVertex"}, {"glEnd"}, {"glEvalCoord"}, {"glEvalPoint"}, {"glBeginQuery"},
    {"glInitNames"}, {"glLoadName"}, {"glPushName"}, {"glPopName"}, {"glPassThrough"},
    {"glLockArrays"}, {"glUnlockArrays"},

    {"glBegin", kDraw}, {"glRect", kDraw}, {"glEvalMesh", kDraw},
    {"glArrayElement", kDraw, kArrays}, {"glDrawArrays", kDraw, kArrays},
    {"glDrawElements", kDraw, kArrays}, {"glDrawRangeElements", kDraw, kArrays},
    {"glMultiDraw", kDraw, kArrays}, {"glDrawPixels", kDraw, kPixelModes},
    {"glCopyPixels", kDraw, kPixels}, {"glBlitFramebuffer", kDraw, kPixels},
    {"glClear", kClear}, {"glAccum", kAccumulate}, {"glReadPixels", kReadPixels},
    {"glRasterPos", kRasterPosition}, {"glWindowPos", kRasterPosition},
    {"glBitmap", kBitmap, kPixelModes},

    {"glLoad", kLoadMatrix}, {"glMultMatrix", kMultiplyMatrix}, {"glMultTranspose", kMultiplyMatrix},
    {"glTranslate", kMultiplyMatrix}, {"glScale", kMultiplyMatrix}, {"glRotate", kMultiplyMatrix},
    {"glFrustum", kMultiplyMatrix}, {"glOrtho", kMultiplyMatrix},
    {"glPushMatrix", kPushMatrix}, {"glPopMatrix", kPopMatrix},
    {"glPushAttrib", kPushAttributes}, {"glPushClientAttrib", kPushAttributes},
    {"glPopAttrib", kPopAttributes, kTracked}, {"glPopClientAttrib", kPopAttributes},

    {"glGen", kGenerate}, {"glDelete", kDelete}, {"glBind", kBind},
    {"glNewList", kNewList}, {"glEndList", kEndList},
    {"glCallList", kCallList}, {"glCallLists", kCallList, kListBase},
    {"glTexParameter", kSetParameter}, {"glGenerateMipmap", kMakeMipmaps},
    {"glTexImage", kSetImage, kPixelModes}, {"glTexSubImage", kPatchImage, kPixelModes},
    {"glCompressedTexImage", kSetImage, kPixelModes},
    {"glCompressedTexSubImage", kPatchImage, kPixelModes},
    {"glCopyTexImage", kSetImage, kCopied}, {"glCopyTexSubImage", kPatchImage, kCopied},
    {"glBufferData", kSetImage}, {"glBufferSubData", kPatchImage},
    {"glMapBuffer", kSetParameter, kMapping}, {"glUnmapBuffer", kPatchImage, kMapping},
    {"glRenderbufferStorage", kSetImage}, {"glFramebuffer", kAttach},

    Set("glEnable", GL_ENABLE_BIT), Set("glDisable", GL_ENABLE_BIT),
    Set("glEnableClientState", kArrayBit), Set("glDisableClientState", kArrayBit),
    Named("glMatrixMode", GL_MATRIX_MODE, GL_TRANSFORM_BIT),
    Named("glActiveTexture", GL_ACTIVE_TEXTURE, GL_TEXTURE_BIT),
    Named("glClientActiveTexture", GL_CLIENT_ACTIVE_TEXTURE, kArrayBit),
    Named("glListBase", GL_LIST_BASE, GL_LIST_BIT),
    Named("glDrawBuffer", GL_DRAW_BUFFER, GL_COLOR_BUFFER_BIT, kDrawFramebuffer),
    Named("glReadBuffer", GL_READ_BUFFER, GL_PIXEL_MODE_BIT, kReadFramebuffer),
    Named("glColor", GL_CURRENT_COLOR, GL_CURRENT_BIT),
    Named("glColorMaterial", GL_COLOR_MATERIAL_PARAMETER, GL_LIGHTING_BIT, kTracked),

    Set("glNormal", GL_CURRENT_BIT), Set("glSecondaryColor", GL_CURRENT_BIT),
    Set("glIndex", GL_CURRENT_BIT), Set("glFogCoord", GL_CURRENT_BIT),
    Set("glTexCoord", GL_CURRENT_BIT), Set("glMultiTexCoord", GL_CURRENT_BIT, 1),
    Set("glEdgeFlag", GL_CURRENT_BIT),
    Set("glMaterial", GL_LIGHTING_BIT, 2, kTracking), Set("glLight", GL_LIGHTING_BIT, 2, kModelview),
    Set("glLightModel", GL_LIGHTING_BIT, 1), Set("glShadeModel", GL_LIGHTING_BIT),
    Set("glMap1", 0, 1, kUnit), Set("glMap2", 0, 1, kUnit),  // Only unit 0 has maps.
    Set("glMapGrid1", GL_EVAL_BIT), Set("glMapGrid2", GL_EVAL_BIT),
    Set("glViewport", GL_VIEWPORT_BIT), Set("glDepthRange", GL_VIEWPORT_BIT),
    Set("glClipPlane", GL_TRANSFORM_BIT, 1, kModelview),
    Set("glTexGen", GL_TEXTURE_BIT, 2, kUnit | kModelview), Set("glTexEnv", GL_TEXTURE_BIT, 2, kUnit),

    Set("glVertexPointer", kArrayBit, 0, kArrayBuffer),
    Set("glNormalPointer", kArrayBit, 0, kArrayBuffer),
    Set("glColorPointer", kArrayBit, 0, kArrayBuffer),
    Set("glIndexPointer", kArrayBit, 0, kArrayBuffer),
    Set("glEdgeFlagPointer", kArrayBit, 0, kArrayBuffer),
    Set("glSecondaryColorPointer", kArrayBit, 0, kArrayBuffer),
    Set("glFogCoordPointer", kArrayBit, 0, kArrayBuffer),
    Set("glTexCoordPointer", kArrayBit, 0, kArrayBuffer | kClientUnit),
    Set("glInterleavedArrays", kArrayBit, 1, kArrayBuffer | kClientUnit),

    Set("glPointSize", GL_POINT_BIT), Set("glPointParameter", GL_POINT_BIT, 1),
    Set("glLineWidth", GL_LINE_BIT), Set("glLineStipple", GL_LINE_BIT),
    Set("glCullFace", GL_POLYGON_BIT), Set("glFrontFace", GL_POLYGON_BIT),
    Set("glPolygonMode", GL_POLYGON_BIT, 1), Set("glPolygonOffset", GL_POLYGON_BIT),
    Set("glPolygonStipple", GL_POLYGON_STIPPLE_BIT, 0, kPixelModes),
    Set("glSampleCoverage", GL_MULTISAMPLE_BIT), Set("glFog", GL_FOG_BIT, 1),
    Set("glPixelStore", kStoreBit, 1), Set("glPixelTransfer", GL_PIXEL_MODE_BIT, 1),
    Set("glPixelMap", 0, 1), Set("glPixelZoom", GL_PIXEL_MODE_BIT),

    Set("glScissor", GL_SCISSOR_BIT), Set("glAlphaFunc", GL_COLOR_BUFFER_BIT),
    Set("glStencilFunc", GL_STENCIL_BUFFER_BIT), Set("glStencilOp", GL_STENCIL_BUFFER_BIT),
    Set("glStencilMask", GL_STENCIL_BUFFER_BIT), Set("glClearStencil", GL_STENCIL_BUFFER_BIT),
    Set("glDepthFunc", GL_DEPTH_BUFFER_BIT), Set("glDepthMask", GL_DEPTH_BUFFER_BIT),
    Set("glClearDepth", GL_DEPTH_BUFFER_BIT), Set("glClearAccum", GL_ACCUM_BUFFER_BIT),
    Set("glBlendFunc", GL_COLOR_BUFFER_BIT), Set("glBlendEquation", GL_COLOR_BUFFER_BIT),
    Set("glBlendColor", GL_COLOR_BUFFER_BIT), Set("glLogicOp", GL_COLOR_BUFFER_BIT),
    Set("glColorMask", GL_COLOR_BUFFER_BIT), Set("glIndexMask", GL_COLOR_BUFFER_BIT),
    Set("glClearColor", GL_COLOR_BUFFER_BIT), Set("glClearIndex", GL_COLOR_BUFFER_BIT),
    Set("glRenderMode", 0), Set("glSelectBuffer", 0), Set("glFeedbackBuffer", 0),
    Set("glHint", GL_HINT_BIT, 1),
};
// clang-format on

const Rule* RuleFor(CallId id) {
  static const std::vector<const Rule*> rules = [] {
    std::vector<const Rule*> found(kCallIdLimit);
    for (const CallInfo& info : AllCalls()) {
      const Rule*& best = found[static_cast<size_t>(info.id)];
      for (const Rule& rule : kRules) {
        const bool is_longer = best == nullptr || rule.prefix.size() > best->prefix.size();
        if (is_longer && info.name.starts_with(rule.prefix)) best = &rule;
      }
    }
    return found;
  }();
  return rules[static_cast<size_t>(id)];
}

bool IsCubeFace(GLenum target) {
  return target >= GL_TEXTURE_CUBE_MAP_POSITIVE_X && target <= GL_TEXTURE_CUBE_MAP_NEGATIVE_Z;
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

// The first argument that names objects, and their class.
std::pair<const Value*, ObjectClass> ObjectsNamed(const Call& call) {
  const std::span<const Parameter> parameters = Describe(call.id).parameters;
  for (size_t i = 0; i < parameters.size(); ++i) {
    if (parameters[i].object != ObjectClass::kNoObject) {
      return {&call.arguments[i], parameters[i].object};
    }
  }
  return {&call.result, ObjectClass::kDisplayList};
}

void DescribeSwitch(const Rule& rule, GLenum cap, Effect& effect) {
  const gl::Variable* const variable = gl::FindVariable(cap);
  const gl::Traits traits = variable != nullptr ? variable->traits : gl::Traits();
  effect.key = KeyOf(cap);
  effect.value = rule.prefix.starts_with("glEnable") ? 1 : 0;
  effect.groups = traits.client_groups != 0 ? kArrayBit : GL_ENABLE_BIT | traits.groups;
  if (traits.scope == gl::Scope::kActiveUnit) effect.inputs = kUnit;
  if (traits.scope == gl::Scope::kClientUnit) effect.inputs = kClientUnit;
  if (cap == GL_COLOR_MATERIAL && effect.value == 0) effect.inputs = kTracked;
}

void DescribeSetter(const Call& call, const Rule& rule, Effect& effect) {
  const auto first = call.arguments[0].As<GLenum>();
  if (rule.prefix.starts_with("glEnable") || rule.prefix.starts_with("glDisable")) {
    return DescribeSwitch(rule, first, effect);
  }
  if (rule.name == GL_COLOR_MATERIAL_PARAMETER) effect.value = ExtentOf(call);
  if (rule.name != 0) {
    effect.key = KeyOf(rule.name);
    return;
  }
  effect.key.topic = (rule.groups & kVertexBits) != 0     ? Topic::kVertex
                     : rule.groups == kArrayBit           ? Topic::kArray
                     : rule.prefix.starts_with("glPixel") ? Topic::kPixelMode
                                                          : Topic::kOther;
  effect.key.which = Mix(0, &rule - kRules);
  for (size_t i = 0; i < rule.selectors; ++i) {
    effect.key.which = Mix(effect.key.which, call.arguments[i].bits);
  }
  const bool is_light = rule.prefix == "glLight", is_plane = rule.prefix == "glTexGen";
  const auto pname = call.arguments[1].As<GLenum>();
  if ((is_light && pname != GL_POSITION && pname != GL_SPOT_DIRECTION) ||
      (is_plane && pname != GL_EYE_PLANE)) {
    effect.inputs &= ~kModelview;
  }
}

void AppendBinding(const Call& call, Effect effect, std::vector<Effect>& effects) {
  const auto [name, type] = ObjectsNamed(call);
  const auto target = call.arguments[0].As<GLenum>();
  effect.value = HandleOf(type, name->As<uint32_t>());
  effect.key = BindingOf(target);
  if (type == ObjectClass::kTexture) {
    effect.inputs = kUnit;
    effect.groups = GL_TEXTURE_BIT;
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
  if (call.id == CallId::kGlDeleteLists) {
    append(names->As<uint32_t>(), call.arguments[1].As<int32_t>());
  } else if (call.id == CallId::kGlGenLists) {
    const uint32_t count = std::min(call.arguments[0].As<uint32_t>(), kMaxListsGenerated);
    for (uint32_t i = 0; i < count && names->bits != 0; ++i) append(names->As<uint32_t>() + i, 1);
  } else {
    for (const uint32_t name : names->AsArray<uint32_t>()) append(name, 1);
  }
}

void AppendListCalls(const Call& call, Effect effect, std::vector<Effect>& effects) {
  const auto type = call.arguments[1].As<GLenum>();
  const size_t size = gl::SizeOfListName(type);
  const Bytes names = call.arguments[2].memory;
  for (size_t at = 0; size != 0 && at + size <= names.size(); at += size) {
    effect.value = gl::ReadListName(&names[at], type);
    effects.push_back(effect);
  }
}

void DescribeFill(const Call& call, Effect& effect) {
  const auto target = call.arguments[0].As<GLenum>();
  effect.target = IsCubeFace(target)         ? GL_TEXTURE_CUBE_MAP
                  : target == GL_FRAMEBUFFER ? GL_DRAW_FRAMEBUFFER
                                             : target;
  effect.key =
      effect.inputs == kMapping ? kMappingKey : Key{Topic::kParameter, 0, call.arguments[1].bits};
  if (effect.action == kSetImage) effect.key = {Topic::kImage, PartNamed(call), 0};
  if (effect.action == kPatchImage) effect.key = {Topic::kPatch, PartNamed(call), ExtentOf(call)};
  if (effect.action == kSetParameter && effect.inputs != kMapping) {
    effect.value = call.arguments[2].bits;
    for (const uint32_t word : call.arguments[2].AsArray<uint32_t>()) {
      effect.value = Mix(effect.value, word);
    }
  } else if (effect.action == kAttach) {
    const auto [name, type] = ObjectsNamed(call);
    effect.value = HandleOf(type, name->As<uint32_t>(), PartNamed(call));
  }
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
    case GL_CURRENT_COLOR:
    case GL_COLOR_MATERIAL_PARAMETER: return {Topic::kVertex, 0, name};
    default: break;
  }
  const gl::Variable* const variable = gl::FindVariable(name);
  const bool is_switch = variable != nullptr && variable->use == gl::Variable::Use::kSwitch;
  if (is_switch && variable->traits.client_groups != 0) return {Topic::kArray, 0, name};
  const bool is_for_vertices = is_switch && (variable->traits.groups & kVertexBits) != 0;
  return {is_for_vertices ? Topic::kVertex : Topic::kOther, 0, name};
}

bool HasRule(CallId id) {
  return RuleFor(id) != nullptr || Describe(id).Has(CallInfo::kAnnotation);
}

void AppendEffects(const Call& call, std::vector<Effect>& effects) {
  const Rule* const rule = RuleFor(call.id);
  if (rule == nullptr || rule->action == kNothing) return;
  Effect effect{rule->action, rule->inputs, 0, {}, call.arguments[0].As<uint32_t>(), rule->groups};
  switch (rule->action) {
    case kBind: return AppendBinding(call, effect, effects);
    case kGenerate:
    case kDelete: return AppendNames(call, effect, effects);
    case kCallList:
      if (call.id == CallId::kGlCallLists) return AppendListCalls(call, effect, effects);
      break;
    case kReadPixels:
      effect.key = {Topic::kPatch, 0, Mix(ExtentOf(call), call.arguments[6].bits)};
      break;
    case kNewList: effect.target = call.arguments[1].As<GLenum>(); break;
    case kSet: DescribeSetter(call, *rule, effect); break;
    case kPushAttributes:
    case kPopAttributes: {
      const bool is_client = rule->prefix.ends_with("ClientAttrib");
      effect.groups = is_client ? ClientGroups(effect.value) : effect.value;
      effect.value = is_client ? 1 : 0;
      break;
    }
    default:
      if (rule->action >= kSetParameter) DescribeFill(call, effect);
  }
  effects.push_back(effect);
}

}  // namespace gltape::inspect::trim
