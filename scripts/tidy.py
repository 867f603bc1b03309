"""Runs clang-tidy on sources, many to a translation unit.

clang-tidy spends most of its time in the headers of the standard library, GoogleTest and protobuf.
So the sources that share their compiler options are included into one file, and pay for those once.
"""
import argparse
import os
import re
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import compile_commands

ROOT = Path(__file__).resolve().parent.parent
OUR_FILES = f"^{re.escape(str(ROOT))}/(capture|cli|common|replay|tests)/"
EXTRA_OPTIONS = (
    "-DHWY_COMPILE_ONLY_STATIC",  # One instruction set shows all of a Highway source.
    "-Wno-shadow",  # Between sources it means nothing; the build reports it within one.
    "-Wno-unknown-warning-option", "-Wno-ignored-optimization-argument", "-ferror-limit=0")

Options = tuple[str, ...]


def options_by_source(build: Path) -> dict[Path, Options]:
    return {source: ("-xc" if source.suffix == ".c" else "-xc++",
                     *(word for word in command.options if not word.endswith("_EXPORTS")), *EXTRA_OPTIONS)
            for source, command in compile_commands.by_source(build).items()}


def run_joined(before: list[str], sources: list[Path], after: list[str]) -> tuple[bool, str]:
    """Runs a tool on a file that includes the sources; returns its success and what it said."""
    with tempfile.NamedTemporaryFile("w", suffix=sources[0].suffix) as unit:
        unit.writelines(f'#include "{source}"\n' for source in sources)
        unit.flush()
        done = subprocess.run([*before, unit.name, *after], text=True, errors="replace",
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    return done.returncode == 0, re.sub(r"(?m)^\d+ warnings? generated\.\n", "", done.stdout)


def batches(sources: list[Path], options: Options) -> Iterator[list[Path]]:
    """Parts the sources whose private names clash."""
    if len(sources) > 1:
        compiles, output = run_joined(["clang", "-fsyntax-only", *options], sources, [])
        if not compiles:
            blamed = set(map(Path, re.findall(r"(?m)^(.+?):\d+:\d+: error:", output)))
            apart = [source for source in sources if source in blamed]
            if len(apart) in (0, len(sources)):
                apart = sources[len(sources) // 2:]
            yield from batches([source for source in sources if source not in apart], options)
            yield from batches(apart, options)
            return
    yield sources


def tidy(sources: list[Path], options: Options) -> bool:
    command = ["clang-tidy", "--quiet", f"--config-file={ROOT}/.clang-tidy", f"--header-filter={OUR_FILES}"]
    results = [run_joined(command, batch, ["--", *options]) for batch in batches(sources, options)]
    print("".join(output for _, output in results), end="", flush=True)
    return all(clean for clean, _ in results)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path)
    parser.add_argument("files", type=Path, nargs="+", help="headers are checked through their users")
    args = parser.parse_args()
    options = options_by_source(args.build)
    groups: dict[Options, list[Path]] = defaultdict(list)
    clean = True
    for source in (file.resolve() for file in args.files if file.suffix != ".h"):
        if source in options:
            groups[options[source]].append(source)
        elif not source.is_relative_to(ROOT / "docs"):  # An example is a project of its own.
            print(f"tidy: no target in {args.build} compiles {source}")
            clean = False
    longest_first = sorted(groups, key=lambda key: -len(groups[key]))
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        results = list(pool.map(lambda key: tidy(groups[key], key), longest_first))
    return 0 if clean and all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
