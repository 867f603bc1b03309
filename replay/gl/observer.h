// Watching a context work, in order to say which call did what.
#pragma once

#include <cstdint>
#include <optional>

#include "replay/raster/mesh.h"

namespace gltape::gl {

class Context;

// In the numbers that Context::call was given.
struct Origin {
  uint64_t call = 0;
  std::optional<uint64_t> compiled_at;  // For a command that ran from a display list.
};

// While a context has an observer, it draws each glBegin and glEnd pair at once and on its own.
class Observer {
 public:
  virtual ~Observer() = default;

  // After every call, and after every command of a display list.
  virtual void AfterCommand(Context& gl, const Origin& origin) = 0;
  // Lets it stand in for a driver that does not light a mesh by the specification. It returns those
  // materials which are not to follow the colour, having put their values into `constants`.
  virtual raster::AttributeSet HoldMaterials(const Context& /*gl*/, const raster::Mesh& /*mesh*/,
                                             raster::Attributes& /*constants*/) {
    return 0;
  }
  // Around each mesh that goes to the device. Clears and pixel rectangles have no mesh: a probe
  // holds their fragments by the time of AfterCommand.
  virtual void BeforeDraw(Context& gl, const raster::Mesh& mesh,
                          const raster::Attributes& constants) = 0;
  virtual void AfterDraw(Context& gl, const raster::Mesh& mesh,
                         const raster::Attributes& constants) = 0;
};

}  // namespace gltape::gl
