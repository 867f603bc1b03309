// The wrappers of OSMesa. Each context has a drawable of its own, which takes the size of the
// program's buffer.
#include <GL/osmesa.h>

#include "capture/bindings/level.h"
#include "capture/bindings/wrap.h"

namespace gltape::capture {
namespace {

Handle OsMesa(OSMesaContext context) { return HandleOf(System::kOsMesa, context); }

auto OsMesaContextMade(OSMesaContext share, const ContextRequest& request = {}) {
  return [=](OSMesaContext context) {
    RecordCreateContext(nullptr, OsMesa(context), OsMesa(share), request);
    RecordCreateDrawable({OsMesa(context), SurfaceKind::kPbuffer});
  };
}

}  // namespace

GLTAPE_EXPORT OSMESAproc OSMesaGetProcAddress(const char* name) {
  return WrapperFor(GLTAPE_DRIVER(OSMesaGetProcAddress), name, __builtin_return_address(0),
                    System::kOsMesa);
}

GLTAPE_EXPORT OSMesaContext OSMesaCreateContext(GLenum format, OSMesaContext share) {
  return CallThen(OsMesaContextMade(share), GLTAPE_DRIVER(OSMesaCreateContext), format, share);
}

GLTAPE_EXPORT OSMesaContext OSMesaCreateContextExt(GLenum format, GLint depth_bits,
                                                   GLint stencil_bits, GLint accum_bits,
                                                   OSMesaContext share) {
  return CallThen(OsMesaContextMade(share), GLTAPE_DRIVER(OSMesaCreateContextExt), format,
                  depth_bits, stencil_bits, accum_bits, share);
}

GLTAPE_EXPORT OSMesaContext OSMesaCreateContextAttribs(const int* list, OSMesaContext share) {
  const ContextRequest request = {Attribute(list, 0, OSMESA_CONTEXT_MAJOR_VERSION, 1),
                                  Attribute(list, 0, OSMESA_CONTEXT_MINOR_VERSION, 0),
                                  Attribute(list, 0, OSMESA_PROFILE, 0) == OSMESA_CORE_PROFILE};
  if (IsRefused(request)) return nullptr;
  return CallThen(OsMesaContextMade(share, request), GLTAPE_DRIVER(OSMesaCreateContextAttribs),
                  list, share);
}

GLTAPE_EXPORT void OSMesaDestroyContext(OSMesaContext context) {
  const InsideCall inside;
  if (!inside.nested()) {
    // Unlike the other window systems, OSMesa does not keep a current context alive.
    if (IsCurrentDrawable(OsMesa(context))) {
      BeforeMakeCurrent(OsMesa(nullptr), {});
      RecordMakeCurrent(OsMesa(nullptr), {}, {});
    }
    RecordDestroyContext(OsMesa(context));
    RecordDestroyDrawable(OsMesa(context));
  }
  GLTAPE_DRIVER(OSMesaDestroyContext)(context);
}

GLTAPE_EXPORT GLboolean OSMesaMakeCurrent(OSMesaContext context, void* buffer, GLenum type,
                                          GLsizei width, GLsizei height) {
  const Surface surface = {OsMesa(context), SurfaceKind::kPbuffer, nullptr, [=] {
                             return Size{width, height};
                           }};
  return MakeCurrent(OsMesa(context), surface, surface, GLTAPE_DRIVER(OSMesaMakeCurrent), context,
                     buffer, type, width, height);
}

}  // namespace gltape::capture
