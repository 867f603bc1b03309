#include "replay/import/gl_calls.h"

#include <algorithm>

#include "common/calls/meaning.h"

namespace gltape::apitrace {
namespace {

MappedBuffers::Buffer BoundBuffer(const Context& context, GLenum target) {
  return {context.share_group, context.client.BoundBuffer(target)};
}

// apitrace stores no pixels that were read back, only where they went. On a tape, an address with
// no memory is an offset into a buffer object.
void ForgetUnreadOutputs(const Context& context, Call& call) {
  const CallInfo& info = Describe(call.id);
  if (MeaningOf(call.id).packs && BoundBuffer(context, GL_PIXEL_PACK_BUFFER).second != 0) return;
  for (size_t i = 0; i < info.parameters.size(); ++i) {
    if (info.parameters[i].is_output) call.arguments[i].bits = 0;
  }
}

bool UsesViewport(const Meaning& meaning) {
  using enum Verb;
  // A position that is given in window coordinates passes through no matrix either.
  if (meaning.verb == kMovesRasterPosition) return meaning.Reads(Meaning::kModelview);
  return meaning.verb == kBeginsPrimitive || meaning.verb == kDrawsPrimitives ||
         meaning.verb == kCallsLists;
}

}  // namespace

bool GlCalls::Add(const CallInfo& info, const TraceCall& traced) {
  Call* const call = arguments_.Convert(info, traced);
  if (call == nullptr) return false;
  const Role role = RoleOf(info.id);
  if (role != Role::kVertex && !call->unfinished) {
    if (const auto& [context, drawable, read] = windows_.current(); context) {
      if (!HandOverMemory(*context, *call, traced)) return false;
      WatchDrawable(*context, drawable.get(), *call, traced);
    }
  }
  tape_.Add(*call);
  if (role == Role::kFlush) windows_.Flush();
  return true;
}

bool GlCalls::Memcpy(const TraceCall& traced) {
  return mapped_.Write(traced[0].AsBits(), traced[1].bytes());
}

bool GlCalls::MapBufferRange(const TraceCall& traced) {
  const Context* const context = windows_.current().context.get();
  const GLenum target = traced[0].AsInt();
  const GLbitfield access = traced[3].AsInt();
  const uint64_t address = traced.result().AsBits();
  // OpenGL 1.5 cannot draw from a buffer that stays mapped.
  if (context == nullptr || address == 0 || (access & GL_MAP_PERSISTENT_BIT) != 0) return false;
  mapped_.Map(BoundBuffer(*context, target), address, traced[1].AsBits());
  const bool reads = (access & GL_MAP_READ_BIT) != 0, writes = (access & GL_MAP_WRITE_BIT) != 0;
  Call call = MakeCall(CallId::kGlMapBuffer, target,
                       !reads ? GL_WRITE_ONLY : (writes ? GL_READ_WRITE : GL_READ_ONLY));
  call.result.bits = address;
  tape_.Add(call);
  return true;
}

bool GlCalls::HandOverMemory(Context& context, Call& call, const TraceCall& traced) {
  const auto first = call.arguments[0].As<GLenum>();
  ClientArrays& arrays = context.client.arrays();
  switch (FamilyOf(call.id)) {
    using enum Family;
    case kEnable:  // Mesa takes the name of an array here too.
    case kEnableClientState: arrays.SetEnabled(first, true); break;
    case kDisable:
    case kDisableClientState: arrays.SetEnabled(first, false); break;
    case kClientActiveTexture: arrays.SetActiveTexture(first); break;
    case kPushClientAttrib: context.client.Push(first); break;
    case kPopClientAttrib: context.client.Pop(); break;
    case kGetPointerv: call.arguments[1] = {}; break;  // The arrays have other addresses now.
    case kGetMap: call.arguments[2] = {}; break;       // apitrace keeps only the first value.
    case kBindBuffer: context.client.BindBuffer(first, call.arguments[1].As<GLuint>()); break;
    case kDeleteBuffers:
      for (size_t i = 0; i < traced[1].size(); ++i) {
        const GLuint name = traced[1][i].AsInt();
        mapped_.Unmap({context.share_group, name});
        context.client.DeleteBuffer(name);
      }
      break;
    case kBufferData: mapped_.Unmap(BoundBuffer(context, first)); break;
    case kMapBuffer: mapped_.Map(BoundBuffer(context, first), call.result.bits, 0); break;
    case kUnmapBuffer: call.regions = mapped_.Unmap(BoundBuffer(context, first)); break;
    case kRenderMode: break;  // apitrace lacks the records, which only `verify` would read.
    default:
      if (MeaningOf(call.id).Reads(Meaning::kArrays)) return arrays.AddRegions(call, traced);
      if (VerbOf(call.id) == Verb::kPointsToArray) arrays.SetPointer(call, traced);
      ForgetUnreadOutputs(context, call);
  }
  return true;
}

void GlCalls::WatchDrawable(Context& context, Drawable* drawable, const Call& call,
                            const TraceCall& traced) {
  const auto number = [&call](int index) { return call.arguments[index].As<int>(); };
  Viewports& viewports = context.viewports;
  WindowSize* const size =
      drawable != nullptr && context.draw_framebuffer == 0 ? &drawable->size : nullptr;
  switch (FamilyOf(call.id)) {
    using enum Family;
    case kViewport:
      // apitrace makes one up when a context first gets a drawable, whose size it then has.
      if (traced.is_fake && size != nullptr) size->Tell({number(2), number(3)});
      return viewports.Set({number(0), number(1), number(2), number(3)}, size);
    case kPushAttrib: return viewports.PushAttrib(number(0));
    case kPopAttrib: return viewports.PopAttrib();
    case kBindFramebuffer:
      if (number(0) != GL_READ_FRAMEBUFFER) context.draw_framebuffer = number(1);
      if (context.draw_framebuffer != 0) viewports.LeaveDrawable();
      return;
    case kDeleteFramebuffers:
      for (size_t i = 0; i < traced[1].size(); ++i) {
        if (traced[1][i].AsBits() == context.draw_framebuffer) context.draw_framebuffer = 0;
      }
      return;
    default: break;
  }
  if (size == nullptr) return;
  switch (FamilyOf(call.id)) {
    using enum Family;
    case kBlitFramebuffer:
      return size->Reach(0, 0, std::max(number(4), number(6)), std::max(number(5), number(7)));
    case kGet:
      if (traced[1].size() == 1 && Describe(call.id).parameters[1].scalar < Scalar::kFloat) {
        drawable->config->LearnAttribute(Config::kTold, Api::kGl, number(0), traced[1][0].AsInt());
      }
      return;
    default:
      if (UsesViewport(MeaningOf(call.id))) viewports.Draw(*size);
  }
}

}  // namespace gltape::apitrace
