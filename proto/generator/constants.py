"""Which of gl.xml's constants are later than the table's OpenGL, and where a driver may take them."""

import re
from dataclasses import dataclass, field

from .table import Table

# Below this, a value means nothing without its group: 0 is GL_POINTS, GL_ZERO and GL_NO_ERROR.
FIRST_UNIQUE_VALUE = 0x100

# gl.xml does not say which pnames have a constant for their value.
HOLDS_ENUM = re.compile(
    r"GL_(?!RGBA_MODE|INDEX_MODE)(.*_(MODE|FILTER|WRAP_[STR]|FUNC|FACE|HINT|TYPE|FORMAT|COLOR_CONTROL"
    r"|COORD(INATE)?_(SRC|SOURCE|ORIGIN)|MATERIAL_PARAMETER)|(SRC|SOURCE|OPERAND)\d_.*|COMBINE_.*"
    r"|(DRAW|READ)_BUFFER|SHADE_MODEL|BLEND_(SRC|DST|EQUATION).*|STENCIL_.*(FAIL|PASS)"
    r"|(CLIENT_)?ACTIVE_TEXTURE|BUFFER_(USAGE|ACCESS))")

# These groups say only that a constant can be asked for, not where it can be set.
_QUERY_GROUP = re.compile(r"Get\w+|InternalFormatPName")


@dataclass
class Later:
    name: str
    groups: set[str] = field(default_factory=set)  # The open ones in which it may stand.
    is_idle: bool = False
    initial: int = 0


def own_values(table: Table) -> set[int]:
    """Of the constants that the table's version and extensions bring."""
    registry = table.registry
    last = "GL_VERSION_" + table.version.replace(".", "_")
    versions = [name for name in registry.features if name.startswith("GL_VERSION_") and name <= last]
    names = [name for feature in versions + table.extensions for name in registry.features.get(feature, [])]
    return {registry.constants[name].value for name in names + table.constants if name in registry.constants}


def _by_value(table: Table) -> dict[int, list[str]]:
    """The names of each value: those of the desktop first, and of them the oldest."""
    registry = table.registry
    desktop = [name for names in registry.features.values() for name in names if name in registry.constants]
    found: dict[int, list[str]] = {}
    for name in dict.fromkeys(desktop + list(registry.constants)):
        if 0 <= registry.constants[name].value < 1 << 32 and not re.search("_BITS?(_[A-Z]+)?$", name):
            found.setdefault(registry.constants[name].value, []).append(name)
    return found


def later_constants(table: Table) -> dict[int, Later]:
    """By value. It has the table's own constants too, where they are idle or have a later use."""
    constants, own, open_groups = table.registry.constants, own_values(table), set(table.open_groups)
    found: dict[int, Later] = {}
    for value, names in _by_value(table).items():
        groups = {group for name in names for group in constants[name].groups
                  if not _QUERY_GROUP.fullmatch(group)}
        if value < FIRST_UNIQUE_VALUE:
            continue
        if names[0].startswith("GL_PROXY_"):
            found[value] = Later(names[0], set() if value in own else {"TextureTarget"}, True)
        elif value not in own:
            found[value] = Later(names[0], groups & open_groups if groups else open_groups - {"ArraySize"})

    def row(name: str) -> Later:
        return found.setdefault(constants[name].value, Later(name))

    for group, names in table.later.items():
        for name in names:
            row(name).groups.add(group)
    for name, initial in table.initial.items():
        row(name).initial = constants[initial].value
    for name in table.idle_constants:
        row(name).is_idle = True
    return dict(sorted(found.items()))
