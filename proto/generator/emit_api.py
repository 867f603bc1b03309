"""The entries of the reference OpenGL: each converts its arguments and enters its handler."""
import re

from .entries import Parameter, Passing, entry_name, parameters
from .meaning import Verb
from .table import Call, Table
from .text import BANNER, commas, lines

PARTS = 3  # Source files, which compile side by side.

HEADER = BANNER + """#pragma once

#include <span>

#include "replay/gl/arguments.h"
#include "replay/gl/reply.h"

namespace gltape::gl::api {{

{declarations}

}}  // namespace gltape::gl::api
"""

SOURCE = BANNER + """#include "replay/gl/api.h"

#include "proto/counts.h"
#include "replay/gl/command.h"
#include "replay/gl/handlers.h"
#include "replay/gl/later.h"

namespace gltape::gl::api {{
{definitions}
}}  // namespace gltape::gl::api
"""

DEFINITION = """
{signature} {{
{screen}{guards}  return Enter<gl::{handler}, {flags}>({arguments});
}}
"""

GUARD = '  if (!Trim({name}, {count})) return RefuseShortArray<{result}>(gl, "{call}");\n'

SCREEN = """\
  const Screen screen(gl, {flags}, [&] {{
    ReportLater(gl, {{"{call}", {flags}, {idle}, {value}}}, {{{constants}}});
  }});
"""

FLAGS = {"list": "kListed", "copies": "kCopies", "begin": "kInBegin", "vertex": "kVertexOnly"}


def _signature(call: Call) -> str:
    # A handler may have no use for an argument, as with the counts of EXT_vertex_array.
    declared = (f"[[maybe_unused]] {p.cpp_type} {p.name}" for p in parameters(call))
    return f"{call.result.c_type} {entry_name(call)}({commas(['Context& gl', *declared])})"


def _spread(param: Parameter) -> list[str]:
    if param.passing is Passing.ARRAY and param.count.isdigit():
        return [f"{param.name}[{i}]" for i in range(int(param.count))]
    return [param.name]


def _arguments(call: Call, pattern: str) -> str:
    params = parameters(call)
    named = re.findall(r"\w+", pattern.partition("...")[0])
    rest = commas(value for p in params if p.name not in named for value in _spread(p))
    types = (f"kTypeOf<{p.element}>" for p in params if p.passing is not Passing.SCALAR)
    return commas(filter(None, ["gl", pattern.replace("...", rest).replace("$type", next(types, ""))]))


def _flags(call: Call) -> str:
    return " | ".join(FLAGS[flag] for flag in FLAGS if flag in call.flags) or "0"


def _screen(call: Call, table: Table) -> str:
    """What looks for later constants among the arguments. A query's matter only if it reads pixels."""
    is_pointer = call.meaning.verb is Verb.POINTS_TO_ARRAY
    groups = {p.name: "ArraySize" if is_pointer and p.name == "size" else p.group for p in call.params}
    constants = [f"{{Group::k{group}, static_cast<GLenum>({name})}}"
                 for name, group in groups.items() if group in table.open_groups]
    if not constants or call.meaning.verb is Verb.ASKS:
        return ""
    unbinds = [f"{p.name} == 0" for p in call.params if p.object_class and call.meaning.verb is Verb.BINDS]
    return SCREEN.format(
        call=call.name, flags=_flags(call), constants=commas(constants),
        idle=next(iter(unbinds), str("idle" in call.flags).lower()),
        value=next((f"FirstOf({name})" for name in groups if name in ("param", "params")), "std::nullopt"))


def _definition(call: Call, table: Table) -> str:
    handler, _, pattern = call.handler.removesuffix(")").partition("(")
    return DEFINITION.format(
        signature=_signature(call),
        guards="".join(GUARD.format(name=p.name, count=p.count, result=call.result.c_type, call=call.name)
                       for p in parameters(call) if p.passing is Passing.ARRAY),
        handler=handler,
        screen=_screen(call, table),
        flags=_flags(call),
        arguments=_arguments(call, pattern))


def emit(table: Table) -> dict[str, str]:
    calls = table.gl_calls
    files = {"replay/gl/api.h": HEADER.format(declarations=lines(f"{_signature(c)};" for c in calls))}
    for part in range(PARTS):
        share = calls[len(calls) * part // PARTS:len(calls) * (part + 1) // PARTS]
        files[f"replay/gl/api_{part}.cc"] = SOURCE.format(
            definitions="".join(_definition(call, table) for call in share))
    return files
