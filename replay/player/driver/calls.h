// Passes a tape's calls to a driver, which trusts every pointer that it gets.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "replay/player/driver/entry.h"

namespace gltape::player::driver {

// A call that brings less memory than the driver would read does not reach it. What the driver
// would read is worked out from its own state, and not from the reference's.
class Caller {
 public:
  // It counts in `missing` what it cannot pass on.
  Caller(const Functions& gl, std::map<std::string, uint64_t>& missing)
      : gl_(gl), missing_(missing) {}

  // For all but Route::kArrayDraw.
  void Pass(const Call& call);
  void DefineGlyph(const Call& note);

 private:
  // Each puts in `arguments` what the driver may have, and says whether to call it.
  bool Admit(const Call& call, Arguments& arguments);
  bool AdmitCounted(const Call& call, Arguments& arguments);
  bool AdmitUnpacked(const Call& call, Arguments& arguments);
  bool AdmitImage(const Call& call, Arguments& arguments);
  bool AdmitSpecial(const Call& call, Arguments& arguments);
  bool Lack(const std::string& feature);

  const Functions& gl_;
  std::map<std::string, uint64_t>& missing_;
  // Drivers read a whole vector where a name takes one value, so short arrays are copied here.
  std::array<std::array<double, 16>, 2> padded_{};
  std::vector<GLuint> records_;  // Of selection and feedback, which nobody reads.
};

// Puts each of the pixel store's parameters, for packing and unpacking, to no padding or skipping.
void StoreTightly(const Functions& gl);

}  // namespace gltape::player::driver
