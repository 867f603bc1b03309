// Calls an entry of the reference OpenGL with the arguments of a tape's call. The entry's own
// signature says how each of them converts.
#pragma once

#include <string_view>
#include <type_traits>
#include <utility>

#include "common/base/text.h"
#include "common/calls/call.h"
#include "replay/gl/arguments.h"
#include "replay/player/answer.h"

namespace gltape::player {

using Invoker = void (*)(gl::Context& gl, const Call& call, Answer& answer);

// By CallId. Null for what is no GL call.
extern const Invoker kInvokers[kCallIdLimit];

namespace internal {

template <typename T>
T Convert(const Call& call, const Value& value, Answer& answer) {
  if constexpr (std::is_same_v<T, gl::Reply&>) {
    return answer.Open(call);
  } else if constexpr (std::is_same_v<T, gl::Memory>) {
    return gl::Memory::Recorded(value.bits, value.memory);
  } else if constexpr (std::is_arithmetic_v<T>) {
    return value.As<T>();
  } else {
    return value.AsArray<typename T::value_type>();
  }
}

inline Value ResultValue(int64_t number) { return {static_cast<uint64_t>(number), {}}; }
inline Value ResultValue(void* pointer) { return {reinterpret_cast<uint64_t>(pointer), {}}; }
inline Value ResultValue(const GLubyte* text) {
  return {0, text != nullptr ? AsBytes(reinterpret_cast<const char*>(text)) : Bytes()};
}

template <auto kEntry, typename Result, typename... Params, size_t... kIndex>
void Apply(Result (* /*entry*/)(gl::Context&, Params...),
           std::index_sequence<kIndex...> /*indexes*/, gl::Context& gl,
           [[maybe_unused]] const Call& call, [[maybe_unused]] Answer& answer) {
  if constexpr (std::is_void_v<Result>) {
    kEntry(gl, Convert<Params>(call, call.arguments[kIndex], answer)...);
  } else {
    answer.result =
        ResultValue(kEntry(gl, Convert<Params>(call, call.arguments[kIndex], answer)...));
  }
}

template <typename Result, typename... Params>
std::index_sequence_for<Params...> IndexesOf(Result (*entry)(gl::Context&, Params...));

}  // namespace internal

template <auto kEntry>
void Invoke(gl::Context& gl, const Call& call, Answer& answer) {
  internal::Apply<kEntry>(kEntry, decltype(internal::IndexesOf(kEntry))(), gl, call, answer);
}

}  // namespace gltape::player
