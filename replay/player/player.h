// Feeds a tape to a back end.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "common/base/range.h"
#include "common/tape/tape_reader.h"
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

  // Is shown the calls at which a picture may leave OpenGL, and all that are not OpenGL's.
  class Watch {
   public:
    virtual ~Watch() = default;
    virtual void Before(const Call& call) = 0;
    virtual void After(const Call& call) = 0;
    virtual void AtEnd() = 0;
  };

  // The reader is at the start of its tape.
  Player(TapeReader& reader, Backend& backend, Progress progress = nullptr);

  // Plays up to the last of `frames`, and gives each of them to `sink`, in order.
  absl::Status PlayFrames(const Range& frames, bool with_images, const FrameSink& sink);
  // These stop after the call, or after the call that ends the frame. False if the tape ends or
  // fails first.
  bool PlayThroughCall(uint64_t call);
  bool PlayThroughFrame(uint64_t frame);
  // The same, but past the last frame to the end of the tape, if that is where `frame` ends.
  bool PlayThroughOutputsOf(uint64_t frame);
  // Plays one call or note, such as the reader's. False if that passes a limit. An observer of the
  // reference is given `number` for it.
  bool Play(const Call& call) { return Play(call, reader_.call_number()); }
  bool Play(const Call& call, uint64_t number);
  // For whoever reads the tape itself: says that it has ended.
  void End();
  // The same for the run at which the reader stands. Its calls may still come one by one.
  bool OfferRun();

  // Of the frame that the last call ended.
  std::shared_ptr<const raster::Picture> TakePicture(bool with_image);
  uint32_t ShownDrawable() const;  // 0 if it has none.

  absl::Status status() const;
  Gaps gaps() const;
  const Binding& binding() const { return windows_.current(); }
  uint32_t thread() const { return windows_.thread(); }
  const TapeReader& reader() const { return reader_; }
  void SetWatch(Watch* watch) { watch_ = watch; }

 private:
  bool PlayThrough(uint64_t call, uint64_t frame);
  bool PlayUnwatched(const Call& call, uint64_t number);
  bool PlayOther(const Call& call);
  bool Refuse(const std::string& limit);

  TapeReader& reader_;
  Backend& backend_;
  Progress progress_;
  Watch* watch_ = nullptr;
  WindowSystem windows_;
  Gaps gaps_;
  absl::Status status_;
};

}  // namespace gltape::player
