"""Checks that the folders use each other as docs/architecture.md says.

A file uses what it includes or imports. Two rules hold: a part of the project uses only the parts
below it, and the folders within any one folder form no cycle. The files directly in a folder are
what its subfolders have in common, so they take no side.
"""
import argparse
import os
import re
import sys
from collections import defaultdict, deque
from collections.abc import Iterator
from pathlib import Path, PurePath
from typing import NamedTuple

# Each part may use those that it lists, and all that they may use.
MAY_USE: dict[str, tuple[str, ...]] = {
    "proto": (),
    "common/base": (),
    "common/calls": ("proto", "common/base"),
    "common/tape": ("common/calls",),
    "common/recording": ("common/tape",),
    "capture": ("common/recording",),
    "replay/raster": (),
    "replay/shader": ("replay/raster",),
    "replay/gl": ("proto", "replay/shader"),
    "replay/player": ("replay/gl", "common/tape"),
    "replay/inspect": ("replay/player",),
    "replay/import": ("common/tape",),
    "replay/vendor": ("replay/gl",),
    "cli": ("replay/inspect", "replay/import", "common/recording"),
    "tests": ("cli", "capture", "replay/vendor"),
}
TOP_FOLDERS = sorted({PurePath(part).parts[0] for part in MAY_USE})

INCLUDE = re.compile(r'#\s*include\s*["<]([\w./-]+)[">]')
IMPORT = re.compile(r"""\b(?:from|import)\s*\(?['"](\.[\w./-]+)['"]""")
GENERATE = re.compile(r"(?m)^\s*gltape_generate\(\S+\s+(\w+)\s+([^)]+)\)")


class Use(NamedTuple):
    user: PurePath
    used: PurePath
    written_at: str  # For generated code, this is in its emitter.

    def __str__(self) -> str:
        return f"{self.written_at} uses {self.used}"


def uses_in(root: Path, source: Path, user: PurePath) -> Iterator[Use]:
    pattern = IMPORT if source.suffix == ".js" else INCLUDE
    for number, line in enumerate(source.read_text().splitlines(), 1):
        for name in pattern.findall(line):
            is_relative = name.startswith(".") or (root / user.parent / name).is_file()
            used = PurePath(os.path.normpath(user.parent / name if is_relative else name))
            if used.parts[0] in TOP_FOLDERS:
                yield Use(user, used, f"{source.relative_to(root)}:{number}")


def find_uses(root: Path) -> Iterator[Use]:
    for file in sorted(file for top in TOP_FOLDERS for file in (root / top).rglob("*")):
        if file.suffix in (".c", ".cc", ".h", ".js"):
            yield from uses_in(root, file, file.relative_to(root))
        elif file.name == "CMakeLists.txt":
            for emitter, outputs in GENERATE.findall(file.read_text()):
                for output in outputs.split():
                    yield from uses_in(root, root / f"proto/generator/emit_{emitter}.py", PurePath(output))


def part_of(file: PurePath) -> str | None:
    return next((part for part in MAY_USE if file.is_relative_to(part)), None)


def usable_from(part: str) -> set[str]:
    return {part}.union(*map(usable_from, MAY_USE[part]))


def forbidden_uses(uses: list[Use]) -> Iterator[str]:
    for use in uses:
        user, used = part_of(use.user), part_of(use.used)
        if user is None or used is None:
            yield f"{use}, but MAY_USE has no part for {use.used if user else use.user}"
        elif used not in usable_from(user):
            yield f"{use}, but {user} may not use {used}"


# For each folder, the sibling folders that it uses, and where.
Graph = dict[PurePath, dict[PurePath, list[Use]]]


def sibling_graph(uses: list[Use]) -> Graph:
    graph: Graph = defaultdict(lambda: defaultdict(list))
    for use in uses:
        for user, used in zip(reversed(use.user.parents), reversed(use.used.parents)):
            if user != used:
                graph[user][used].append(use)
                break
    return graph


def shortest_cycle(graph: Graph, start: PurePath) -> list[PurePath]:
    """The folders from `start` back to it, or none."""
    paths, seen = deque([[start]]), set()
    while paths:
        path = paths.popleft()
        for folder in graph.get(path[-1], {}):
            if folder == start:
                return [*path, start]
            if folder not in seen:
                seen.add(folder)
                paths.append([*path, folder])
    return []


def cycles(uses: list[Use]) -> Iterator[str]:
    graph = sibling_graph(uses)
    for start in list(graph):
        while cycle := shortest_cycle(graph, start):
            steps = list(zip(cycle, cycle[1:]))
            lines = ["these folders use each other: " + " -> ".join(map(str, cycle))]
            for user, used in steps:
                first, *others = graph[user][used]
                lines.append(f"  {first}" + (f" (and {len(others)} more)" if others else ""))
            yield "\n".join(lines)
            # The step with the fewest uses is most likely the wrong one. Look for cycles without it.
            user, used = min(steps, key=lambda step: len(graph[step[0]][step[1]]))
            del graph[user][used]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("root", type=Path, nargs="?", default=Path(__file__).resolve().parent.parent)
    uses = list(find_uses(parser.parse_args().root))
    faults = [*dict.fromkeys(forbidden_uses(uses)), *cycles(uses)]
    for fault in faults:
        print(f"layout: {fault}")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
