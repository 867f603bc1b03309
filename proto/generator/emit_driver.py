"""A system driver's functions, and how each call of a tape may reach them."""
import re

from .errors import TableError
from .meaning import Verb
from .table import ADDRESS_ONLY, Call, Table
from .text import BANNER, commas, lines

HEADER = BANNER + """#pragma once

#include <GL/gl.h>
#include <GL/glext.h>

namespace gltape::player::driver {{

struct Functions {{
{members}
}};

}}  // namespace gltape::player::driver
"""

SOURCE = BANNER + """#include <cstddef>

#include "common/calls/argument_sizes.h"
#include "proto/counts.h"
#include "replay/player/driver/entry.h"

namespace gltape::player::driver {{
namespace {{

{measures}

}}  // namespace

const Entry kEntries[kCallIdLimit] = {{
{entries}
}};

}}  // namespace gltape::player::driver
"""

# Caller::AdmitSpecial has code for each of these families.
_SPECIAL = {"UnmapBuffer", "SelectBuffer", "FeedbackBuffer", "PixelStore", "DrawBuffer", "ReadBuffer"}

# The reference that runs beside the driver keeps names, mappings and the state of the arrays. The
# driver's pbuffers have no accumulation buffer, so we keep that too.
_KEPT_VERBS = {Verb.ASKS, Verb.MAKES, Verb.MAPS, Verb.ENABLES_ARRAY, Verb.DISABLES_ARRAY, Verb.ACCUMULATES}
_KEPT_FAMILIES = {"ClientActiveTexture", "InterleavedArrays", "LockArrays", "UnlockArrays"}


def _route(call: Call) -> str:
    """The name of a driver::Route."""
    meaning = call.meaning
    if call.family in _SPECIAL:
        return "Special"
    if call.packs:
        return "Packed"
    if meaning.verb in _KEPT_VERBS or meaning.is_annotation or call.family in _KEPT_FAMILIES:
        return "None"
    if meaning.verb is Verb.POINTS_TO_ARRAY:
        return "ArrayPointer"
    if "arrays" in meaning.inputs:
        return "ArrayDraw"
    if call.rule and call.rule.in_pixel_buffer:
        return "Image" if call.rule.image else "Unpacked"
    return "Counted" if call.sizes else "Direct"


def _body(call: Call, value: str) -> str:
    """Of a function that works out an expression of the call's arguments."""
    used = (f"const auto {param.name} = call.arguments[{index}].As<{param.c_type}>(); "
            for index, param in enumerate(call.params) if re.search(rf"\b{param.name}\b", value))
    return f"{''.join(used)}return {value};"


def _count(call: Call) -> str:
    """A pointer with no known size stops the build."""
    count, = {call.rule.read_count} if call.rule else set(call.sizes.values())
    if count in ("", ADDRESS_ONLY) or any(param.is_output for param in call.params):
        raise TableError(f"emit_driver.py does not know what {call.name} does with its pointer")
    return count


def _symbol(call: Call, table: Table) -> str:
    # Only the EXT forms take names that glGen* has not given, as the tape's own are.
    if call.meaning.verb is Verb.BINDS and call.meaning.object_class in ("framebuffer", "renderbuffer"):
        return call.plain_spelling + "EXT"
    return table.registry.commands[call.name].alias_of or call.name


def emit(table: Table) -> dict[str, str]:
    table.check_families(*_SPECIAL, *_KEPT_FAMILIES)
    measures: dict[tuple[str, str], str] = {}  # Calls with the same expression share a function.

    def measure(c_type: str, call: Call, value: str) -> str:
        return measures.setdefault((c_type, _body(call, value)), f"Measure{len(measures)}")

    entries = ["    {},"] * (max(call.number for call in table.gl_calls) + 1)
    for call in table.gl_calls:
        route, count, image = _route(call), "nullptr", "nullptr"
        if route in ("Counted", "Unpacked"):
            count = measure("int64_t", call, _count(call))
        elif route == "Image" and call.rule:
            image = measure("ImageDescription", call, f"{{{call.rule.image}}}")
        entries[call.number] = (
            f'    {{"{_symbol(call, table)}", offsetof(Functions, {call.name}), Route::k{route}, '
            f"Thunk<decltype(Functions::{call.name})>, {count}, {image}}},")
    return {
        "replay/player/driver/functions.h": HEADER.format(members=lines(
            f"  {call.result.c_type} (*{call.name})({commas(param.c_type for param in call.params)});"
            for call in table.gl_calls)),
        "replay/player/driver/entries.cc": SOURCE.format(entries=lines(entries), measures=lines(
            f"{c_type} {name}([[maybe_unused]] const Call& call) {{ {body} }}"
            for (c_type, body), name in measures.items()))}
