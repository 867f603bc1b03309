"""Reads calls.txt, whose head describes its syntax, and joins it with gl.xml."""
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

from .errors import TableError
from .meaning import Meaning, constants, parse_meaning
from .registry import Command, Declaration, Registry
from .sizes import Regions, Rule, find_regions, find_rule
from .text import expand, upper_first

FLAGS = frozenset({"list", "copies", "begin", "vertex", "idle", "passive"})
SIZED_BY_RULE = "*"
ADDRESS_ONLY = "@"

_ROW = re.compile(r"(?P<number>\d+) (?P<names>[^\s:]+)(?: \((?P<signature>[^)]*)\))?(?P<words>[^:]*?)"
                  r"(?:: (?P<meaning>.+?))?(?: -> (?P<handler>.+))?")
_SIZE = re.compile(r"(\w+)\[([^]]+)\]")
_VENDOR_SUFFIX = re.compile("(ARB|EXT|KHR|SGIS)$")


@dataclass(frozen=True)
class Call:
    number: int
    name: str
    section: str
    result: Declaration
    params: tuple[Declaration, ...]
    flags: frozenset[str]
    # For each pointer parameter: SIZED_BY_RULE, ADDRESS_ONLY, or a C++ expression of the
    # arguments that counts its values (its bytes, for void).
    sizes: dict[str, str]
    rule: Rule | None  # For the pointer that is SIZED_BY_RULE, unless this is a note.
    regions: Regions | None
    meaning: Meaning
    handler: str
    plain_spelling: str  # The call that this is an alias of, or its own name.
    is_gl: bool  # False for window-system calls and notes.

    @property
    def has_result(self) -> bool:
        return self.result.c_type != "void"

    @property
    def family(self) -> str:
        return self.handler.partition("(")[0] or upper_first(self.name)

    @property
    def packs(self) -> bool:
        """Whether its answer goes to the pixel pack buffer, if one is bound."""
        return bool(self.rule and self.rule.in_pixel_buffer) and any(p.is_output for p in self.params)


@dataclass
class Table:
    registry: Registry
    version: str = ""
    extensions: list[str] = field(default_factory=list)
    counts: dict[str, dict[str, int]] = field(default_factory=dict)
    calls: list[Call] = field(default_factory=list)
    # From the lines that start with `limit`, `constant`, `open`, `later`, `initial` and `idle`.
    limits: dict[str, int] = field(default_factory=dict)
    constants: list[str] = field(default_factory=list)
    open_groups: list[str] = field(default_factory=list)
    later: dict[str, list[str]] = field(default_factory=dict)
    initial: dict[str, str] = field(default_factory=dict)
    idle_constants: list[str] = field(default_factory=list)
    idle_calls: list[str] = field(default_factory=list)

    @property
    def gl_calls(self) -> list[Call]:
        return [call for call in self.calls if call.is_gl]

    def check_families(self, *families: str) -> None:
        """For an emitter that has code of its own for particular calls."""
        if unknown := set(families) - {call.family for call in self.calls}:
            raise TableError(f"calls.txt has no handler {min(unknown)}")


def _own_command(name: str, signature: str) -> Command:
    params = tuple(Declaration(param, c_type.strip())
                   for c_type, param in re.findall(r"([^,]*[ *])(\w+)(?:, |$)", signature))
    return Command(name, Declaration(name, "void"), params)


def _gl_command(name: str, registry: Registry) -> Command:
    """An extension's name for a core call takes the core signature, so that one row serves both."""
    if name not in registry.commands:
        raise TableError(f"gl.xml has no {name}")
    return registry.commands.get(registry.commands[name].alias_of, registry.commands[name])


def _size(param: Declaration, command: Command, given: dict[str, str]) -> str:
    if param.name in given:
        return re.sub(r"\b([A-Z]\w*)\(", r"counts::\1(", given[param.name])
    if param.length.isdigit() or param.length in (other.name for other in command.params):
        return param.length
    raise TableError(f"{command.name} needs a size for `{param.name}`")


def _call(row: re.Match[str], number: int, name: str, section: str, registry: Registry) -> Call:
    given = dict(_SIZE.findall(row["words"]))
    flags = frozenset(_SIZE.sub("", row["words"]).split())
    if flags - FLAGS:
        raise TableError(f"unknown flag {min(flags - FLAGS)}")
    if row["meaning"] is None:
        raise TableError(f"{name} has no meaning: say after a colon what it does")
    is_gl = row["signature"] is None
    command = _gl_command(name, registry) if is_gl else _own_command(name, row["signature"])
    regions = find_regions(given.get("regions", ""))
    if "regions" in given and not regions:
        raise TableError(f"`{given['regions']}` is no rule for regions")
    has_target = any(param.name == "target" for param in command.params)
    pointers = [param for param in command.params if param.is_pointer]
    rule = None
    for param in pointers:
        if found := find_rule(given.get(param.name, ""), param.name, param.is_output, has_target):
            rule, given[param.name] = found, SIZED_BY_RULE
        elif is_gl and given.get(param.name) == SIZED_BY_RULE:
            raise TableError(f"{name} needs a size for `{param.name}`")
    return Call(
        number, name, section, command.result, command.params, flags,
        {param.name: _size(param, command, given) for param in pointers}, rule, regions,
        parse_meaning(row["meaning"], command, registry),
        row["handler"] or (row["names"].partition("{")[0][2:] + "(...)" if is_gl else ""),
        name if is_gl else expand(row["names"])[0], is_gl)


def _calls(line: str, section: str, registry: Registry) -> list[Call]:
    row = _ROW.fullmatch(line)
    if not row:
        raise TableError("not a row of the table")
    return [_call(row, number, name, section, registry)
            for number, name in enumerate(expand(row["names"]), int(row["number"]))]


def _with_aliases(calls: list[Call]) -> list[Call]:
    arities = {call.name: len(call.params) for call in calls}
    stems = (_VENDOR_SUFFIX.sub("", call.name) for call in calls)
    return [replace(call, plain_spelling=stem) if call.is_gl and arities.get(stem) == len(call.params)
            else call for call, stem in zip(calls, stems)]


def _add_line(table: Table, line: str, section: str) -> None:
    keyword, *words = line.split()
    if keyword == "version":
        table.version, = words
    elif keyword == "extension":
        table.extensions += [f"GL_{words[0]}_{name}" for name in words[1:]]
    elif keyword == "count":
        counts = table.counts.setdefault(words[0], {})
        counts.update({f"GL_{name}": int(words[1]) for name in words[2:]})
    elif keyword == "limit":
        table.limits[constants(words[:1], table.registry)[0]] = int(words[1])
    elif keyword == "constant":
        table.constants += constants(words, table.registry)
    elif keyword == "open":
        table.open_groups += words
    elif keyword == "later":
        table.later.setdefault(words[0], []).extend(constants(words[1:], table.registry))
    elif keyword == "initial":
        value, *names = constants(words, table.registry)
        table.initial.update(dict.fromkeys(names, value))
    elif keyword == "idle" and words[0].startswith("gl"):
        table.idle_calls += [name for word in words for name in expand(word)]
    elif keyword == "idle":
        table.idle_constants += constants(words, table.registry)
    else:
        for call in _calls(line, section, table.registry):
            for other in table.calls:
                if other.number == call.number or other.name == call.name:
                    raise TableError(f"{call.name} = {call.number} clashes with "
                                     f"{other.name} = {other.number}")
            table.calls.append(call)


def _joined_lines(path: Path) -> Iterator[tuple[int, str]]:
    """Each with the number of the line on which it starts."""
    number = 1
    for line in re.split(r"\n(?! )", path.read_text()):
        yield number, re.sub(r"\n +", " ", line)
        number += 1 + line.count("\n")


def load(path: Path, registry: Registry) -> Table:
    table, section = Table(registry), ""
    for number, line in _joined_lines(path):
        if line.startswith("## "):
            section = line[3:]
        elif line and not line.startswith("#"):
            try:
                _add_line(table, line, section)
            except TableError as error:
                raise TableError(f"{path}:{number}: {error}") from None
    table.calls = _with_aliases(table.calls)
    return table
