#include "replay/gl/state/listing.h"

#include <xxhash.h>

#include <array>
#include <vector>

#include "replay/gl/state/variables.h"

namespace gltape::gl {
namespace {

// Those of the context itself, or else those of one texture unit.
void ListVariables(Context& gl, bool of_unit, int unit, StateListing& listing) {
  for (const StateTable* table : StateTables()) {
    for (const Variable& variable : table->variables) {
      if (!variable.is_listed()) continue;
      if ((variable.traits.scope != Scope::kContext) != of_unit) continue;
      listing.Add(variable.name, [&](Reply& reply) { Read(gl, variable, unit, reply); });
    }
  }
}

void ListAllVariables(Context& gl, StateListing& listing) {
  ListVariables(gl, false, 0, listing);
  listing.Add("error", Kind::kEnum, gl.error);
  for (int unit = 0; unit < raster::kTextureUnits; ++unit) {
    listing.SetOwner("GL_TEXTURE" + std::to_string(unit));
    ListVariables(gl, true, unit, listing);
  }
}

}  // namespace

void VisitState(Context& gl, const StateVisitor& visitor, StateParts parts) {
  StateListing listing(visitor, parts);
  if (listing.Wants(kVariablesPart)) ListAllVariables(gl, listing);
  for (const StateTable* table : StateTables()) {
    listing.SetOwner("");
    table->list(gl, listing);
  }
}

void StateListing::Add(std::string_view name, const std::function<void(Reply&)>& query) {
  for (;;) {
    Reply reply(values_.data(), values_.size());
    query(reply);
    if (reply.count() <= values_.size()) {
      return visitor_({owner_, name, reply.kind(), std::span(values_).first(reply.count())});
    }
    values_.resize(reply.count());
  }
}

void StateListing::Add(std::string_view name, Kind kind, double value) {
  visitor_({owner_, name, kind, {&value, 1}});
}

void StateListing::AddBytes(std::string_view name, Bytes bytes) {
  const std::array values = {static_cast<double>(bytes.size()),
                             static_cast<double>(XXH3_64bits(bytes.data(), bytes.size()) >> 16)};
  visitor_({owner_, name, Kind::kBytes, values});
}

}  // namespace gltape::gl
