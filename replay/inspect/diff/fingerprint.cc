#include "replay/inspect/diff/fingerprint.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <algorithm>
#include <cstring>

#include "common/calls/call_printer.h"
#include "replay/gl/context.h"
#include "replay/gl/geometry/array_expansion.h"

namespace gltape::inspect {
namespace {

bool IsInert(CallId id) {
  using enum Verb;
  const Verb verb = VerbOf(id);
  return verb == kAsks || verb == kReadsBack || verb == kMakes || verb == kFlushes ||
         verb == kStandsIn || Describe(id).Has(CallInfo::kAnnotation);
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

uint64_t DigestOfMesh(const Call& call, const gl::Context& gl) {
  std::vector<gl::Region> regions;
  regions.reserve(call.regions.size());
  for (const Region& region : call.regions) regions.push_back({region.address, region.memory});
  const raster::Mesh mesh = gl::ExpandLastDraw(gl, {.regions = regions, .names = {}});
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
  const Meaning& meaning = MeaningOf(call.id);
  if (meaning.verb == Verb::kUnmaps) {
    for (const Region& region : call.regions) {
      print.key = Digest(region.memory, Mix(print.key, region.address));
    }
  } else if (meaning.Reads(Meaning::kArrays) && gl != nullptr) {
    // Of several draws in one call, only the last leaves its mesh.
    const bool left_mesh =
        meaning.draws && FindArgument(call, "drawcount") == nullptr && !gl->lists.open.list;
    print.memory = Mix(print.key, DigestOfArrays(call.regions, gl->arrays));
    print.key = left_mesh ? Mix(print.key, DigestOfMesh(call, *gl)) : print.memory;
  }
}

}  // namespace

ObjectClass ClassDefinedBy(CallId id) {
  using enum Verb;
  const Verb verb = VerbOf(id);
  const bool defines =
      verb == kFills || verb == kPatches || verb == kConfigures || verb == kAttaches;
  return defines ? MeaningOf(id).object : ObjectClass::kNoObject;
}

uint64_t Digest(Bytes bytes, uint64_t seed) {
  return Mix(seed, XXH3_64bits(bytes.data(), bytes.size()));
}

Fingerprint FingerprintOf(const Call& call, const gl::Context* gl) {
  const CallInfo& info = Describe(call.id);
  const CallId spelling = MeaningOf(call.id).plain_spelling;
  const uint64_t seed = Mix(static_cast<uint64_t>(spelling), call.unfinished ? 1 : 0);
  Fingerprint print{seed, seed, 0, spelling, IsInert(call.id)};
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
  if (call.id == CallId::kGlCallLists) {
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
