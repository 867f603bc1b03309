// Which driver a tape was recorded on.
#pragma once

#include <cstdint>

#include "common/tape/tape_reader.h"

namespace gltape::inspect {

enum class RecordingDriver : uint8_t {
  kUnknown,  // An old or imported tape that does not say. It may be Mesa's, and is treated so.
  kMesaInSoftware,
  kMesaOnHardware,
  kOther,
};

// From noteDriver, or else from the answers to glGetString. It moves the reader.
RecordingDriver FindRecordingDriver(TapeReader& reader);

}  // namespace gltape::inspect
