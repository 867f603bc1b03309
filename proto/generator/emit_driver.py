"""A system driver's functions, and how each call of a tape may reach them."""
import re

from .table import ADDRESS_ONLY, SIZED_BY_HAND, Call, Table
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

{counters}

}}  // namespace

const Entry kEntries[kCallIdLimit] = {{
{entries}
}};

}}  // namespace gltape::player::driver
"""

# Each table maps a pattern of call names, without ARB or EXT, to C++. The first match holds.
_ROUTES = {
    r"glReadPixels|glGet(Compressed)?TexImage|glGetPixelMap\w+|glGetPolygonStipple": "Packed",
    r"glGet\w+|glIs\w+|glAreTexturesResident|glCheckFramebufferStatus|glGen[A-Z]\w+|glAccum"
    r"|gl\w+ClientState|glClientActiveTexture|glInterleavedArrays|gl(Unl|L)ockArrays|glMapBuffer": "None",
    r"gl\w+Pointer": "ArrayPointer",
    "gl(Multi)?Draw(Arrays|Elements|RangeElements)|glArrayElement": "ArrayDraw",
    "glTex(Sub)?Image.D|glDrawPixels|glBitmap|glPolygonStipple": "Image",
    r"glPixelMap\w+|glCompressedTex\w+": "Unpacked",
    "glUnmapBuffer|gl(Select|Feedback)Buffer|glPixelStore.|gl(Draw|Read)Buffer": "Special"}

_COUNTS = {
    "glMap1.": "MapPointsCount(target, stride, order)",
    "glMap2.": "MapPointsCount(target, ustride, uorder, vstride, vorder)",
    "glCallLists": "CallListsSize(n, type)",
    r"glPixelMap\w+": "mapsize",
    r"glCompressedTex\w+": "imageSize"}


def _rule(rules: dict[str, str], call: Call, otherwise: str) -> str:
    base = re.sub("(ARB|EXT)$", "", call.name)
    return next((rules[pattern] for pattern in rules if re.fullmatch(pattern, base)), otherwise)


def _counter(call: Call) -> str:
    """The body of a function. A pointer with no known size stops the build."""
    count, = {_rule(_COUNTS, call, size) for size in call.sizes.values()}
    if count in (SIZED_BY_HAND, ADDRESS_ONLY) or any(param.is_output for param in call.params):
        raise KeyError(f"emit_driver.py does not know what {call.name} does with its pointer")
    used = (f"const auto {param.name} = call.arguments[{index}].As<{param.c_type}>(); "
            for index, param in enumerate(call.params) if re.search(rf"\b{param.name}\b", count))
    return f"{''.join(used)}return {count};"


def _symbol(call: Call, table: Table) -> str:
    # Only the EXT forms take names that glGen* has not given, as the tape's own are.
    if re.fullmatch("glBind(Frame|Render)buffer", call.name):
        return call.name + "EXT"
    return table.registry.commands[call.name].alias_of or call.name


def emit(table: Table) -> dict[str, str]:
    counters: dict[str, str] = {}
    entries = ["    {},"] * (max(call.number for call in table.gl_calls) + 1)
    for call in table.gl_calls:
        route = _rule(_ROUTES, call, "Counted" if call.sizes else "Direct")
        if "annotation" in call.flags:
            route = "None"
        is_counted = route in ("Counted", "Unpacked")
        counter = counters.setdefault(_counter(call), f"Count{len(counters)}") if is_counted else "nullptr"
        entries[call.number] = (f'    {{"{_symbol(call, table)}", offsetof(Functions, {call.name}), '
                                f"Route::k{route}, Thunk<decltype(Functions::{call.name})>, {counter}}},")
    return {
        "replay/player/driver/functions.h": HEADER.format(members=lines(
            f"  {call.result.c_type} (*{call.name})({commas(param.c_type for param in call.params)});"
            for call in table.gl_calls)),
        "replay/player/driver/entries.cc": SOURCE.format(entries=lines(entries), counters=lines(
            f"int64_t {name}([[maybe_unused]] const Call& call) {{ {body} }}"
            for body, name in counters.items()))}
