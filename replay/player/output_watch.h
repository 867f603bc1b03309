// Finds the outputs of a tape while a player feeds it to the reference.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>

#include "common/base/range.h"
#include "replay/player/output.h"
#include "replay/player/player.h"
#include "replay/player/reference.h"

namespace gltape::player {

class OutputWatch final : public Player::Watch {
 public:
  using Sink = std::function<void(Output& output)>;

  struct Options {
    // Only in these frames are read-backs carried out, since each must wait for the drawing.
    Range frames = Range::All();
    bool with_witnesses = false;
  };

  // `sink` is given every output, in order, during the player's Play of its call. It must not play.
  OutputWatch(Player& player, Reference& reference, Options options, Sink sink);
  OutputWatch(const OutputWatch&) = delete;
  ~OutputWatch() override;

  // What made the witnesses so far. Empty if the tape does not say.
  const std::string& driver() const { return driver_; }
  // Whether the recorder ended the program, which would have gone on.
  bool is_stopped() const { return is_stopped_; }

 private:
  // The driver's pictures for a thread's next call.
  struct Notes {
    std::optional<Witness> snapshot, front;
    uint32_t front_drawable = 0;
    std::string packed;
  };

  struct Drawable {
    uint32_t context = 0;  // The last to draw on it.
    std::optional<uint64_t> order;
  };

  void Before(const Call& call) override;
  void After(const Call& call) override;
  void AtEnd() override;

  void TakeNote(const Call& note);
  Witness WitnessOf(const Value& width, const Value& height, const Value& pixels);
  std::optional<Witness> TakeFrontWitness(uint32_t drawable, const Call& call);

  void TellFrame(const Call& call);
  void TellFront(uint32_t drawable, const Call& call);
  void TellReadBack(const Call& call);
  void TellUnshown(uint32_t drawable, CallId id);
  void TellUnshownFramebuffer(uint32_t context, CallId id);
  Output Start(OutputInfo::Kind kind, CallId id) const;
  bool IsWanted() const;
  void Tell(Output& output);

  Player& player_;
  const TapeReader& reader_;
  Reference& reference_;
  const Options options_;
  const Sink sink_;

  std::map<uint32_t, Notes> notes_;  // By thread.
  std::map<uint32_t, Drawable> drawables_;
  std::map<uint32_t, uint32_t> makers_;  // By context.
  std::string driver_;
  uint64_t snapshots_ = 0;
  uint64_t numbered_frame_ = 0;
  uint32_t last_number_ = 0;
  bool has_threads_ = false, is_stopped_ = false;
};

}  // namespace gltape::player
