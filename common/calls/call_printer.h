// Calls as a programmer writes them. All that comes out is safe to show on a terminal.
#pragma once

#include <string>
#include <string_view>

#include "common/calls/call.h"
#include "common/calls/call_info.h"

namespace gltape {

// Like `glMaterialfv(GL_FRONT, GL_DIFFUSE, {0.8, 0.1, 0, 1})` or `glIsEnabled(GL_FOG) = GL_TRUE`.
// An output parameter shows the answer.
std::string FormatCall(const Call& call);

// One parameter of `call`, or its result, as if it had this value.
std::string FormatValue(const Call& call, const Parameter& parameter, const Value& value);

// The shortest text that reads back as the same number.
std::string FormatNumber(Scalar scalar, uint64_t bits);
double NumberOf(Scalar scalar, uint64_t bits);

// For otherCall, the name of the call that it stands for.
std::string NameOf(const Call& call);

// Whether an otherCall of this name, such as a query or a debug callback, can change no picture.
bool IsIdleOtherCall(std::string_view name);

// The argument called `name`, or null.
const Value* FindArgument(const Call& call, std::string_view name);

}  // namespace gltape
