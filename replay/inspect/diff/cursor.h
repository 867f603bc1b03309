// Finds calls in a tape by their positions, going forwards.
#pragma once

#include <functional>
#include <memory>

#include "common/tape/tape_reader.h"
#include "replay/inspect/diff/step.h"

namespace gltape::inspect {

// Of the call, note or run at which the reader stands.
Position PositionOf(const TapeReader& reader, TapeReader::Item step);

class Cursor {
 public:
  explicit Cursor(TapeReader& reader) : reader_(reader) {}

  // The first call or note from `position` on. Null if there is none.
  const Call* Find(Position position);
  void ForEach(Stretch stretch, const std::function<void(const Call&, Position)>& visit);

  const TapeReader& reader() const { return reader_; }

 private:
  const Call* Next(Position least);

  TapeReader& reader_;
  const Call* call_ = nullptr;
  Position position_ = 0;
};

}  // namespace gltape::inspect
