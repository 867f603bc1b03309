// Writes a tape of calls that OpenGL accepts, by trying each on the reference first. It makes up
// arguments from the table's description of the parameters, so it can make any call.
#pragma once

#include <algorithm>
#include <bit>
#include <cstring>
#include <map>
#include <random>

#include "common/calls/meaning.h"
#include "common/tape/call_codec.h"
#include "replay/gl/context.h"
#include "replay/player/reference.h"
#include "replay/player/window_system.h"
#include "tests/common/tape_builder.h"
#include "tests/group_members.h"

namespace gltape::testing {

class Rehearsal {
 public:
  static constexpr uint32_t kNames = 8;  // No object has a greater one.
  static constexpr int kSide = 8;

  explicit Rehearsal(uint32_t seed) : random_(seed) {
    Try(kGlXCreateContext, 1, 0);
    Try(kNoteDrawable, 1, kSide, kSide, 8, 8, 8, 8, 0, 24, 8, 16, 0, 1);
    Try(kGlXMakeCurrent, 1, 1, 1);
  }

  static player::ReferenceOptions OnOneThread() {
    player::ReferenceOptions options;
    options.device.threads = 1;
    return options;
  }

  template <typename... Arguments>
  bool Try(CallId id, const Arguments&... arguments) {
    const std::string bytes = Encoded(id, arguments...);
    wire::Entry entry;
    wire::ParseEntry(AsBytes(bytes), entry);
    return TryCall(*decoder_.Decode(entry));
  }

  // Null if no arguments were found that OpenGL accepts.
  const Call* Improvise(CallId id) {
    constexpr int kTries = 3000;
    const CallInfo& info = Describe(id);
    call_ = {};
    call_.id = id;
    if (info.result != nullptr && info.result->object != ObjectClass::kNoObject) {
      call_.result.bits = kNames - 1;
    }
    if (FamilyOf(id) == Family::kUnmapBuffer) call_.regions = {&written_, 1};
    for (int i = 0; i < (info.parameters.empty() ? 1 : kTries); ++i) {
      for (size_t k = 0; k < info.parameters.size(); ++k) {
        call_.arguments[k] = AnyValue(info.parameters[k], arrays_[k]);
      }
      written_ = {0, Noise(4)};
      if (TryCall(call_)) return &call_;
    }
    return nullptr;
  }

  void EndFrame() {
    Try(kGlXSwapBuffers, 1);
    ++frames_;
  }

  template <typename T>
  T OneOf(std::initializer_list<T> values) {
    return values.begin()[random_() % values.size()];
  }
  Bytes Noise(size_t size) {
    return std::as_bytes(std::span(noise_)).subspan(random_() % 64, size);
  }

  uint64_t frames() const { return frames_; }
  player::Reference& reference() { return reference_; }
  std::string Finish() { return tape_.Finish(); }

 private:
  bool TryCall(const Call& call) {
    if (Describe(call.id).Has(CallInfo::kGl)) {
      const gl::Context& gl = *reference_.current();
      const uint64_t refusals = gl.error_count + gl.later_count;
      reference_.Execute(call, 0);
      if (gl.error_count + gl.later_count != refusals) return false;
    } else {
      windows_.Apply(call);
    }
    tape_.writer().Append(call);
    return true;
  }

  // With the group "", all of them. A proxy target would store nothing.
  static const std::vector<uint32_t>& ConstantsOf(std::string_view group) {
    static auto groups = [] {
      std::map<std::string_view, std::vector<uint32_t>> all;
      for (const auto& [its_group, value, name] : kGroupMembers) {
        if (std::string_view(name).starts_with("GL_PROXY_")) continue;
        all[its_group].push_back(value);
        all[""].push_back(value);
      }
      return all;
    }();
    return groups[group];
  }

  uint64_t AnyInteger(std::string_view name) {
    if (name == "level" || name == "border" || name.ends_with("offset")) return 0;
    if (name == "width" || name == "height" || name == "depth" || name == "count") return 4;
    if (name == "n" || name == "drawcount") return 2;  // The length of arrays of names.
    if (name == "imageSize" || name.ends_with("stride")) return OneOf({8, 16});
    return OneOf({0, 1, 2, 3, 4});
  }

  uint64_t AnyScalar(const Parameter& parameter) {
    if (parameter.object != ObjectClass::kNoObject) {
      return parameter.is_output ? kNames - random_() % 2 : 1 + random_() % (kNames - 2);
    }
    const double fraction = static_cast<double>(1 + random_() % 15) / 16;
    const bool is_setting = parameter.name == "param";  // What it may be depends on a pname.
    const double real = is_setting
                            ? OneOf<double>({fraction, 1, 2, GL_DECAL, GL_NEAREST, GL_SPHERE_MAP})
                            : fraction;
    if (parameter.scalar == Scalar::kFloat)
      return std::bit_cast<uint32_t>(static_cast<float>(real));
    if (parameter.scalar == Scalar::kDouble) return std::bit_cast<uint64_t>(real);
    if (is_setting) return static_cast<uint64_t>(real);
    if (parameter.scalar == Scalar::kBoolean) return random_() % 2;
    if (parameter.scalar == Scalar::kAddress) return OneOf({0, 16});  // In a buffer.
    if (parameter.group == "ListNameType") return GL_UNSIGNED_BYTE;   // As in kListNames.
    const std::vector<uint32_t>& own = ConstantsOf(parameter.group);
    const bool has_group = !parameter.group.empty() && !own.empty();
    if (!has_group && parameter.scalar != Scalar::kEnum) return AnyInteger(parameter.name);
    const std::vector<uint32_t>& constants = has_group ? own : ConstantsOf("");
    return constants[random_() % constants.size()];
  }

  Value AnyValue(const Parameter& parameter, std::vector<uint64_t>& storage) {
    if (parameter.kind == ParameterKind::kScalar) return {AnyScalar(parameter), {}};
    if (parameter.name == "lists") return {0, std::as_bytes(std::span(kListNames)).first(2)};
    if (parameter.kind == ParameterKind::kMemory) return {0, Noise(kMostBytes)};
    const size_t size = SizeOf(parameter.scalar);
    const size_t count = parameter.object != ObjectClass::kNoObject ? 2
                         : parameter.name == "points"               ? 128
                                                                    : 16;
    storage.resize(count);
    for (size_t i = 0; i < count; ++i) {
      const uint64_t bits = AnyScalar(parameter);
      std::memcpy(reinterpret_cast<std::byte*>(storage.data()) + i * size, &bits, size);
    }
    return {0, std::as_bytes(std::span(storage)).first(count * size)};
  }

  static constexpr size_t kMostBytes = 2048;
  static constexpr uint8_t kListNames[] = {1, 2};

  std::minstd_rand random_;
  const std::vector<uint16_t> noise_ = [this] {
    std::vector<uint16_t> noise(kMostBytes);
    std::ranges::generate(noise, std::ref(random_));
    return noise;
  }();
  TapeBuilder tape_;
  player::Reference reference_{OnOneThread()};
  player::WindowSystem windows_{reference_};
  CallDecoder decoder_;
  Call call_;
  Region written_;
  std::array<std::vector<uint64_t>, kMaxArguments> arrays_;
  uint64_t frames_ = 0;
};

}  // namespace gltape::testing
