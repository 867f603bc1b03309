"""How each parameter and result lies on the tape. common/tape/wire.h writes what this describes."""
from dataclasses import dataclass

from .registry import Declaration
from .table import ADDRESS_ONLY, SIZED_BY_RULE, Call

RESULT_FIELD = 14
REGIONS_FIELD = 15
ADDRESS_FIELD_OFFSET = 16

# The names of gltape::Scalar and gltape::Shape, without their k.
_SCALARS = {
    "GLbyte": "Int8", "GLubyte": "Uint8", "GLboolean": "Boolean", "GLchar": "Char",
    "GLshort": "Int16", "GLushort": "Uint16", "GLint": "Int32", "GLsizei": "Int32",
    "GLuint": "Uint32", "GLenum": "Enum", "GLbitfield": "Bitfield",
    "GLintptr": "Int64", "GLsizeiptr": "Int64", "GLuint64": "Int64",
    "pointer": "Address", "void": "Uint8",
    "GLfloat": "Float", "GLclampf": "Float", "GLdouble": "Double", "GLclampd": "Double"}
SCALAR, ARRAY, MEMORY = "Scalar", "Array", "Memory"


@dataclass(frozen=True)
class Field:
    number: int
    name: str
    shape: str
    scalar: str
    declaration: Declaration


def _parameter(call: Call, number: int, param: Declaration) -> Field:
    size = call.sizes.get(param.name)
    shape, scalar = ARRAY, _SCALARS[param.element]
    if size is None:
        shape = SCALAR
    elif size == ADDRESS_ONLY:
        shape, scalar = SCALAR, "Address"
    elif param.element in ("void", "GLchar") or (param.element, size) == ("GLubyte", SIZED_BY_RULE):
        shape = MEMORY
        if call.meaning.is_annotation:
            scalar = "Char"
    return Field(number, param.name, shape, scalar, param)


def parameters(call: Call) -> list[Field]:
    return [_parameter(call, number, param) for number, param in enumerate(call.params, 1)]


def results(call: Call) -> list[Field]:
    """One field, or none."""
    if not call.has_result:
        return []
    shape, scalar = SCALAR, _SCALARS[call.result.element]
    if call.result.is_pointer:
        shape, scalar = (SCALAR, "Address") if call.result.is_output else (MEMORY, "Char")
    return [Field(RESULT_FIELD, "result", shape, scalar, call.result)]
