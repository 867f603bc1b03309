// The calls of window systems that move pixels or state in ways that the tape cannot hold. Each is
// passed on and named.
#include <cstdint>

#include "capture/gl/record.h"
#include "capture/window/foreign_pixels.h"

namespace gltape::capture {
namespace {

// All their arguments are integers or pointers, which the machine passes alike.
template <typename... Arguments>
uintptr_t PassOnAndName(const char* name, std::atomic<void*>& slot, Arguments... arguments) {
  const InsideCall inside;
  const uintptr_t result = Resolved<uintptr_t(Arguments...)>(name, slot)(arguments...);
  if (!inside.nested()) NameOnTape(name);
  return result;
}

}  // namespace

#define GLTAPE_1(each) each(a)
#define GLTAPE_2(each) GLTAPE_1(each), each(b)
#define GLTAPE_3(each) GLTAPE_2(each), each(c)
#define GLTAPE_4(each) GLTAPE_3(each), each(d)
#define GLTAPE_5(each) GLTAPE_4(each), each(e)
#define GLTAPE_8(each) GLTAPE_5(each), each(f), each(g), each(h)
#define GLTAPE_11(each) GLTAPE_8(each), each(i), each(j), each(k)
#define GLTAPE_18(each) \
  GLTAPE_11(each), each(l), each(m), each(n), each(o), each(p), each(q), each(r)
#define GLTAPE_PARAMETER(name) uintptr_t name
#define GLTAPE_ARGUMENT(name) name

// `count` is the number of its arguments.
#define GLTAPE_NAMED(name, count)                                       \
  GLTAPE_EXPORT uintptr_t name(GLTAPE_##count(GLTAPE_PARAMETER)) {      \
    static constinit std::atomic<void*> slot = nullptr;                 \
    return PassOnAndName(#name, slot, GLTAPE_##count(GLTAPE_ARGUMENT)); \
  }

// From one context to another.
GLTAPE_NAMED(glXCopyContext, 4)
GLTAPE_NAMED(glXCopyBufferSubDataNV, 8)
GLTAPE_NAMED(glXNamedCopyBufferSubDataNV, 8)
GLTAPE_NAMED(glXCopyImageSubDataNV, 18)
GLTAPE_NAMED(glXBlitContextFramebufferAMD, 11)
GLTAPE_NAMED(glXMakeAssociatedContextCurrentAMD, 1)

// Into a texture or a drawable.
GLTAPE_NAMED(glXBindTexImageARB, 3)
GLTAPE_NAMED(eglCreatePbufferFromClientBuffer, 5)
GLTAPE_NAMED(eglLockSurfaceKHR, 3)
GLTAPE_NAMED(eglStreamConsumerAcquireKHR, 2)
GLTAPE_NAMED(eglStreamConsumerAcquireAttribKHR, 3)
GLTAPE_NAMED(OSMesaPostprocess, 3)

// Out of OpenGL, to where others may read them or draw on them.
GLTAPE_NAMED(eglCopyBuffers, 3)
GLTAPE_NAMED(eglExportDMABUFImageMESA, 5)
GLTAPE_NAMED(eglExportDRMImageMESA, 5)
GLTAPE_NAMED(glXSendPbufferToVideoNV, 5)

}  // namespace gltape::capture
