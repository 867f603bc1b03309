"""The tables behind common/calls/call_info.h and common/calls/enum_names.h."""
from . import beyond, fields
from .constants import FIRST_UNIQUE_VALUE, HOLDS_ENUM
from .meaning import Verb
from .registry import Constant
from .table import Call, Table
from .text import BANNER, camel_case, commas, lines, upper_first

CALLS = BANNER + """#include "common/calls/call_info.h"

namespace gltape {{
namespace {{

using enum ObjectClass;

{parameters}

constexpr CallInfo kCalls[] = {{
{calls}
}};

constexpr std::string_view kIdleNames[] = {{{idle}}};

}}  // namespace

namespace internal {{
const CallInfo* const kCallsById[kCallIdLimit] = {{{by_id}}};
const Role kRolesById[kCallIdLimit] = {{{roles}}};
std::span<const std::string_view> IdleNames() {{ return kIdleNames; }}
}}  // namespace internal

std::span<const CallInfo> AllCalls() {{ return kCalls; }}

}}  // namespace gltape
"""

ENUMS = BANNER + """#include "common/calls/enum_names.h"

namespace gltape::internal {{
namespace {{

constexpr NamedValue kNames[] = {{
{names}
}};

constexpr GroupMember kMembers[] = {{
{members}
}};

}}  // namespace

std::span<const NamedValue> NamedValues() {{ return kNames; }}
std::span<const GroupMember> GroupMembers() {{ return kMembers; }}

}}  // namespace gltape::internal
"""

_ROLES = {Verb.BEGINS_PRIMITIVE: "Begin", Verb.ENDS_PRIMITIVE: "End", Verb.SWAPS: "Swap",
          Verb.FLUSHES: "Flush", Verb.NOTES: "Note"}


def _role(call: Call) -> str:
    return _ROLES.get(call.meaning.verb, "Vertex" if "vertex" in call.flags else "Plain")


def _parameter(field: fields.Field) -> str:
    declared = field.declaration
    is_output = declared.is_output and field.shape != fields.SCALAR
    return (f'{{"{field.name}", "{declared.group}", ParameterKind::k{field.shape}, Scalar::k{field.scalar}, '
            f'k{camel_case(declared.object_class or "no object")}, {str(is_output).lower()}}}')


def _flags(call: Call) -> str:
    has_memory = any(f.shape == fields.MEMORY for f in fields.parameters(call) + fields.results(call))
    derived = {"gl": call.is_gl, "regions": call.regions, "memory": call.regions or has_memory,
               "annotation": call.meaning.is_annotation}
    flags = call.flags & {"list", "copies", "begin"} | {flag for flag, holds in derived.items() if holds}
    return " | ".join(f"CallInfo::k{upper_first(flag)}" for flag in sorted(flags)) or "0"


def _calls(table: Table) -> str:
    arrays: dict[str, str] = {}  # Calls with the same signature share an array.

    def array(items: list[fields.Field], otherwise: str) -> str:
        text = commas(map(_parameter, items))
        return arrays.setdefault(text, f"kParameters{len(arrays)}") if items else otherwise

    rows = [f'    {{CallId::k{upper_first(c.name)}, {_flags(c)}, "{c.name}", '
            f'{array(fields.parameters(c), "{}")}, {array(fields.results(c), "nullptr")}}},'
            for c in table.calls]
    places = {call.number: f"&kCalls[{place}]" for place, call in enumerate(table.calls)}
    roles = {call.number: _role(call) for call in table.calls}
    numbers = range(max(places) + 1)
    return CALLS.format(
        idle=commas(f'"{name}"' for name in beyond.idle_names(table)),
        parameters=lines(f"constexpr Parameter {name}[] = {{{text}}};" for text, name in arrays.items()),
        calls=lines(rows), by_id=commas(places.get(number, "nullptr") for number in numbers),
        roles=commas(f"Role::k{roles.get(number, 'Unknown')}" for number in numbers))


def _desktop_constants(table: Table) -> list[Constant]:
    """The oldest name of a value comes first."""
    names = dict.fromkeys(name for names in table.registry.features.values() for name in names)
    constants = (table.registry.constants.get(name) for name in names)
    return [constant for constant in constants if constant and 0 <= constant.value < 1 << 32]


def _enums(table: Table) -> str:
    groups = {d.group for call in table.calls for d in (call.result, *call.params)}
    names: dict[int, str] = {}
    members: dict[tuple[str, int], str] = {}
    for constant in _desktop_constants(table):
        is_mask = any(group.endswith("Mask") for group in constant.groups)
        if constant.value >= FIRST_UNIQUE_VALUE and not is_mask:
            names.setdefault(constant.value, constant.name)
        for group in groups.intersection(constant.groups):
            members.setdefault((group, constant.value), constant.name)
    return ENUMS.format(
        names=lines(f'    {{{value:#x}, {str(bool(HOLDS_ENUM.fullmatch(name))).lower()}, "{name}"}},'
                    for value, name in sorted(names.items())),
        members=lines(f'    {{"{group}", {value:#x}, "{name}"}},'
                      for (group, value), name in sorted(members.items()) if name != names.get(value)))


def emit(table: Table) -> dict[str, str]:
    return {"common/calls/call_table.cc": _calls(table),
            "common/calls/enum_table.cc": _enums(table)}
