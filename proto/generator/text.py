"""What the emitters share for writing source files."""
from collections.abc import Iterable

BANNER = "// Generated from gl.xml and proto/calls.txt. Do not edit.\n"


def lines(items: Iterable[str]) -> str:
    return "\n".join(items)


def commas(items: Iterable[str]) -> str:
    return ", ".join(items)


def upper_first(name: str) -> str:
    return name[0].upper() + name[1:]
