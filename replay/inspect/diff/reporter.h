// The last pass: what the survey and the inquiry found, as a report.
#pragma once

#include "replay/inspect/diff/inquiry.h"

namespace gltape::inspect {

report::Diff MakeReport(const Survey& survey, const Findings& findings, const DiffOptions& options,
                        const Readers& tapes);

}  // namespace gltape::inspect
