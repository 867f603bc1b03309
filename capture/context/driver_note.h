// The note that says which driver a tape was recorded on.
#pragma once

namespace gltape::capture {

// Appends noteDriver, unless this process's tape has it. It needs a current context.
void IntroduceDriver();

}  // namespace gltape::capture
