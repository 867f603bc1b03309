"""The GL entry points that `gltape run` gives a live program: each passes its arguments on."""
from .entries import Parameter, Passing, entry_name, parameters
from .table import Call, Table
from .text import BANNER, commas, lines

SOURCE = BANNER + """#include "proto/counts.h"
#include "replay/gl/api.h"
#include "replay/vendor/entry.h"
#include "replay/vendor/symbols.h"

namespace gltape::vendor {{
namespace {{
{definitions}
}}  // namespace

std::span<const Symbol> GlSymbols() {{
  static const Symbol kSymbols[] = {{
{symbols}
  }};
  return kSymbols;
}}

}}  // namespace gltape::vendor
"""

DEFINITION = """
{result} {name}({parameters}) {{
  return gl::api::{name}({arguments});
}}
"""

SYMBOL = '      {{"{call}", reinterpret_cast<void*>({name})}},'

ARGUMENTS = {
    Passing.SCALAR: "{name}",
    Passing.ARRAY: "Array<{element}>({name}, {count})",
    Passing.MEMORY: "gl::Memory::Live({name})",
    Passing.ADDRESS: "reinterpret_cast<gl::Address>({name})",
    Passing.REPLY: "*Output({name})",
}


def _argument(param: Parameter) -> str:
    element = param.element.replace("Address", "gl::Address")
    return ARGUMENTS[param.passing].format(name=param.name, element=element, count=param.count)


def _definition(call: Call) -> str:
    return DEFINITION.format(
        result=call.result.c_type, name=entry_name(call),
        parameters=commas(f"{param.c_type} {param.name}" for param in call.params),
        arguments=commas(["Entry().gl()", *map(_argument, parameters(call))]))


def emit(table: Table) -> dict[str, str]:
    return {"replay/vendor/gl_symbols.cc": SOURCE.format(
        definitions="".join(map(_definition, table.gl_calls)),
        symbols=lines(SYMBOL.format(call=call.name, name=entry_name(call)) for call in table.gl_calls))}
