"""docs/supported.md: the calls and extensions of the table, for people."""
import itertools
import textwrap
from collections.abc import Iterable

from .table import Call, Table
from .text import commas

PAGE = """<!-- Written from proto/calls.txt by `cmake --build build --target update_docs`. Do not edit. -->
# Supported OpenGL

gltape records and replays OpenGL {version} without the imaging subset, and the extensions below:
{count} calls in all. A program sees this version and these extensions under `gltape record` and
`gltape run`.

Any other call, such as a shader's, reaches the driver while recording, and the tape holds its name.
Replay then names it and ends with status 3, as it does for a later constant in one of these calls,
unless that [changes no pixel](limits.md#later-calls-and-constants). Debug groups, markers and labels
are recorded with their text, though a program is not shown their extensions.
[run.md](run.md) lists what `gltape run` offers of GLX and EGL.

## Extensions

| prefix | names |
|---|---|
{extensions}

## Calls
{sections}"""

SECTION = """
### {title}

{names}
"""


def _extension_rows(table: Table) -> Iterable[str]:
    parts = (extension.split("_", 2) for extension in table.extensions)
    for vendor, group in itertools.groupby(parts, key=lambda part: part[1]):
        yield f"| `GL_{vendor}_` | {commas(f'`{part[2]}`' for part in group)} |"


def _section(title: str, calls: Iterable[Call]) -> str:
    return SECTION.format(title=title, names=textwrap.fill(commas(f"`{call.name}`" for call in calls), 100))


def emit(table: Table) -> dict[str, str]:
    sections = itertools.groupby(table.gl_calls, key=lambda call: call.section)
    return {"docs/supported.md": PAGE.format(
        version=table.version, count=len(table.gl_calls), extensions="\n".join(_extension_rows(table)),
        sections="".join(itertools.starmap(_section, sections)))}
