#include "replay/inspect/view/state_log.h"

#include <algorithm>
#include <array>
#include <bit>

#include "absl/strings/str_cat.h"
#include "replay/gl/framebuffer/selected_buffers.h"
#include "replay/gl/state/variables.h"

namespace gltape::inspect {

StateLog::StateLog() {
  for (const gl::StateTable* table : gl::StateTables()) {
    for (const gl::Variable& variable : table->variables) {
      if (!variable.is_listed()) continue;
      for (int unit = 0; unit < gl::UnitCount(variable); ++unit) {
        const bool of_unit = variable.traits.scope != gl::Scope::kContext;
        const size_t entry = Find(of_unit ? absl::StrCat("GL_TEXTURE", unit) : "", variable.name);
        table_.push_back({&variable, unit, entry, {}});
      }
    }
  }
  gl::System system({.threads = 1});
  gl::Context fresh(system);
  const auto window = std::make_shared<gl::Drawable>(gl::DrawableConfig(), 1, 1);
  gl::AttachDrawables(fresh, window, window);
  Look(fresh, kDefaults, gl::kVariablesPart | gl::kMaterialsPart | gl::kSettingsPart);
}

void StateLog::Look(gl::Context& gl, int64_t row, gl::StateParts parts) {
  row_ = row;
  if ((parts & gl::kVariablesPart) != 0) LookAtTables(gl);
  for (const gl::StateParts part :
       {gl::kMaterialsPart, gl::kSettingsPart, gl::kBoundTexturesPart}) {
    if ((parts & part) != 0) LookAtPart(gl, part);
  }
}

void StateLog::Set(int64_t row, const std::string& owner, const char* name, std::string text) {
  row_ = row;
  Write(Find(owner, name), std::move(text));
}

size_t StateLog::Find(std::string_view owner, std::string_view name) {
  const std::string line = std::string(owner).append("\t").append(name).append("\n");
  const auto [found, is_new] = by_name_.try_emplace(line, entries_.size());
  if (is_new) {
    entries_.push_back({{std::string(owner), std::string(name), {}, {}}, {}});
    variables_.Add(line);
  }
  return found->second;
}

// This follows nearly every call, so it compares memory where it can, rather than values.
void StateLog::LookAtTables(gl::Context& gl) {
  for (TableRow& row : table_) {
    if (row.variable->locate != nullptr) {
      const gl::Slot slot = row.variable->locate(gl, row.unit);
      const std::string_view bytes(static_cast<const char*>(slot.data), slot.size);
      if (bytes == row.bytes) continue;
      row.bytes = bytes;
    }
    std::array<double, 16> values;  // A matrix is the largest.
    gl::Reply reply(values.data(), values.size());
    gl::Read(gl, *row.variable, row.unit, reply);
    Update(row.entry, reply.kind(),
           std::span(values).first(std::min(reply.count(), values.size())));
  }
}

// Entries mostly come in the order of the last look, which saves finding them by name.
void StateLog::LookAtPart(gl::Context& gl, gl::StateParts part) {
  std::vector<size_t>& last = orders_[part];
  std::vector<size_t> order;
  order.reserve(last.size());
  ++look_;
  const auto visit = [&](const gl::StateEntry& seen) {
    const Variable* const guess =
        order.size() < last.size() ? &entries_[last[order.size()]].variable : nullptr;
    const bool is_next = guess != nullptr && guess->name == seen.name && guess->owner == seen.owner;
    order.push_back(is_next ? last[order.size()] : Find(seen.owner, seen.name));
    entries_[order.back()].look = look_;
    Update(order.back(), seen.kind, seen.values);
  };
  gl::VisitState(gl, visit, part);
  for (const size_t entry : std::exchange(last, std::move(order))) {
    if (entries_[entry].look != look_) Write(entry, "");
  }
}

void StateLog::Update(size_t entry, gl::Kind kind, std::span<const double> values) {
  Variable& variable = entries_[entry].variable;
  const auto same_bits = [](double a, double b) {
    return std::bit_cast<uint64_t>(a) == std::bit_cast<uint64_t>(b);
  };
  if (!entries_[entry].text.empty() && std::ranges::equal(values, variable.values, same_bits))
    return;
  variable.kind = kind;
  variable.values.assign(values.begin(), values.end());
  Write(entry, FormatValues(variable));
}

void StateLog::Write(size_t entry, std::string text) {
  if (entries_[entry].text == text) return;
  changes_.Add(
      absl::StrCat(row_ - std::exchange(written_row_, row_), "\t", entry, "\t", text, "\n"));
  entries_[entry].text = std::move(text);
}

void StateLog::MoveInto(Streams& streams) {
  streams["variables"] = variables_.Finish();
  streams["changes"] = changes_.Finish();
}

}  // namespace gltape::inspect
