"""What a call does: the verb and the clauses of its line. The head of calls.txt explains the words."""
import enum
import re
from dataclasses import dataclass, replace

from .errors import TableError
from .registry import Command, Registry
from .text import expand


class Verb(enum.Enum):
    """As gltape::Verb. The value is a pattern of the words in the table."""
    ASKS = "asks"
    READS_BACK = "reads back (?P<object>framebuffer|texture)"
    SETS = "sets (?P<parameters>parameters of )?(?P<state>.+?)( per (?P<per>.+))?"
    POINTS_TO_ARRAY = r"points to (?P<state>\w+)( per (?P<per>.+))?"
    ENABLES = "enables"
    DISABLES = "disables"
    ENABLES_ARRAY = "enables array"
    DISABLES_ARRAY = "disables array"
    LOADS_MATRIX = "loads matrix"
    MULTIPLIES_MATRIX = "multiplies matrix"
    PUSHES_MATRIX = "pushes matrix"
    POPS_MATRIX = "pops matrix"
    PUSHES_ATTRIBUTES = "pushes attributes"
    POPS_ATTRIBUTES = "pops attributes"
    PUSHES_CLIENT_ATTRIBUTES = "pushes client attributes"
    POPS_CLIENT_ATTRIBUTES = "pops client attributes"
    MOVES_RASTER_POSITION = "moves raster position"
    BEGINS_PRIMITIVE = "begins primitive"
    ADDS_VERTEX = "adds vertex"
    ENDS_PRIMITIVE = "ends primitive"
    DRAWS_PRIMITIVES = "draws primitives"
    DRAWS_PIXELS = "draws pixels"
    DRAWS_BITMAP = "draws bitmap"
    CLEARS = "clears"
    ACCUMULATES = "accumulates"
    BLITS = "blits"
    FLUSHES = "flushes"
    MAKES = r"makes (?P<object>\w+)"
    DELETES = r"deletes (?P<object>\w+)"
    BINDS = r"binds (?!context)(?P<object>\w+)"
    FILLS = r"fills (?P<object>\w+)"
    PATCHES = r"patches (?P<object>\w+)"
    CONFIGURES = r"configures (?P<object>\w+)"
    MAPS = "maps (?P<object>buffer)"
    UNMAPS = "unmaps (?P<object>buffer)"
    ATTACHES = "attaches to (?P<object>framebuffer)"
    DERIVES_MIPMAPS = "derives mipmaps"
    OPENS_LIST = "opens (?P<object>list)"
    CLOSES_LIST = "closes (?P<object>list)"
    CALLS_LISTS = "calls (?P<object>list)s"
    MARKS_RECORDS = "marks records"
    COUNTS_SAMPLES = "counts samples"
    ADVISES = "advises"
    ANNOTATES = "annotates"
    OPENS_GROUP = "opens group"
    CLOSES_GROUP = "closes group"
    CREATES_CONTEXT = "creates context"
    DESTROYS_CONTEXT = "destroys context"
    BINDS_CONTEXT = "binds context"
    SWAPS = "swaps"
    WAITS = "waits"
    NOTES = "notes"
    STANDS_IN = "stands in"


# The table's word for each of gl.xml's classes.
_OBJECTS = {"list": "display list", "texture": "texture", "buffer": "buffer", "query": "query",
            "framebuffer": "framebuffer", "renderbuffer": "renderbuffer"}
_INPUTS = frozenset({"active unit", "client unit", "draw binding", "read binding", "list base", "modelview",
                     "arrays", "pixel modes", "framebuffer", "color material", "tracked color"})
_DRAWING = frozenset({Verb.ENDS_PRIMITIVE, Verb.DRAWS_PRIMITIVES, Verb.DRAWS_PIXELS, Verb.DRAWS_BITMAP,
                      Verb.CLEARS, Verb.ACCUMULATES, Verb.BLITS, Verb.CALLS_LISTS})


@dataclass(frozen=True)
class Meaning:
    """As gltape::Meaning, with constants and arguments by their names."""
    verb: Verb
    object_class: str = ""
    state: tuple[str, ...] = ()
    state_argument: str = ""
    sets_parameters: bool = False
    per: tuple[str, ...] = ()
    saved_by: str = ""  # A constant, or "nothing".
    inputs: frozenset[str] = frozenset()
    pname_inputs: frozenset[str] = frozenset()
    pnames: tuple[str, ...] = ()
    answers: str = "closely"

    @property
    def draws(self) -> bool:
        return self.verb in _DRAWING

    @property
    def is_annotation(self) -> bool:
        return self.verb in (Verb.ANNOTATES, Verb.OPENS_GROUP, Verb.CLOSES_GROUP)


def constants(words: list[str], registry: Registry) -> list[str]:
    """The table leaves out their GL_."""
    names = [f"GL_{name}" for word in words for name in expand(word)]
    for name in names:
        if name not in registry.constants:
            raise TableError(f"gl.xml has no {name}")
    return names


def _argument(name: str, command: Command) -> str:
    if name not in (param.name for param in command.params):
        raise TableError(f"{command.name} has no argument `{name}`")
    return name


def _verb(words: str, command: Command, registry: Registry) -> Meaning:
    for verb in Verb:
        if match := re.fullmatch(verb.value, words):
            break
    else:
        raise TableError(f"`{words}` is no verb: see the head of this file")
    parts = match.groupdict("")
    kind, state = parts.get("object", ""), parts.get("state", "")
    if kind and kind not in _OBJECTS:
        raise TableError(f"`{kind}` is no kind of object")
    return Meaning(
        verb, _OBJECTS.get(kind, ""),
        state=() if state.islower() else tuple(constants(state.split(), registry)),
        state_argument=_argument(state, command) if state.islower() else "",
        sets_parameters=bool(parts.get("parameters")),
        per=tuple(_argument(name, command) for name in parts.get("per", "").split()))


def _with_clause(meaning: Meaning, clause: str, command: Command, registry: Registry) -> Meaning:
    if match := re.fullmatch("answers (exactly|roughly|freely)", clause):
        return replace(meaning, answers=match[1])
    if match := re.fullmatch(r"saved by (\w+)", clause):
        group = match[1] if match[1] == "nothing" else constants([match[1]], registry)[0]
        return replace(meaning, saved_by=group)
    match = re.fullmatch("reads (.+?)(?: if pname is (.+))?", clause)
    if not match:
        raise TableError(f"`{clause}` is no clause: see the head of this file")
    inputs = frozenset(match[1].split(", "))
    if inputs - _INPUTS:
        raise TableError(f"`{min(inputs - _INPUTS)}` is no input: see the head of this file")
    if match[2] is None:
        return replace(meaning, inputs=meaning.inputs | inputs)
    _argument("pname", command)
    return replace(meaning, pname_inputs=inputs, pnames=tuple(constants(match[2].split(), registry)))


def parse_meaning(text: str, command: Command, registry: Registry) -> Meaning:
    verb, *clauses = text.split("; ")
    meaning = _verb(verb, command, registry)
    for clause in clauses:
        meaning = _with_clause(meaning, clause, command, registry)
    return meaning
