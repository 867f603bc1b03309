// Feeds a tape to a back end.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "common/range.h"
#include "common/tape_reader.h"
#include "replay/player/backend.h"
#include "replay/player/window_system.h"

namespace gltape::player {

// Why what was played may not be all that the program did.
struct Gaps {
  // Counts the call if it is unfinished, or beyond the table of calls and not a mere query.
  void Note(const Call& call, uint64_t number);

  bool is_cut = false;
  Missing missing;
  std::optional<std::string> unfinished;  // The call in which the program died, with its number.
};

// Is told the number of each frame that has been played.
using Progress = std::function<void(uint64_t frame)>;

class Player {
 public:
  using FrameSink = std::function<absl::Status(uint64_t frame, const raster::Picture& picture)>;

  // The reader is at the start of its tape.
  Player(TapeReader& reader, Backend& backend, Progress progress = nullptr);

  // Plays up to the last of `frames`, and gives each of them to `sink`, in order.
  absl::Status PlayFrames(const Range& frames, bool with_images, const FrameSink& sink);
  // These stop after the call, or after the call that ends the frame. False if the tape ends or
  // fails first.
  bool PlayThroughCall(uint64_t call);
  bool PlayThroughFrame(uint64_t frame);
  // Plays one call or note, such as the reader's. False if that passes a limit.
  bool Play(const Call& call);
  // The same for the run at which the reader stands. Its calls may still come one by one.
  bool OfferRun();

  // Of the frame that the last call ended.
  std::shared_ptr<const raster::Picture> TakePicture(bool with_image);
  uint32_t ShownDrawable() const;  // 0 if it has none.

  absl::Status status() const;
  Gaps gaps() const;
  const Binding& binding() const { return windows_.current(); }

 private:
  bool PlayThrough(uint64_t call, uint64_t frame);
  bool PlayOther(const Call& call);
  bool Refuse(const std::string& limit);

  TapeReader& reader_;
  Backend& backend_;
  Progress progress_;
  WindowSystem windows_;
  Gaps gaps_;
  absl::Status status_;
};

}  // namespace gltape::player
