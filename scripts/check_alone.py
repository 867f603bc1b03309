"""Checks that each source compiles without the unity build.

In a unity build, a source can lean on an #include or a private name of the source before it. This
parses each such source alone, with the build's own compiler and options, and generates no code.
"""
import argparse
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import compile_commands


def compiles(source: Path, command: compile_commands.Command) -> bool:
    done = subprocess.run([command.compiler, *command.options, "-O0", "-fsyntax-only", source], text=True,
                          errors="replace", stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    if done.returncode != 0:
        print(f"{source} does not compile alone:\n{done.stdout}", end="", flush=True)
    return done.returncode == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path)
    parser.add_argument("files", type=Path, nargs="+")
    args = parser.parse_args()
    asked = {file.resolve() for file in args.files}
    united = {source: command for source, command in compile_commands.by_source(args.build).items()
              if command.is_united and source in asked}
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        results = list(pool.map(compiles, united, united.values()))
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
