"""Small helpers for reading the table and writing source files."""
import itertools
import re
from collections.abc import Iterable

BANNER = "// Generated from gl.xml and proto/calls.txt. Do not edit.\n"


def lines(items: Iterable[str]) -> str:
    return "\n".join(items)


def commas(items: Iterable[str]) -> str:
    return ", ".join(items)


def upper_first(name: str) -> str:
    return name[0].upper() + name[1:]


def camel_case(phrase: str) -> str:
    return phrase.title().replace(" ", "")


def expand(pattern: str) -> list[str]:
    """Expands braces as a shell does."""
    parts = [part.split(",") for part in re.split(r"[{}]", pattern)]
    return ["".join(choice) for choice in itertools.product(*parts)]
