// Which parts of a call mean something, and which differ from one run of a program to the next.
#pragma once

#include <functional>
#include <vector>

#include "common/calls/call.h"
#include "common/calls/meaning.h"
#include "replay/inspect/diff/step.h"

namespace gltape::inspect {

// The class of the bound object to which a call gives an image, data or a parameter, if any.
ObjectClass ClassDefinedBy(CallId id);

// `gl` has just executed the call. It may be null for a call that points to no memory.
Fingerprint FingerprintOf(const Call& call, const gl::Context* gl);
uint64_t Digest(Bytes bytes, uint64_t seed = 0);

// Replaces the names of objects in `call`, which may then point into `storage`. The numbers of
// glCallLists are names only while `list_base` is 0.
void RenameObjects(Call& call, uint32_t list_base, std::vector<uint32_t>& storage,
                   const std::function<uint32_t(ObjectClass, uint32_t name)>& rename);

}  // namespace gltape::inspect
