"""Header-only facts from the table: call numbers, value counts, and what the reference offers."""
from .constants import own_values
from .table import Table
from .text import BANNER, lines, upper_first

CALL_IDS = BANNER + """#pragma once

#include <cstdint>

namespace gltape {{

// A call's field number on the tape.
enum class CallId : uint16_t {{
{ids}
}};

inline constexpr int kCallIdLimit = {limit};

}}  // namespace gltape
"""

FAMILIES = BANNER + """#pragma once

#include <cstdint>

namespace gltape {{

// The calls that share a handler, such as all forms of glMaterial. A note is a family of its own.
enum class Family : uint16_t {{
{families}
}};

}}  // namespace gltape
"""

COUNTS = BANNER + """#pragma once

// How many values go with a name; 0 for a name that the call does not take.
namespace gltape::counts {{
{functions}
}}  // namespace gltape::counts
"""

COUNT = """
constexpr int {name}(unsigned name) {{
  switch (name) {{
{cases}
    default: return 0;
  }}
}}
"""

FEATURES = BANNER + """#pragma once

// What the reference offers, and so what a program is shown while it is recorded.
namespace gltape::features {{

inline constexpr char kVersion[] = "{version}";
inline constexpr char kExtensions[] = "{extensions}";

}}  // namespace gltape::features
"""


LIMITS = BANNER + """#pragma once

// The most that the reference has of each thing, and so the most that a program is shown.
namespace gltape::limits {{

{constants}

struct Limit {{
  unsigned name;
  int most;
  bool is_later;  // The reference does not know the name.
}};
inline constexpr Limit kAll[] = {{
{rows}
}};

}}  // namespace gltape::limits
"""


def _limits(table: Table) -> str:
    own, constants = own_values(table), table.registry.constants
    names = {limit: "k" + limit.removeprefix("GL_").title().replace("_", "") for limit in table.limits}
    values = {limit: constants[limit].value for limit in table.limits}
    return LIMITS.format(
        constants=lines(f"inline constexpr int {name} = {table.limits[limit]};"
                        for limit, name in names.items()),
        rows=lines(f"    {{{value:#06x}, {names[limit]}, {str(value not in own).lower()}}},"
                   for limit, value in values.items()))


def _count_function(table: Table, name: str) -> str:
    return COUNT.format(name=name, cases=lines(
        f"    case {table.registry.constants[constant].value:#06x}: return {count};  // {constant}"
        for constant, count in table.counts[name].items()))


def emit(table: Table) -> dict[str, str]:
    return {
        "proto/call_id.h": CALL_IDS.format(
            ids=lines(f"  k{upper_first(call.name)} = {call.number}," for call in table.calls),
            limit=max(call.number for call in table.calls) + 1),
        "proto/family.h": FAMILIES.format(
            families=lines(dict.fromkeys(f"  k{call.family}," for call in table.calls))),
        "proto/counts.h": COUNTS.format(
            functions="".join(_count_function(table, name) for name in table.counts)),
        "proto/limits.h": _limits(table),
        "proto/features.h": FEATURES.format(
            version=table.version, extensions=" ".join(table.extensions)),
    }
