// Gives a traced call's values the types that the table of calls has for them.
#pragma once

#include <array>
#include <string>
#include <string_view>

#include "common/calls/call.h"
#include "common/calls/call_info.h"
#include "replay/import/trace_call.h"

namespace gltape::apitrace {

// Null unless the table has a GL call of this name, or one for which it is an alias.
const CallInfo* FindGlCall(std::string_view name);

class ArgumentConverter {
 public:
  // Null if the values do not fit the call. It lasts until the next one, and points into `traced`.
  // Where the table wants only an address and apitrace stored memory instead, the address is
  // kMadeUpAddress and the memory is left for the caller to place.
  Call* Convert(const CallInfo& info, const TraceCall& traced);

  static constexpr uint64_t kMadeUpAddress = uint64_t{1} << 40;

 private:
  Call call_;
  std::array<std::string, kMaxArguments + 1> arrays_;
};

}  // namespace gltape::apitrace
