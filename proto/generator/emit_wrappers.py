"""The GL functions of libgltape.so. capture/gl/record.h has the two forms that they take."""
import re

from . import fields
from .registry import Command, Declaration
from .table import SIZED_BY_HAND, Call, Table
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
COLOR_SHORTCUT = """if (MaterialCount(face, pname, params) == 4) {{
    return RecordFixed<Order::kOwnThread>(driver, {call_id}, face, pname, wire::Array{{params, 4}});
  }}"""

ANSWERED = HEAD + DRIVER + """\
  Recording call({started});
  if (call.nested()) return driver();
  {steps}
}}
"""

OTHER = HEAD + """\
  return RecordOther<{result}>({arguments});
}}
"""

# Each table maps a pattern of call names, without ARB or EXT, to C++.
_BY_HAND = {"glFlush", "glFinish", "glGetStringi", "glGetInteger64v"}
_STARTS_NO_TAPE = r"glGet(String|Error|(Boolean|Integer|Float|Double)v)|glDelete(Textures|Buffers)"

_BEFORE = {
    "glBegin": "BeforeDraw(); BeforeBegin();",
    "glCallLists?": "BeforeDraw(); BeforeCallList();",
    "glEnable|glDisable": "BeforeSwitch(cap);",
    r"glClear|glAccum|glRect\w+|glEvalMesh.|glBitmap|glBlitFramebuffer|glCopy\w+"
    r"|gl(Multi)?Draw(Arrays|Elements|RangeElements|Pixels)": "BeforeDraw();",
    "glReadPixels": "BeforeDraw(); BeforeReadPixels(x, y, width, height, format, type);",
    "glGetTexImage": "BeforeGetTexImage(target, level, format, type);",
    "glGetCompressedTexImage": "BeforeGetCompressedTexImage(target, level);",
    "glClientActiveTexture": "NoteClientTexture(texture);",
    r"gl\w+Pointer|gl\w+ClientState|glInterleavedArrays|glPopClientAttrib|glDeleteBuffers":
        "ArraysChanged();",
    "glDrawBuffer": "BeforeDrawBuffer(buf);",
    "glNewList": "BeforeNewList(mode);",
    "glViewport": "BeforeViewport(x, y, width, height);"}

_BEFORE_DRIVER = {
    "glUnmapBuffer": "const wire::Regions written = MappedBuffer(target);",
    "glRenderMode": "RenderModeRecords records;"}

_AFTER_DRIVER = {
    "glGetError": "result = ShownError(result);",
    "glGetTexLevelParameter.v": "if (accepted && IsOversizedProxy(target, level)) *params = 0;",
    "glGetString": "result = ShownString(name, result);",
    "glGet(Boolean|Integer|Float|Double)v": "if (accepted) ShowState(pname, data);"}

# A count of values, for a call that the driver accepted.
_COUNTS = {
    "glMaterial.v": "MaterialCount(face, pname, params)",
    "glMap1.": "IfReadable(points, MapPointsCount(target, stride, order))",
    "glMap2.": "IfReadable(points, MapPointsCount(target, ustride, uorder, vstride, vorder))",
    "glGetMap.v": "MapAnswerCount(target, query)",
    "glCallLists": "CallListsSize(n, type)",
    r"glPixelMap\w+": "PixelValues(kUnpack, values, mapsize)",
    r"glGetPixelMap\w+": "PixelMapCount(map, values)",
    "glGetCompressedTexImage": "CompressedTexImageSize(target, level, img)",
    r"glGetQueryObject\w+": "IfReadable(params, 1)",
    "glGet(Boolean|Integer|Float|Double)v": "StateCount(pname)"}

_MEMORY = {
    "glPolygonStipple": "Image(kUnpack, 0, {32, 32, 1, GL_COLOR_INDEX, GL_BITMAP}, mask)",
    "glGetPolygonStipple": "Image(kPack, 0, {32, 32, 1, GL_COLOR_INDEX, GL_BITMAP}, mask)",
    "glBitmap": "Image(kUnpack, 0, {width, height, 1, GL_COLOR_INDEX, GL_BITMAP}, bitmap)",
    "glDrawPixels": "Image(kUnpack, 0, {width, height, 1, format, type}, pixels)",
    "glReadPixels": "Image(kPack, 0, {width, height, 1, format, type}, pixels)",
    "glTex(Sub)?Image1D": "Image(kUnpack, target, {width, 1, 1, format, type}, pixels)",
    "glTex(Sub)?Image2D": "Image(kUnpack, target, {width, height, 1, format, type}, pixels)",
    "glTex(Sub)?Image3D": "Image(kUnpack, target, {width, height, depth, format, type}, pixels)",
    r"gl(PushDebugGroup|DebugMessageInsert|Object(Ptr)?Label)(KHR|AMD)?":
        "Annotation($text, length, length < 0)",
    r"glLabelObject|gl\w+Marker": "Annotation($text, length, length == 0)",
    "glStringMarkerGREMEDY": "Annotation($text, len, len == 0)",
    r"glCompressedTex\w+": "CompressedImage(target, imageSize, data)",
    "glGetTexImage": "TexImageAnswer(target, level, format, type, pixels)"}

_REGIONS = {
    "glArrayElement": "ElementRegions(i)",
    "glDrawArrays": "RangeRegions(&first, &count, 1)",
    "glMultiDrawArrays": "RangeRegions(first, count, drawcount)",
    "glDraw(Range)?Elements": "IndexedRegions(&count, type, &indices, 1)",
    "glMultiDrawElements": "IndexedRegions(count, type, indices, drawcount)",
    "glUnmapBuffer": "written",
    "glRenderMode": "records.Written(result)"}

# The values themselves may be what the driver refused, and the replay must then refuse them too.
_KEPT_IF_REFUSED = r"gl(Light|LightModel|Fog|PointParameter|Tex(Gen|Env|Parameter)).v|glMultiDraw\w+"


def _matches(pattern: str, call: Call) -> bool:
    return re.fullmatch(f"({pattern})(ARB|EXT|SGIS)?", call.name) is not None


def _look_up(table: dict[str, str], call: Call) -> str:
    return next((code for pattern, code in table.items() if _matches(pattern, call)), "")


def _count(call: Call, field: fields.Field) -> str:
    count = _look_up(_COUNTS, call) or call.sizes[field.name]
    if count == SIZED_BY_HAND:
        raise KeyError(f"emit_wrappers.py has no size for `{field.name}` of {call.name}")
    return count


def _field(field: fields.Field, count: str) -> str:
    if field.shape == fields.SCALAR:
        return field.name
    return f"wire::{field.shape}{{{field.name}, static_cast<size_t>({count})}}"


def _checked_field(call: Call, field: fields.Field) -> str:
    if field.shape == fields.SCALAR:
        return field.name
    if memory := _look_up(_MEMORY, call):
        return f"accepted ? {memory.replace('$text', field.name)} : {_field(field, '0')}"
    count = _count(call, field)
    refused = f"IfReadable({field.name}, {count})" if _matches(_KEPT_IF_REFUSED, call) else "0"
    return _field(field, f"accepted ? std::max<int64_t>({count}, 0) : {refused}")


def _result(field: fields.Field) -> str:
    if field.shape == fields.SCALAR:
        return "wire::Result{result}"
    return "wire::Result{Text(result)}"


def _steps(call: Call) -> list[str]:
    recorded = [_checked_field(call, field) for field in fields.parameters(call)]
    recorded += map(_result, fields.results(call))
    if "regions" in call.flags:
        recorded.append(f"accepted ? {_look_up(_REGIONS, call)} : wire::Regions()")
    has_memory = any("accepted" in field for field in recorded)
    # The driver cannot be asked between glBegin and glEnd.
    asks = has_memory and "begin" not in call.flags
    verdict = "queries.Accepted()" if asks else "CurrentContext() != nullptr"
    return [step for step in (
        _look_up(_BEFORE_DRIVER, call),
        "QueryScope queries;" if asks else "",
        "auto result = driver();" if call.has_result else "driver();",
        f"const bool accepted = {verdict};" if has_memory else "",
        _look_up(_AFTER_DRIVER, call),
        f"call.Finish({commas(recorded)});",
        "return result;" if call.has_result else "") if step]


def _is_fixed(call: Call) -> bool:
    pointers = [field for field in fields.parameters(call) if field.shape != fields.SCALAR]
    return not call.has_result and "regions" not in call.flags and all(
        not field.declaration.is_output and (call.sizes[field.name].isdigit() or "vertex" in call.flags)
        for field in pointers)


def _wrapper(call: Call) -> str:
    call_id = f"CallId::k{upper_first(call.name)}"
    parameters = fields.parameters(call)
    common = {"result": call.result.c_type, "name": call.name, "before": _look_up(_BEFORE, call),
              "params": commas(f"{param.c_type} {param.name}" for param in call.params),
              "names": commas(param.name for param in call.params)}
    if _is_fixed(call):
        own = "vertex" in call.flags and call.name != "glBegin"
        recorded = (_field(f, "" if f.shape == fields.SCALAR else _count(call, f)) for f in parameters)
        shortcut = COLOR_SHORTCUT.format(call_id=call_id) if call.name == "glMaterialfv" else ""
        return FIXED.format(order="kOwnThread" if own else "kAllThreads", shortcut=shortcut,
                            arguments=commas(["driver", call_id, *recorded]), **common)
    draws = "false" if _matches(_STARTS_NO_TAPE, call) else "true"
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
        params=commas(f"{_machine_type(p)} {name}" for p, name in zip(command.params, names)),
        arguments=commas([f'"{command.name}"', recorded, "slot", *names]))


def emit(table: Table) -> dict[str, str]:
    known = _BY_HAND | {call.name for call in table.gl_calls}
    calls = (call for call in table.gl_calls if call.name not in _BY_HAND)
    others = (_other_wrapper(command, table) for name, command in table.registry.commands.items()
              if name not in known)
    return {"capture/wrappers.cc": FILE.format(wrappers=lines(map(_wrapper, calls))),
            "capture/other_wrappers.cc": FILE.format(wrappers=lines(others))}
