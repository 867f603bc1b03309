#include "capture/gl/record.h"

#include <string_view>

#include "capture/gl/client_arrays.h"
#include "capture/transport/session.h"
#include "capture/window/contexts.h"

namespace gltape::capture {
namespace {

bool MayChangeArrays(std::string_view name) {
  const auto has = [name](std::string_view word) { return name.find(word) != name.npos; };
  return has("Array") || has("Pointer") || has("Client") || has("VertexBuffer");
}

}  // namespace

void Attend(bool draws) {
  if (CurrentContext() == nullptr) return;
  if (stream.segment == nullptr) IntroduceInheritedContext();
  if (draws && !Session::Get().has_tape()) Session::Get().StartTape();
}

Segment* Admit() {
  const InsideCall inside;
  if (inside.nested()) return nullptr;
  Attend(/*draws=*/true);
  return SegmentWithRoom(0);
}

OtherCall::OtherCall(const char* name)
    : name_{name, std::string_view(name).size()},
      recording_(!std::string_view(name).starts_with("glGet"), CallId::kOtherCall, name_) {
  if (MayChangeArrays(name)) ArraysChanged();
}

OtherCall::~OtherCall() {
  if (!recording_.nested()) recording_.Finish(name_);
}

}  // namespace gltape::capture
