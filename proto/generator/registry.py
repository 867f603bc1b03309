"""Khronos' gl.xml: the signatures of the GL calls, and the names of their constants."""
import re
import xml.etree.ElementTree as ElementTree
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Declaration:
    """A parameter or a result, as C declares it."""
    name: str
    c_type: str
    group: str = ""  # The set of constants that it takes.
    length: str = ""  # gl.xml's own word on how many values it points to.
    object_class: str = ""  # What it names: "texture", "display list" and so on.

    @property
    def is_pointer(self) -> bool:
        return "*" in self.c_type

    @property
    def is_output(self) -> bool:
        return self.is_pointer and not self.c_type.startswith("const")

    @property
    def element(self) -> str:
        """The scalar's type, or the type pointed to; "pointer" for an array of addresses."""
        if self.c_type.count("*") > 1:
            return "pointer"
        return re.sub(r"const|\*", "", self.c_type).strip()


@dataclass(frozen=True)
class Command:
    name: str
    result: Declaration
    params: tuple[Declaration, ...]
    alias_of: str = ""


@dataclass(frozen=True)
class Constant:
    name: str
    value: int
    groups: tuple[str, ...]


@dataclass(frozen=True)
class Registry:
    commands: dict[str, Command]
    constants: dict[str, Constant]
    # For each desktop GL version or extension, in gl.xml's order, the names that it brings.
    features: dict[str, list[str]]


def _declaration(element: ElementTree.Element) -> Declaration:
    name = element.findtext("name", "")
    before, _, after = "".join(element.itertext()).rpartition(name)
    c_type = before.strip() + (" *" if after.startswith("[") else "")
    group = element.get("group", "")
    object_class = "display list" if group == "List" else element.get("class", "")
    return Declaration(name, c_type, group, element.get("len", ""), object_class)


def _command(element: ElementTree.Element) -> Command:
    result, = map(_declaration, element.findall("proto"))
    aliases = [alias.get("name", "") for alias in element.findall("alias")]
    return Command(result.name, result, tuple(map(_declaration, element.findall("param"))), *aliases)


def _is_desktop(feature: ElementTree.Element) -> bool:
    return "gl" in feature.get("api", feature.get("supported", "")).split("|")


def load(path: Path) -> Registry:
    root = ElementTree.parse(path).getroot()
    commands = map(_command, root.findall("commands/command"))
    constants = (Constant(e.get("name", ""), int(e.get("value", ""), 0),
                          tuple(filter(None, e.get("group", "").split(","))))
                 for e in root.findall("enums/enum") if e.get("api", "gl") == "gl")
    features = {
        feature.get("name", ""): [e.get("name", "") for e in feature.findall("require/*")
                                  if e.tag in ("command", "enum")]
        for feature in root.findall("feature") + root.findall("extensions/extension")
        if _is_desktop(feature)}
    return Registry({c.name: c for c in commands}, {c.name: c for c in constants}, features)
