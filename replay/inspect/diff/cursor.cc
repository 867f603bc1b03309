#include "replay/inspect/diff/cursor.h"

namespace gltape::inspect {

Position PositionOf(const TapeReader& reader, TapeReader::Item step) {
  const bool is_note = step == TapeReader::Item::kCall && RoleOf(reader.call().id) == Role::kNote;
  return PositionOf(reader.call_number(), is_note);
}

const Call* Cursor::Find(Position position) {
  if (call_ != nullptr && position_ == position) return call_;
  if (call_ == nullptr || position_ > position) reader_.Rewind();
  reader_.SkipToward(0, CallAt(position));
  return Next(position);
}

void Cursor::ForEach(Stretch stretch, const std::function<void(const Call&, Position)>& visit) {
  if (stretch.empty()) return;
  for (Find(stretch.begin); call_ != nullptr && position_ < stretch.end; Next(0)) {
    visit(*call_, position_);
  }
}

const Call* Cursor::Next(Position least) {
  for (;;) {
    const TapeReader::Item step = reader_.Advance();
    if (step == TapeReader::Item::kEnd) return call_ = nullptr;
    position_ = PositionOf(reader_, step);
    if (step == TapeReader::Item::kCall && position_ >= least) return call_ = &reader_.call();
    if (step == TapeReader::Item::kRun &&
        reader_.call_number() + reader_.run().calls <= CallAt(least)) {
      reader_.SkipRun();
    }
  }
}

}  // namespace gltape::inspect
