#include "capture/gl/record.h"

#include <string_view>

#include "capture/transport/session.h"
#include "capture/window/contexts.h"

namespace gltape::capture {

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

OtherCall::OtherCall(const char* name, bool draws)
    : name_{name, std::string_view(name).size()}, recording_(draws, CallId::kOtherCall, name_) {}

OtherCall::~OtherCall() {
  if (!recording_.nested()) recording_.Finish(name_);
}

}  // namespace gltape::capture
