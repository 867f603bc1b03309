"""The tape's schema: proto/tape.proto.in, with a message for each call of the table."""
from collections.abc import Iterator
from pathlib import Path
from string import Template

from . import fields
from .table import Call, Table
from .text import BANNER, lines, upper_first

# Every number has a fixed width, so that a wrapper writes it with one store.
_TYPES = {"Int8": "sfixed32", "Int16": "sfixed32", "Int32": "sfixed32", "Int64": "sfixed64",
          "Address": "fixed64", "Float": "float", "Double": "double"}

_FIELDS = {
    fields.SCALAR: "optional {type} {name} = {number};",
    fields.ARRAY: "repeated {type} {name} = {number} [packed = true];",
    fields.MEMORY: "optional Memory {name} = {number};"}


def _fields(call: Call) -> Iterator[str]:
    for field in fields.parameters(call) + fields.results(call):
        yield _FIELDS[field.shape].format(
            type=_TYPES.get(field.scalar, "fixed32"), name=field.name, number=field.number)
        if field.shape != fields.SCALAR:
            number = field.number + fields.ADDRESS_FIELD_OFFSET
            yield f"optional fixed64 {field.name}_address = {number};"
    if call.regions:
        yield f"repeated Memory regions = {fields.REGIONS_FIELD};"


def _message(call: Call) -> str:
    return lines([f"message {upper_first(call.name)} {{", *(f"  {f}" for f in _fields(call)), "}"])


def emit(table: Table) -> dict[str, str]:
    template = Template((Path(__file__).parent.parent / "tape.proto.in").read_text())
    return {"proto/tape.proto": BANNER + template.substitute(
        calls=lines(f"    {upper_first(c.name)} {c.name} = {c.number};" for c in table.calls),
        messages=lines(map(_message, table.calls)))}
