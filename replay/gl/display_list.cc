#include "replay/gl/display_list.h"

#include <utility>

#include "replay/gl/context.h"
#include "replay/gl/geometry/draw.h"

namespace gltape::gl {
namespace {

// Against 1 for a vertex command.
constexpr uint64_t kWorkOfOtherCommand = 16;

}  // namespace

void DisplayList::Append(Context& gl, const Command& command, Role role,
                         std::shared_ptr<const void> owned, size_t owned_bytes) {
  constexpr size_t kOwnerBytes = 64;
  const uint64_t bytes = bytes_ + sizeof command + (owned ? owned_bytes + kOwnerBytes : 0);
  if (bytes > reservation_.bytes() && !gl.Reserve(reservation_, 2 * bytes)) return;
  bytes_ = bytes;
  commands_.push_back(command);
  if (owned) owned_.push_back(std::move(owned));
  work_ += role == Role::kOther ? kWorkOfOtherCommand : 1;
  ExtendBatches(role);
}

// A material between pairs ends a batch, since lighting is quicker with one material a mesh.
void DisplayList::ExtendBatches(Role role) {
  if (role == Role::kAttribute || (role == Role::kMaterial && inside_begin_)) return;
  if (role == Role::kBegin && !inside_begin_) {
    inside_begin_ = true;
    return;
  }
  if (role == Role::kEnd && inside_begin_) {
    if (batches_.empty() || batches_.back().first != stretch_) batches_.push_back({stretch_});
    batches_.back().end = commands_.size();
  } else {
    stretch_ = commands_.size();
  }
  inside_begin_ = false;
}

DisplayList::Leftovers& DisplayList::leftovers() {
  if (!leftovers_) leftovers_ = std::make_unique<Leftovers>();
  if (leftovers_->until != size()) leftovers_->attributes = 0;
  return *leftovers_;
}

void DisplayList::Close() {
  commands_.shrink_to_fit();
  leftovers_ = nullptr;
}

void DisplayList::Execute(Context& gl) {
  if (!gl.Spend(work_)) return;
  ++gl.lists.depth;
  if (gl.observer != nullptr) {
    RunObserved(gl);
  } else {
    size_t next = 0;
    for (Batch& batch : batches_) {
      RunCommands(gl, next, batch.first);
      RunBatch(gl, batch);
      next = batch.end;
    }
    RunCommands(gl, next, commands_.size());
  }
  --gl.lists.depth;
}

void DisplayList::RunCommands(Context& gl, size_t first, size_t end) const {
  for (const Command& command : std::span(commands_).subspan(first, end - first)) {
    command.run(gl, command.arguments.data());
  }
}

void DisplayList::RunObserved(Context& gl) const {
  const std::optional<uint64_t> outer = gl.lists.compiled_at;
  for (const Command& command : commands_) {
    gl.lists.compiled_at = command.compiled_at;
    command.run(gl, command.arguments.data());
    gl.observer->AfterCommand(gl, {gl.call, command.compiled_at});
  }
  gl.lists.compiled_at = outer;
}

void DisplayList::RunBatch(Context& gl, Batch& batch) const {
  if (MayMerge(gl) && !gl.assembly.inside_begin() && !gl.color_index_mode && PrepareToDraw(gl)) {
    if (batch.mesh && Repeat(gl, batch)) return;
    if (batch.captures_left > 0) return Capture(gl, batch);
  }
  RunCommands(gl, batch.first, batch.end);
}

void DisplayList::Capture(Context& gl, Batch& batch) const {
  Assembly& assembly = gl.assembly;
  gl.device();
  const Attributes before = assembly.current();
  const uint64_t errors = gl.error_count;
  --batch.captures_left;

  assembly.Watch();
  RunCommands(gl, batch.first, batch.end);
  const Assembly::Usage usage = assembly.StopWatching();
  const raster::Mesh& mesh = assembly.geometry().mesh;
  if (gl.error_count != errors || mesh.primitives.empty()) return;
  if (!gl.system.Reserve(batch.reservation, SizeInBytes(mesh))) return;

  batch.mesh = std::make_shared<const raster::Mesh>(mesh);
  batch.direct = DrawsDirectly(gl);
  batch.effects.clear();
  // The edge flag is part of the primitives even where it is constant.
  ForEach(usage.set | Only(kEdgeFlag), [&](int i) {
    const bool inherited = (usage.set_first & Only(i)) == 0;
    batch.effects.push_back(
        {before[i], assembly.constants()[i], assembly.current()[i], i, inherited});
  });
  assembly.Clear();
  Draw(gl, batch.mesh, assembly.constants());
}

bool DisplayList::Repeat(Context& gl, const Batch& batch) {
  Assembly& assembly = gl.assembly;
  if (batch.direct != DrawsDirectly(gl)) return false;
  for (const AttributeChange& effect : batch.effects) {
    if (effect.inherited && !SameBits(assembly.current()[effect.attribute], effect.before)) {
      return false;
    }
  }
  for (const AttributeChange& effect : batch.effects)
    assembly.Set(effect.attribute, effect.constant);
  Draw(gl, batch.mesh, assembly.current());
  for (const AttributeChange& effect : batch.effects) assembly.Set(effect.attribute, effect.after);
  return true;
}

}  // namespace gltape::gl
