"""Reads calls.txt, whose head describes its syntax, and joins it with gl.xml."""
import itertools
import re
from dataclasses import dataclass, field
from pathlib import Path

from .registry import Command, Declaration, Registry

FLAGS = frozenset({"list", "copies", "begin", "vertex", "swap", "regions", "idle", "annotation"})
SIZED_BY_HAND = "*"
ADDRESS_ONLY = "@"

_ROW = re.compile(r"(?P<number>\d+) (?P<names>\S+)(?: \((?P<signature>[^)]*)\))?"
                  r"(?P<words>(?: [^-\s]\S*)*)(?: -> (?P<handler>.+))?")
_SIZE = re.compile(r"(\w+)\[(.+)\]")


class TableError(Exception):
    """A mistake in calls.txt."""


@dataclass(frozen=True)
class Call:
    number: int
    name: str
    section: str
    result: Declaration
    params: tuple[Declaration, ...]
    flags: frozenset[str]
    # For each pointer parameter: SIZED_BY_HAND, ADDRESS_ONLY, or a C++ expression of the
    # arguments that counts its values (its bytes, for void).
    sizes: dict[str, str]
    handler: str
    is_gl: bool  # False for window-system calls and notes.

    @property
    def has_result(self) -> bool:
        return self.result.c_type != "void"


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


def _expand(pattern: str) -> list[str]:
    parts = [part.split(",") for part in re.split(r"[{}]", pattern)]
    return ["".join(choice) for choice in itertools.product(*parts)]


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


def _calls(line: str, section: str, registry: Registry) -> list[Call]:
    row = _ROW.fullmatch(line)
    if not row:
        raise TableError("not a row of the table")
    words = row["words"].split()
    given = {size[1]: size[2] for size in map(_SIZE.fullmatch, words) if size}
    flags = frozenset(word for word in words if not _SIZE.fullmatch(word))
    if flags - FLAGS:
        raise TableError(f"unknown flag {min(flags - FLAGS)}")
    is_gl = row["signature"] is None
    handler = row["handler"] or (row["names"].partition("{")[0][2:] + "(...)" if is_gl else "")
    calls = []
    for number, name in enumerate(_expand(row["names"]), int(row["number"])):
        command = _gl_command(name, registry) if is_gl else _own_command(name, row["signature"])
        sizes = {p.name: _size(p, command, given) for p in command.params if p.is_pointer}
        calls.append(Call(number, name, section, command.result, command.params, flags, sizes,
                          handler, is_gl))
    return calls


def _constants(words: list[str], registry: Registry) -> list[str]:
    names = [f"GL_{name}" for word in words for name in _expand(word)]
    for name in names:
        if name not in registry.constants:
            raise TableError(f"gl.xml has no {name}")
    return names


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
        table.limits[_constants(words[:1], table.registry)[0]] = int(words[1])
    elif keyword == "constant":
        table.constants += _constants(words, table.registry)
    elif keyword == "open":
        table.open_groups += words
    elif keyword == "later":
        table.later.setdefault(words[0], []).extend(_constants(words[1:], table.registry))
    elif keyword == "initial":
        value, *names = _constants(words, table.registry)
        table.initial.update(dict.fromkeys(names, value))
    elif keyword == "idle" and words[0].startswith("gl"):
        table.idle_calls += [name for word in words for name in _expand(word)]
    elif keyword == "idle":
        table.idle_constants += _constants(words, table.registry)
    else:
        for call in _calls(line, section, table.registry):
            for other in table.calls:
                if call.number == other.number or call.name == other.name:
                    raise TableError(f"{call.name} = {call.number} clashes with "
                                     f"{other.name} = {other.number}")
            table.calls.append(call)


def load(path: Path, registry: Registry) -> Table:
    table, section = Table(registry), ""
    for number, line in enumerate(path.read_text().splitlines(), 1):
        if line.startswith("## "):
            section = line[3:]
        elif line and not line.startswith("#"):
            try:
                _add_line(table, line, section)
            except TableError as error:
                raise TableError(f"{path}:{number}: {error}") from None
    return table
