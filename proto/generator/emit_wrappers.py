"""The GL functions of libgltape.so. capture/gl/record.h has the two forms that they take."""
from . import beyond, fields
from .meaning import Verb
from .registry import Command, Declaration
from .table import Call, Table
from .text import BANNER, commas, lines, upper_first

FILE = BANNER + """\
#include "capture/gl/client_arrays.h"
#include "capture/gl/features.h"
#include "capture/context/query_scope.h"
#include "capture/gl/memory.h"
#include "capture/gl/record.h"
#include "capture/window/contexts.h"
#include "capture/outputs/snapshots.h"
#include "common/calls/argument_sizes.h"

// A wrapper has its GL name only as a symbol, so its C types need not be those of a GL header.
namespace gltape::capture {{

using enum Transfer;
{wrappers}
}}  // namespace gltape::capture
"""

HEAD = """
[[gnu::visibility("default")]] {result} Wrap_{name}({params}) asm("{name}");
{result} Wrap_{name}({params}) {{
  static constinit std::atomic<void*> slot = nullptr;
"""

DRIVER = """\
  const auto driver = [&] {{ return Resolved<decltype(Wrap_{name})>("{name}", slot)({names}); }};
  {before}
"""

FIXED = HEAD + DRIVER + """\
  {shortcut}
  RecordFixed<Order::{order}>({arguments});
}}
"""

# With a constant count the encoding folds, as it does for the other calls that come by the million.
_SHORTCUTS = {"glMaterialfv": """if (MaterialCount(face, pname, params) == 4) {{
    return RecordFixed<Order::kOwnThread>(driver, {call_id}, face, pname, wire::Array{{params, 4}});
  }}"""}

ANSWERED = HEAD + DRIVER + """\
  Recording call({started});
  if (call.nested()) return driver();
  {steps}
}}
"""

OTHER = HEAD + """\
  {before}
  return RecordOther<{result}, /*kDraws=*/{draws}>({arguments});
}}
"""

# These lie beyond the table, but show the program our limits and extensions.
_WRITTEN_BY_HAND = {"glGetStringi", "glGetInteger64v"}

# What the recorder does for particular families of calls, besides recording them.
_BEFORE = {
    "Begin": "BeforeBegin();",
    "ReadPixels": "BeforeReadPixels(x, y, width, height, format, type);",
    "GetTexImage": "BeforeGetTexImage(target, level, format, type);",
    "GetCompressedTexImage": "BeforeGetCompressedTexImage(target, level);",
    "ClientActiveTexture": "NoteClientTexture(texture);",
    "DrawBuffer": "BeforeDrawBuffer(buf);",
    "NewList": "BeforeNewList(mode);",
    "Viewport": "BeforeViewport(x, y, width, height);"}

_AFTER_DRIVER = {
    "GetError": "result = ShownError(result);",
    "GetTexLevelParameter": "if (accepted && IsOversizedProxy(target, level)) *params = 0;",
    "GetString": "result = ShownString(name, result);",
    "Get": "if (accepted) ShowState(pname, data);"}

# Where the driver may not have looked at as many values as the table says.
_COUNTS = {
    "Material": "MaterialCount(face, pname, params)",
    "GetQueryObject": "IfReadable(params, 1)"}


def _uses_framebuffer(call: Call) -> bool:
    """Between glBegin and glEnd the driver cannot be asked about it, so glBegin stands for glEnd."""
    meaning = call.meaning
    if meaning.verb is Verb.READS_BACK:
        return meaning.object_class == "framebuffer"
    return (meaning.verb is Verb.BEGINS_PRIMITIVE or "framebuffer" in meaning.inputs
            or meaning.draws and meaning.verb is not Verb.ENDS_PRIMITIVE)


def _changes_arrays(call: Call) -> bool:
    verb = call.meaning.verb
    return (verb, call.meaning.object_class) == (Verb.DELETES, "buffer") or verb in (
        Verb.POINTS_TO_ARRAY, Verb.ENABLES_ARRAY, Verb.DISABLES_ARRAY, Verb.POPS_CLIENT_ATTRIBUTES)


def _before(call: Call) -> str:
    return " ".join(filter(None, (
        "BeforeDraw();" if _uses_framebuffer(call) else "",
        "BeforeCallList();" if call.meaning.verb is Verb.CALLS_LISTS else "",
        "BeforeSwitch(cap);" if call.meaning.verb in (Verb.ENABLES, Verb.DISABLES) else "",
        "ArraysChanged();" if _changes_arrays(call) else "",
        _BEFORE.get(call.family))))


def _count(call: Call, field: fields.Field) -> str:
    """Of the values, for a call that the driver accepted."""
    return call.rule.count if call.rule else _COUNTS.get(call.family, call.sizes[field.name])


def _is_kept_if_refused(call: Call) -> bool:
    """The values themselves may be what the driver refused, and the replay must then refuse them too."""
    return not call.rule and call.meaning.verb in (Verb.SETS, Verb.CONFIGURES, Verb.DRAWS_PRIMITIVES)


def _field(field: fields.Field, count: str) -> str:
    if field.shape == fields.SCALAR:
        return field.name
    return f"wire::{field.shape}{{{field.name}, static_cast<size_t>({count})}}"


def _checked_field(call: Call, field: fields.Field) -> str:
    if field.shape == fields.SCALAR:
        return field.name
    if call.rule and call.rule.memory:
        return f"accepted ? {call.rule.memory} : {_field(field, '0')}"
    count = _count(call, field)
    refused = f"IfReadable({field.name}, {count})" if _is_kept_if_refused(call) else "0"
    return _field(field, f"accepted ? std::max<int64_t>({count}, 0) : {refused}")


def _result(field: fields.Field) -> str:
    if field.shape == fields.SCALAR:
        return "wire::Result{result}"
    return "wire::Result{Text(result)}"


def _steps(call: Call) -> list[str]:
    recorded = [_checked_field(call, field) for field in fields.parameters(call)]
    recorded += map(_result, fields.results(call))
    if call.regions:
        recorded.append(f"accepted ? {call.regions.found} : wire::Regions()")
    has_memory = any("accepted" in field for field in recorded)
    # The driver cannot be asked between glBegin and glEnd.
    asks = has_memory and "begin" not in call.flags
    verdict = "queries.Accepted()" if asks else "CurrentContext() != nullptr"
    return [step for step in (
        call.regions.prepared if call.regions else "",
        "QueryScope queries;" if asks else "",
        "auto result = driver();" if call.has_result else "driver();",
        f"const bool accepted = {verdict};" if has_memory else "",
        _AFTER_DRIVER.get(call.family),
        f"call.Finish({commas(recorded)});",
        "return result;" if call.has_result else "") if step]


def _is_fixed(call: Call) -> bool:
    pointers = [field for field in fields.parameters(call) if field.shape != fields.SCALAR]
    return not call.has_result and not call.regions and all(
        not field.declaration.is_output and (call.sizes[field.name].isdigit() or "vertex" in call.flags)
        for field in pointers)


def _wrapper(call: Call) -> str:
    call_id = f"CallId::k{upper_first(call.name)}"
    parameters = fields.parameters(call)
    common = {"result": call.result.c_type, "name": call.name, "before": _before(call),
              "params": commas(f"{param.c_type} {param.name}" for param in call.params),
              "names": commas(param.name for param in call.params)}
    if _is_fixed(call):
        own = "vertex" in call.flags and call.meaning.verb is not Verb.BEGINS_PRIMITIVE
        recorded = (_field(f, "" if f.shape == fields.SCALAR else _count(call, f)) for f in parameters)
        shortcut = _SHORTCUTS.get(call.name, "").format(call_id=call_id)
        return FIXED.format(order="kOwnThread" if own else "kAllThreads", shortcut=shortcut,
                            arguments=commas(["driver", call_id, *recorded]), **common)
    draws = "false" if "passive" in call.flags else "true"
    return ANSWERED.format(started=commas([draws, call_id, *(_field(f, "0") for f in parameters)]),
                           steps="\n  ".join(_steps(call)), **common)


def _machine_type(declaration: Declaration) -> str:
    floats = {"GLfloat": "float", "GLclampf": "float", "GLdouble": "double", "GLclampd": "double"}
    return floats.get(declaration.c_type, "uintptr_t")


def _other_wrapper(command: Command, table: Table) -> str:
    names = [f"a{index}" for index in range(len(command.params))]
    recorded = f'"{command.name}"'
    if f"{command.name}(0)" in table.idle_calls:
        recorded = f'static_cast<GLuint>({names[-1]}) == 0 ? "{command.name}(0)" : {recorded}'
    return OTHER.format(
        result=_machine_type(command.result), name=command.name,
        before="ArraysChanged();" if beyond.may_change_arrays(command.name) else "",
        draws="false" if beyond.only_asks(command.name) else "true",
        params=commas(f"{_machine_type(p)} {name}" for p, name in zip(command.params, names)),
        arguments=commas([f'"{command.name}"', recorded, "slot", *names]))


def emit(table: Table) -> dict[str, str]:
    table.check_families(*_BEFORE, *_AFTER_DRIVER, *_COUNTS)
    known = _WRITTEN_BY_HAND | {call.name for call in table.gl_calls}
    # A flush may end a frame, which is the business of capture/window.
    calls = (call for call in table.gl_calls if call.meaning.verb is not Verb.FLUSHES)
    others = (_other_wrapper(command, table) for name, command in table.registry.commands.items()
              if name not in known)
    return {"capture/wrappers.cc": FILE.format(wrappers=lines(map(_wrapper, calls))),
            "capture/other_wrappers.cc": FILE.format(wrappers=lines(others))}
