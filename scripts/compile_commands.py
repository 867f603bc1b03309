"""Reads how a build folder compiles each source."""
import json
import re
import shlex
import sys
from pathlib import Path
from typing import NamedTuple


class Command(NamedTuple):
    compiler: str
    options: tuple[str, ...]
    is_united: bool  # The build compiles it in one unit with other sources.


def by_source(build: Path) -> dict[Path, Command]:
    listing = build / "compile_commands.json"
    if not listing.exists():
        sys.exit(f"nothing is built in {build}; run scripts/test first")
    found: dict[Path, Command] = {}
    for entry in json.loads(listing.read_text()):
        words = shlex.split(entry["command"])
        unit = Path(entry["file"])
        is_united = unit.parent.name == "Unity"  # CMake's file, which includes the true sources.
        command = Command(words[0], tuple(words[1:words.index("-o")]), is_united)
        for source in re.findall(r'#include "(.+)"', unit.read_text()) if is_united else [unit]:
            found.setdefault(Path(source).resolve(), command)
    return found
