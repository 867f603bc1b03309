"""The table behind replay/import/call_names.h: every name that a call of the table goes by."""
from .table import Table
from .text import BANNER, lines, upper_first

FILE = BANNER + """#include "replay/import/call_names.h"

namespace gltape::apitrace {{

std::span<const CallName> CallNames() {{
  static constexpr CallName kNames[] = {{
{names}
  }};
  return kNames;
}}

}}  // namespace gltape::apitrace
"""


def emit(table: Table) -> dict[str, str]:
    own = {call.name: call.name for call in table.gl_calls}
    aliases = {name: command.alias_of for name, command in table.registry.commands.items()
               if command.alias_of in own}
    rows = (f'      {{"{name}", CallId::k{upper_first(call)}}},'
            for name, call in sorted((aliases | own).items()))
    return {"replay/import/call_names.cc": FILE.format(names=lines(rows))}
