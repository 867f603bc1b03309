"""For the tests that make up calls: the reference's constants in each of gl.xml's groups."""
from .constants import own_values
from .table import Table
from .text import BANNER, lines

HEADER = BANNER + """#pragma once

#include "common/calls/enum_names.h"

namespace gltape::testing {{

inline constexpr internal::GroupMember kGroupMembers[] = {{
{members}
}};

}}  // namespace gltape::testing
"""


def emit(table: Table) -> dict[str, str]:
    own, groups = own_values(table), {param.group for call in table.calls for param in call.params}
    members = {(group, constant.value): constant.name for constant in table.registry.constants.values()
               for group in constant.groups if group in groups and constant.value in own}
    return {"tests/group_members.h": HEADER.format(members=lines(
        f'    {{"{group}", {value:#x}, "{name}"}},' for (group, value), name in sorted(members.items())))}
