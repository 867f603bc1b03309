"""How a row of the table maps to the parameters of its entry in gltape::gl::api."""
import enum
from dataclasses import dataclass

from .registry import Declaration
from .table import ADDRESS_ONLY, SIZED_BY_RULE, Call


class Passing(enum.Enum):
    """The value is the parameter's C++ type, given the type of its element."""
    SCALAR = "{}"
    ARRAY = "std::span<const {}>"  # An input whose length the arguments give.
    MEMORY = "Memory"  # An input that is untyped, or whose length only the handler knows.
    ADDRESS = "Address"  # A pointer that the call itself does not follow.
    REPLY = "Reply&"  # Any output.


@dataclass(frozen=True)
class Parameter:
    name: str
    passing: Passing
    # The scalar's type, or the type pointed to: "void" for bytes, "Address" for a pointer.
    element: str
    # A C++ expression of the other parameters that counts the elements, where there is one.
    count: str

    @property
    def cpp_type(self) -> str:
        return self.passing.value.format(self.element)


def _passing(param: Declaration, size: str) -> Passing:
    if not param.is_pointer:
        return Passing.SCALAR
    if size == ADDRESS_ONLY:
        return Passing.ADDRESS
    if param.is_output:
        return Passing.REPLY
    return Passing.MEMORY if size == SIZED_BY_RULE or param.element == "void" else Passing.ARRAY


def _parameter(param: Declaration, size: str) -> Parameter:
    element = "Address" if param.element == "pointer" else param.element
    count = "" if size in (SIZED_BY_RULE, ADDRESS_ONLY) else size
    return Parameter(param.name, _passing(param, size), element, count)


def parameters(call: Call) -> list[Parameter]:
    """Those that follow the Context, in the order of the call's own."""
    return [_parameter(param, call.sizes.get(param.name, "")) for param in call.params]


def entry_name(call: Call) -> str:
    """An entry returns what its call does, in the same type."""
    return call.name.removeprefix("gl")
