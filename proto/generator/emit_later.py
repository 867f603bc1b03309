"""The tables behind replay/gl/later.h."""

from .constants import HOLDS_ENUM, later_constants, own_values
from .table import Table
from .text import BANNER, commas, lines

HEADER = BANNER + """#pragma once

#include <cstdint>

namespace gltape::gl {{

// gl.xml's name for the constants that a parameter takes, where they have grown since.
enum class Group : uint8_t {{ {groups} }};

}}  // namespace gltape::gl
"""

SOURCE = BANNER + """#include "replay/gl/later.h"

namespace gltape::gl::internal {{
namespace {{

constexpr LaterConstant kConstants[] = {{
{constants}
}};
constexpr GLenum kEnumParameters[] = {{{parameters}}};

}}  // namespace

std::span<const LaterConstant> LaterConstants() {{ return kConstants; }}
std::span<const GLenum> EnumParameters() {{ return kEnumParameters; }}

}}  // namespace gltape::gl::internal
"""


def emit(table: Table) -> dict[str, str]:
    own = own_values(table)
    rows = (f"    {{{value:#x}, {sum(1 << table.open_groups.index(group) for group in later.groups):#x}, "
            f'{later.initial:#x}, {str(value in own).lower()}, {str(later.is_idle).lower()}, '
            f'"{later.name}"}},'
            for value, later in later_constants(table).items())
    parameters = {constant.value for constant in table.registry.constants.values()
                  if constant.value in own and HOLDS_ENUM.fullmatch(constant.name)}
    return {
        "replay/gl/groups.h": HEADER.format(groups=commas(f"k{group}" for group in table.open_groups)),
        "replay/gl/later_table.cc": SOURCE.format(
            constants=lines(rows), parameters=commas(map(hex, sorted(parameters))))}
