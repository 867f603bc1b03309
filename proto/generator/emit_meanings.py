"""The table behind common/calls/meaning.h."""
from .meaning import Verb
from .table import Call, Table
from .text import BANNER, camel_case, commas, lines, upper_first

SOURCE = BANNER + """#include "common/calls/meaning.h"

namespace gltape::internal {{
namespace {{

{arrays}

}}  // namespace

constexpr Meaning kMeaningsById[kCallIdLimit] = {{
{meanings}
}};

}}  // namespace gltape::internal
"""


def _inputs(names: frozenset[str]) -> str:
    return " | ".join(f"Meaning::k{camel_case(name)}" for name in sorted(names))


def _saved_by(group: str, table: Table) -> str:
    if group in ("", "nothing"):
        return "Meaning::Groups{}" if group else ""
    side = "client" if group.startswith("GL_CLIENT_") else "server"
    return f"Meaning::Groups{{.{side} = {table.registry.constants[group].value:#x}}}"


def _members(call: Call, table: Table, arrays: dict[str, str]) -> dict[str, str]:
    """In the order of the struct's. One that keeps its default is empty."""
    def array(c_type: str, values: list[int]) -> str:
        text = f"constexpr {c_type} {{}}[] = {{{{{commas(map(hex, values))}}}}};"
        return arrays.setdefault(text, f"kValues{len(arrays)}") if values else ""

    def constants(names: tuple[str, ...]) -> str:
        return array("uint32_t", [table.registry.constants[name].value for name in names])

    def flag(is_set: bool) -> str:
        return "true" if is_set else ""

    meaning, place = call.meaning, [param.name for param in call.params].index
    names_objects = any(param.object_class and not param.is_output for param in call.params)
    return {
        "verb": f"Verb::k{camel_case(meaning.verb.name.replace('_', ' '))}",
        "object": meaning.object_class and f"ObjectClass::k{camel_case(meaning.object_class)}",
        "family": f"Family::k{call.family}",
        "plain_spelling": f"CallId::k{upper_first(call.plain_spelling)}",
        "draws": flag(meaning.draws),
        "names_objects": flag(names_objects or meaning.verb is Verb.CALLS_LISTS),
        "packs": flag(call.packs),
        "answers": f"Agreement::k{camel_case(meaning.answers)}",
        "inputs": _inputs(meaning.inputs),
        "pname_inputs": _inputs(meaning.pname_inputs),
        "pnames": constants(meaning.pnames),
        "state": constants(meaning.state),
        "state_argument": meaning.state_argument and str(place(meaning.state_argument)),
        "sets_parameters": flag(meaning.sets_parameters),
        "per": array("uint8_t", [place(name) for name in meaning.per]),
        "saved_by": _saved_by(meaning.saved_by, table)}


def emit(table: Table) -> dict[str, str]:
    arrays: dict[str, str] = {}
    rows = ["    {},"] * (max(call.number for call in table.calls) + 1)
    for call in table.calls:
        members = (f".{name} = {value}" for name, value in _members(call, table, arrays).items() if value)
        rows[call.number] = f"    {{{commas(members)}}},  // {call.name}"
    return {"common/calls/meaning_table.cc": SOURCE.format(
        arrays=lines(text.format(name) for text, name in arrays.items()), meanings=lines(rows))}
