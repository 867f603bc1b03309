// Follows calls without drawing, and notes what each call and each frame needs.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "replay/inspect/trim/object_history.h"
#include "replay/raster/surface.h"

namespace gltape::inspect::trim {

struct TracedContext {
  TracedContext(Needs& needs, uint32_t own_group, uint32_t share_group)
      : state(needs), own(own_group), shared(share_group) {}

  ContextHistory state;
  const uint32_t own, shared;   // The groups of its default textures, and of its other objects.
  uint32_t draw = 0, read = 0;  // Drawables.
  struct {
    Node node = 0;  // None unless a list is being compiled.
    Handle handle = 0;
    bool executes = false;
    std::vector<Effect> commands;
  } list;
};

class Tracer {
 public:
  // Where `builds_on_pixels` is false, a frame's drawing is taken to cover all that was there.
  Tracer(Needs& needs, ObjectHistory& objects, bool builds_on_pixels)
      : needs_(needs), objects_(objects), builds_on_pixels_(builds_on_pixels) {}

  // Also for when a frame starts.
  void MakeCurrent(TracedContext* context);
  // One effect of the current call. `is_listed` if that goes into an open display list.
  void Issue(const Effect& effect, bool is_listed);
  // Makes a list that draws a bitmap, and that needs no call.
  void DefineGlyph(uint32_t list);
  // The frame needs the drawable's picture, of which this part goes to its front buffer.
  void Show(uint32_t drawable, const raster::Rect& part);
  // The frame needs all that has gone there.
  void ReadFront(uint32_t drawable);

  // Is called after each effect, and stops the lists that are running if it returns false.
  std::function<bool()> may_go_on;

 private:
  void Apply(const Effect& effect);
  void ReadInputs(Effect& effect);
  void ReadClientMemory(Inputs inputs);
  void LeaveLastElements();
  void SettleMaterials();
  void PopAttributes(const Effect& effect);
  void MoveRasterPosition();

  void CallList(uint32_t name);
  void NewList(const Effect& effect);
  void EndList();

  Object& Bound(GLenum target, uint16_t unit);
  Object& Subject(GLenum target);
  void Delete(const Effect& effect);
  void Detach(Handle image);
  void SetParameter(const Effect& effect);
  void Fill(const Effect& effect);

  void Draw();
  void Write(GLbitfield buffers, bool covers);
  void ReadPixels(GLbitfield buffers);
  void Accumulate(GLenum operation);
  Key BufferSelector(bool reads);
  void ForEachSurface(bool reads, GLbitfield buffers, const std::function<void(Variable&)>& visit);

  Needs& needs_;
  ObjectHistory& objects_;
  const bool builds_on_pixels_;
  TracedContext* gl_ = nullptr;
  int nesting_ = 0;
  bool has_drawn_ = false;  // In the same state, so that another draw needs nothing new.
};

}  // namespace gltape::inspect::trim
