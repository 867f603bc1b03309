#include "replay/import/client_arrays.h"

#include <algorithm>
#include <utility>

#include "common/calls/argument_sizes.h"
#include "common/calls/call_printer.h"
#include "common/calls/meaning.h"
#include "replay/import/arguments.h"

namespace gltape::apitrace {
namespace {

// The slots: indices, then these, then the texture coordinates of further units.
constexpr size_t kIndexSlot = 0, kVertexSlot = 1;
constexpr GLenum kArrays[] = {GL_VERTEX_ARRAY,    GL_NORMAL_ARRAY,          GL_COLOR_ARRAY,
                              GL_INDEX_ARRAY,     GL_SECONDARY_COLOR_ARRAY, GL_EDGE_FLAG_ARRAY,
                              GL_FOG_COORD_ARRAY, GL_TEXTURE_COORD_ARRAY};
constexpr size_t kNoSlot = SIZE_MAX;

uint64_t AddressOfSlot(size_t slot) { return (slot + 1) * ArgumentConverter::kMadeUpAddress; }

int ArgumentOr(const Call& call, std::string_view name, int otherwise) {
  const Value* const value = FindArgument(call, name);
  return value != nullptr ? value->As<int>() : otherwise;
}

}  // namespace

size_t ClientArrays::SlotOf(GLenum array) const {
  const GLenum* const found = std::ranges::find(kArrays, array);
  if (found == std::end(kArrays)) return kNoSlot;
  return kVertexSlot + (found - kArrays) +
         (array == GL_TEXTURE_COORD_ARRAY ? switches_.active_texture : 0);
}

void ClientArrays::SetPointer(Call& call, const TraceCall& traced) {
  const GLenum name = MeaningOf(call.id).state.front();
  const size_t slot = SlotOf(name), last = traced.argument_count() - 1;
  arrays_.erase(slot);
  Array& array = arrays_[slot];
  if (traced[last].kind() != Kind::kBytes) return;
  switches_.enabled.set(slot);  // apitrace gives the bytes of no other.
  array.bytes.emplace(budget_, traced[last].bytes());
  call.arguments[last].bits = AddressOfSlot(slot);
  if (call.id == CallId::kGlInterleavedArrays) return;
  array.element_size = ArrayElementSize(ArgumentOr(call, "size", name == GL_NORMAL_ARRAY ? 3 : 1),
                                        ArgumentOr(call, "type", GL_UNSIGNED_BYTE));
  const int stride = ArgumentOr(call, "stride", 0);
  array.stride = stride > 0 ? stride : array.element_size;
}

void ClientArrays::SetEnabled(GLenum array, bool enabled) {
  if (const size_t slot = SlotOf(array); slot != kNoSlot) switches_.enabled[slot] = enabled;
}

void ClientArrays::SetActiveTexture(GLenum texture) {
  if (texture >= GL_TEXTURE0 && texture <= GL_TEXTURE31)
    switches_.active_texture = texture - GL_TEXTURE0;
}

bool ClientArrays::AddRegions(Call& draw, const TraceCall& traced) {
  regions_.clear();
  const auto number = [&draw](int index) { return draw.arguments[index].As<int>(); };
  switch (FamilyOf(draw.id)) {
    using enum Family;
    case kArrayElement: {
      const auto vertices = arrays_.find(kVertexSlot);
      if (vertices == arrays_.end() || vertices->second.is_drawn) return false;
      AddVertices(Elements{number(0), 1}, /*only_fresh=*/true);
      break;
    }
    case kDrawArrays: AddVertices(Elements{number(1), number(2)}, false); break;
    default: AddVertices(std::nullopt, false);
  }
  const std::span<const Parameter> parameters = Describe(draw.id).parameters;
  const size_t index =
      std::ranges::find(parameters, "indices", &Parameter::name) - parameters.begin();
  if (index < parameters.size()) AddIndices(draw.arguments[index], traced[index]);
  CheckLimit(regions_.size() <= kMaxRegions, "the arrays of one draw");
  draw.regions = regions_;
  return true;
}

// apitrace stores an array from its start, however late the draw's first element comes.
void ClientArrays::AddVertices(std::optional<Elements> elements, bool only_fresh) {
  if (elements && (elements->first < 0 || elements->count <= 0)) return;
  for (auto& [slot, array] : arrays_) {
    if (!array.bytes || !switches_.enabled[slot] || (only_fresh && array.is_drawn)) continue;
    Bytes bytes = array.bytes->get();
    uint64_t start = 0;
    if (elements && array.element_size != 0) {
      start = std::min(elements->first * array.stride, bytes.size());
      const uint64_t size = (elements->count - 1) * array.stride + array.element_size;
      bytes = bytes.subspan(start, std::min(size, bytes.size() - start));
    }
    budget_.Use(bytes.size());
    if (!bytes.empty()) regions_.push_back({AddressOfSlot(slot) + start, bytes});
    array.is_drawn = !only_fresh;
  }
}

void ClientArrays::AddIndices(Value& indices, const TraceValue& traced) {
  uint64_t next = AddressOfSlot(kIndexSlot);
  const auto place = [&](const TraceValue& one) {
    if (one.kind() != Kind::kBytes) return one.AsBits();
    regions_.push_back({next, AsBytes(one.bytes())});
    return std::exchange(next, next + one.bytes().size());
  };
  if (traced.kind() != Kind::kArray) {
    indices = {place(traced), {}};
    return;
  }
  index_addresses_.clear();
  for (size_t i = 0; i < traced.size(); ++i) index_addresses_.push_back(place(traced[i]));
  indices = {0, std::as_bytes(std::span(index_addresses_))};
}

}  // namespace gltape::apitrace
