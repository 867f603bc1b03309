#include "replay/gl/prepare.h"

#include "replay/gl/context.h"
#include "replay/gl/fragment/prepare.h"
#include "replay/gl/geometry/draw.h"

namespace gltape::gl {

bool PrepareToDraw(Context& gl) {
  if (gl.dirty == 0 && gl.is_active()) return true;
  PrepareGeometry(gl);
  return gl.dirty == 0 || PrepareFragments(gl);
}

}  // namespace gltape::gl
