#include "replay/player/player.h"

#include <deque>

#include "absl/strings/str_cat.h"
#include "common/calls/call_printer.h"
#include "common/calls/meaning.h"

namespace gltape::player {
namespace {

// While the device's threads draw these, we decode the next.
constexpr size_t kPendingFrames = 2;
constexpr size_t kMaxMissingNames = 4096;

bool IsWatched(const Call& call) {
  const Role role = RoleOf(call.id);
  if (BelongsInRun(role)) return false;
  // A frame that the program died in ending still has its picture.
  if (call.unfinished) return role == Role::kSwap || role == Role::kFlush;
  return role == Role::kFlush || !Describe(call.id).Has(CallInfo::kGl) ||
         VerbOf(call.id) == Verb::kReadsBack;
}

}  // namespace

void Gaps::Note(const Call& call, uint64_t number) {
  if (call.unfinished) unfinished = absl::StrCat("call ", number, ", ", NameOf(call));
  if (call.id != CallId::kOtherCall) return;
  const std::string name = NameOf(call);
  if (IsIdleOtherCall(name)) return;
  ++missing[missing.size() < kMaxMissingNames || missing.contains(name) ? name : "other calls"];
}

Player::Player(TapeReader& reader, Backend& backend, Progress progress)
    : reader_(reader), backend_(backend), progress_(std::move(progress)), windows_(backend) {
  gaps_.is_cut = reader.summary().is_cut;
}

absl::Status Player::PlayFrames(const Range& frames, bool with_images, const FrameSink& sink) {
  std::deque<std::pair<uint64_t, std::shared_ptr<const raster::Picture>>> pending;
  absl::Status sunk;
  const auto drain = [&](size_t left) {
    for (; pending.size() > left && sunk.ok(); pending.pop_front()) {
      backend_.Wait(*pending.front().second);
      const bool is_spoilt = status_.ok() && !backend_.PassedLimit().empty();
      sunk = is_spoilt ? status() : sink(pending.front().first, *pending.front().second);
    }
  };
  for (uint64_t frame = 0; sunk.ok() && frames.NextFrom(frame); ++frame) {
    const bool is_wanted = frames.Contains(frame);
    backend_.SetLazy(!is_wanted);
    if (!PlayThroughFrame(frame)) break;
    if (is_wanted) pending.emplace_back(frame, TakePicture(with_images));
    drain(is_wanted ? kPendingFrames : 0);
  }
  drain(0);
  return sunk.ok() ? status() : sunk;
}

bool Player::PlayThroughCall(uint64_t call) { return PlayThrough(call, Range::kNoEnd); }

bool Player::PlayThroughFrame(uint64_t frame) { return PlayThrough(Range::kNoEnd, frame); }

bool Player::PlayThroughOutputsOf(uint64_t frame) {
  if (frame + 1 < reader_.summary().frames) return PlayThroughFrame(frame);
  PlayThroughCall(Range::kNoEnd);
  return status().ok();
}

void Player::End() {
  if (watch_ != nullptr && status().ok()) watch_->AtEnd();
}

bool Player::PlayThrough(uint64_t call, uint64_t frame) {
  while (status_.ok()) {
    const TapeReader::Item step = reader_.Advance();
    if (step == TapeReader::Item::kEnd) {
      End();
      break;
    }
    if (step == TapeReader::Item::kRun) {
      const bool is_before_goal = reader_.call_number() + reader_.run().calls <= call;
      if (is_before_goal && !OfferRun()) break;
    } else if (!Play(reader_.call())) {
      break;
    } else if (reader_.call_number() == call ? RoleOf(reader_.call().id) != Role::kNote
                                             : reader_.ends_frame() && reader_.frame() == frame) {
      return true;
    }
  }
  return false;
}

bool Player::Play(const Call& call, uint64_t number) {
  if (reader_.ends_frame() && progress_) progress_(reader_.frame());
  if (watch_ == nullptr || !IsWatched(call)) return PlayUnwatched(call, number);
  watch_->Before(call);
  if (!PlayUnwatched(call, number)) return false;
  watch_->After(call);
  return true;
}

bool Player::PlayUnwatched(const Call& call, uint64_t number) {
  if (!Describe(call.id).Has(CallInfo::kGl) || call.unfinished) [[unlikely]] {
    return PlayOther(call);
  }
  // With no context, a driver ignores a call too.
  return binding().context == 0 || backend_.Execute(call, number) || Refuse(backend_.PassedLimit());
}

bool Player::OfferRun() {
  return binding().context == 0 || backend_.OfferRun(reader_) || Refuse(backend_.PassedLimit());
}

bool Player::PlayOther(const Call& call) {
  if (call.unfinished || call.id == CallId::kOtherCall) {
    gaps_.Note(call, reader_.call_number());
  } else if (call.id == CallId::kNoteGlyph) {
    if (binding().context != 0 && !backend_.DefineGlyph(call))
      return Refuse(backend_.PassedLimit());
  } else if (const char* limit = windows_.Apply(call)) {
    return Refuse(limit);
  } else if (call.id == CallId::kNoteDrawable && !backend_.PassedLimit().empty()) {
    return Refuse(backend_.PassedLimit());
  }
  return true;
}

std::shared_ptr<const raster::Picture> Player::TakePicture(bool with_image) {
  return backend_.TakePicture(ShownDrawable(), with_image);
}

uint32_t Player::ShownDrawable() const {
  const Call& last = reader_.call();
  const bool is_swap = RoleOf(last.id) == Role::kSwap;
  return windows_.Existing(is_swap ? last.arguments[0].As<uint32_t>() : binding().draw);
}

absl::Status Player::status() const {
  if (!reader_.status().ok()) return reader_.status();
  if (!status_.ok()) return status_;
  const std::string limit = backend_.PassedLimit();  // Drawing lags behind its calls.
  if (limit.empty()) return absl::OkStatus();
  return absl::ResourceExhaustedError(absl::StrCat(reader_.summary().path, ": a draw in frame ",
                                                   reader_.frame(),
                                                   " or before is past a limit: ", limit));
}

Gaps Player::gaps() const {
  Gaps gaps = gaps_;
  backend_.AddMissing(gaps.missing);
  return gaps;
}

bool Player::Refuse(const std::string& limit) {
  status_ = absl::ResourceExhaustedError(
      absl::StrCat(reader_.summary().path, ": call ", reader_.call_number(), " in frame ",
                   reader_.frame(), " is past a limit: ", limit));
  return false;
}

}  // namespace gltape::player
