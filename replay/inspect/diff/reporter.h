// The last pass: what the surveys and their inquiries found, as a report.
#pragma once

#include <list>

#include "replay/inspect/diff/causes.h"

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
  std::array<std::map<size_t, OutputFacts>, 2> output_facts = {};
  // One for tapes that are in step. Otherwise one for each lane that needed a closer look.
  std::list<Examination> examinations = {};
  bool has_compared_calls = true;
};

DiffResult MakeResult(const Record& record, const DiffOptions& options, const Readers& tapes);

}  // namespace gltape::inspect
