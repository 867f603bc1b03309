// The constants of the tape's format, which docs/format.md describes.
#pragma once

#include <cstddef>
#include <cstdint>

namespace gltape {

// Raised when an older gltape would misread a tape. New calls do not raise it.
inline constexpr uint32_t kFormatVersion = 2;

// Limits, well above real use. A reader refuses a tape that goes past them.
inline constexpr size_t kMaxCallSize = size_t{1} << 30;
inline constexpr size_t kMaxRunSize = size_t{16} << 20;
inline constexpr size_t kMaxChunkSize = kMaxCallSize + 4 * kMaxRunSize;
inline constexpr size_t kMaxChunks = size_t{1} << 22;
inline constexpr size_t kMaxChunkDefinitions = size_t{1} << 20;
inline constexpr size_t kMaxRegions = size_t{1} << 20;  // Of one call.

namespace wire {

// Field numbers, as in tape.proto. wire.h has those that the interposer needs.
inline constexpr uint32_t kTapeHeader = 1;
inline constexpr uint32_t kHeaderVersion = 1, kHeaderWriter = 2, kHeaderProgram = 3;
inline constexpr uint32_t kHeaderKeptFrames = 4, kHeaderWholeFrames = 5, kHeaderKeepsOutputs = 6;
inline constexpr uint32_t kHeaderLevel = 7, kHeaderRefusesNewer = 8;
inline constexpr uint32_t kCallUnfinished = 1, kCallPayload = 2, kCallRun = 3, kCallRepeat = 4;
inline constexpr uint32_t kDefinitionId = 1, kPayloadData = 2;
inline constexpr uint32_t kFirstCallId = 16;

}  // namespace wire
}  // namespace gltape
