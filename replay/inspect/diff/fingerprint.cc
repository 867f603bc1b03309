#include "replay/inspect/diff/fingerprint.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <algorithm>
#include <cstring>
#include <unordered_map>

#include "replay/gl/context.h"
#include "replay/player/answer.h"

namespace gltape::inspect {
namespace {

using enum CallId;

struct Traits {
  CallId spelling{};
  Dealings dealings;
  bool is_inert = false;
};

bool IsBetween(CallId id, CallId first, CallId last) { return id >= first && id <= last; }

Dealings FindDealings(const CallInfo& info) {
  const auto has = [&](std::string_view part) { return info.name.find(part) != info.name.npos; };
  Dealings dealings{.names = info.id == kGlCallLists, .deletes = has("glDelete")};
  for (const Parameter& parameter : info.parameters) {
    if (parameter.object == ObjectClass::kNoObject || parameter.is_output) continue;
    dealings.names = true;
    if (has("glBind") || info.id == kGlNewList) dealings.binds = parameter.object;
  }
  if (has("glGet")) return dealings;
  if (has("TexImage") || has("TexSubImage") || has("TexParam"))
    dealings.fills = ObjectClass::kTexture;
  if (has("glBuffer")) dealings.fills = ObjectClass::kBuffer;
  if (has("glRenderbufferStorage")) dealings.fills = ObjectClass::kRenderbuffer;
  if (has("glFramebuffer")) dealings.fills = ObjectClass::kFramebuffer;
  return dealings;
}

bool IsInert(const CallInfo& info) {
  if (info.Has(CallInfo::kAnnotation)) return true;
  if (info.Has(CallInfo::kRegions) || info.name.starts_with("glMapBuffer")) return false;
  return info.result != nullptr || player::OutputIndex(info) || RoleOf(info.id) == Role::kFlush;
}

std::string PlainName(std::string_view name) {
  for (const std::string_view suffix : {"ARB", "EXT", "KHR", "SGIS"}) {
    if (name.ends_with(suffix)) name.remove_suffix(suffix.size());
  }
  for (const std::string_view prefix : {"egl", "wgl", "OSMesa"}) {
    if (name.starts_with(prefix)) return "glX" + std::string(name.substr(prefix.size()));
  }
  return std::string(name);
}

std::vector<Traits> FindTraits() {
  std::vector<Traits> traits(kCallIdLimit);
  std::unordered_map<std::string_view, const CallInfo*> by_name;
  for (const CallInfo& info : AllCalls()) by_name[info.name] = &info;
  for (const CallInfo& info : AllCalls()) {
    const auto plain = by_name.find(PlainName(info.name));
    const bool is_alias =
        plain != by_name.end() && plain->second->parameters.size() == info.parameters.size();
    traits[static_cast<size_t>(info.id)] = {is_alias ? plain->second->id : info.id,
                                            FindDealings(info), IsInert(info)};
  }
  return traits;
}

const Traits& TraitsOf(CallId id) {
  static const std::vector<Traits> traits = FindTraits();
  return traits[static_cast<size_t>(id)];
}

// Whether a pointer through which nothing was read is an offset into a buffer object.
bool IsOffset(const Parameter& parameter, const gl::Context* gl) {
  if (gl == nullptr) return false;
  const gl::BufferBindings& bound = gl->buffers;
  if (parameter.scalar == Scalar::kAddress) {
    return (parameter.name == "pointer" && bound.array) ||
           (parameter.name == "indices" && bound.element_array);
  }
  return (parameter.is_output ? bound.pixel_pack : bound.pixel_unpack) != nullptr;
}

// Contexts and drawables are numbered in the order in which they appear, which means nothing.
bool IsHandle(const Parameter& parameter) {
  return parameter.scalar == Scalar::kUint32 && parameter.kind == ParameterKind::kScalar;
}

uint64_t DigestOfMesh(const raster::Mesh& mesh) {
  uint64_t digest = 0;
  for (const std::vector<raster::Vec4>& stream : mesh.streams) {
    if (!stream.empty()) digest = Digest(std::as_bytes(std::span(stream)), digest);
  }
  for (const raster::Primitive& primitive : mesh.primitives) {
    const auto& [a, b, c] = primitive.vertices;
    digest = Mix(digest, uint64_t{a} << 42 ^ uint64_t{b} << 21 ^ c);
  }
  return digest;
}

// A sum, since the order of the regions is that of their addresses.
uint64_t DigestOfArrays(std::span<const Region> regions, const gl::ArrayState& state) {
  uint64_t sum = 0;
  for (const Region& region : regions) {
    uint64_t digest = Digest(region.memory);
    for (size_t i = 0; i < state.arrays.size(); ++i) {
      const uint64_t offset = state.arrays[i].pointer - region.address;
      if (state.arrays[i].enabled && offset < region.memory.size()) {
        digest = Mix(Mix(digest, i), offset);
      }
    }
    sum += digest;
  }
  return sum;
}

// The memory of arrays may hold padding and stale arrays, so the mesh that was read says more.
void AddRegions(const Call& call, const gl::Context* gl, Fingerprint& print) {
  if (print.id == kGlUnmapBuffer) {
    for (const Region& region : call.regions) {
      print.key = Digest(region.memory, Mix(print.key, region.address));
    }
  } else if (IsArrayDraw(call.id) && gl != nullptr) {
    const bool left_mesh =
        IsBetween(print.id, kGlDrawArrays, kGlDrawRangeElements) && !gl->lists.open.list;
    print.memory = Mix(print.key, DigestOfArrays(call.regions, gl->arrays));
    print.key =
        left_mesh ? Mix(print.key, DigestOfMesh(gl->array_mesh.geometry.mesh)) : print.memory;
  }
}

}  // namespace

Dealings DealingsOf(CallId id) { return TraitsOf(id).dealings; }

CallId PlainSpelling(CallId id) { return TraitsOf(id).spelling; }

bool IsArrayDraw(CallId id) { return IsBetween(id, kGlArrayElement, kGlMultiDrawElementsEXT); }

uint64_t Digest(Bytes bytes, uint64_t seed) {
  return Mix(seed, XXH3_64bits(bytes.data(), bytes.size()));
}

Fingerprint FingerprintOf(const Call& call, const gl::Context* gl) {
  const CallInfo& info = Describe(call.id);
  const Traits& traits = TraitsOf(call.id);
  const uint64_t seed = Mix(static_cast<uint64_t>(traits.spelling), call.unfinished ? 1 : 0);
  Fingerprint print{seed, seed, 0, traits.spelling, traits.is_inert || call.id == kOtherCall};
  const Value* value = call.arguments.data();
  for (const Parameter& parameter : info.parameters) {
    const auto& [bits, memory] = *value++;
    if (parameter.scalar == Scalar::kAddress ||
        (parameter.kind != ParameterKind::kScalar && memory.empty())) {
      if (info.Has(CallInfo::kAnnotation) || !IsOffset(parameter, gl)) continue;
      print.is_inert = false;
    } else if (parameter.is_output || (!info.Has(CallInfo::kGl) && IsHandle(parameter))) {
      continue;
    }
    print.key = memory.empty() ? Mix(print.key, bits) : Digest(memory, print.key);
    if (parameter.scalar == Scalar::kEnum) print.signature = Mix(print.signature, bits);
  }
  if (!call.regions.empty()) AddRegions(call, gl, print);
  return print;
}

void RenameObjects(Call& call, uint32_t list_base, std::vector<uint32_t>& storage,
                   const std::function<uint32_t(ObjectClass, uint32_t)>& rename) {
  const auto rename_all = [&](ObjectClass type, Bytes& names) {
    storage.resize(names.size() / sizeof(uint32_t));
    if (!storage.empty()) std::memcpy(storage.data(), names.data(), storage.size() * 4);
    for (uint32_t& name : storage) name = rename(type, name);
    names = std::as_bytes(std::span(storage));
  };
  if (call.id == kGlCallLists) {
    const auto type = call.arguments[1].As<GLenum>();
    if (list_base != 0 || (type != GL_INT && type != GL_UNSIGNED_INT)) return;
    return rename_all(ObjectClass::kDisplayList, call.arguments[2].memory);
  }
  Value* next = call.arguments.data();
  for (const Parameter& parameter : Describe(call.id).parameters) {
    Value& value = *next++;
    if (parameter.object == ObjectClass::kNoObject || parameter.is_output) continue;
    if (parameter.kind == ParameterKind::kScalar) {
      value.bits = rename(parameter.object, value.As<uint32_t>());
    } else {
      rename_all(parameter.object, value.memory);
    }
  }
}

}  // namespace gltape::inspect
