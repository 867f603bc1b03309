// The last pass: what the surveys and their inquiries found, as a report.
#pragma once

#include <list>

#include "replay/inspect/diff/inquiry.h"

namespace gltape::inspect {

struct Examination {
  Survey survey;
  Findings findings;
};

// All that a diff has learnt.
struct Record {
  OutputLogs logs;
  OutputPairing pairing;
  std::array<player::Gaps, 2> gaps = {};
  std::array<std::map<size_t, Sighting>, 2> sightings = {};
  // One for tapes that are in step. Otherwise one for each lane that needed a closer look.
  std::list<Examination> examinations = {};
  bool has_compared_calls = true;
};

DiffResult MakeResult(const Record& record, const DiffOptions& options, const Readers& tapes);

}  // namespace gltape::inspect
