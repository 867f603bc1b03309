"""Runs one emitter: a module `emit_NAME` whose `emit(table)` maps file names to their text."""
import argparse
import importlib
import sys
from pathlib import Path

from . import registry, table
from .errors import TableError


def main() -> None:
    parser = argparse.ArgumentParser(prog="generator", description=__doc__)
    parser.add_argument("emitter")
    parser.add_argument("--registry", type=Path, default=Path("/usr/share/khronos-api/gl.xml"))
    parser.add_argument("--out", type=Path, required=True)
    args = parser.parse_args()
    try:
        calls = table.load(Path(__file__).parent.parent / "calls.txt", registry.load(args.registry))
        files: dict[str, str] = importlib.import_module(f".emit_{args.emitter}", __package__).emit(calls)
    except TableError as error:
        sys.exit(str(error))
    for name, text in files.items():
        path = args.out / name
        # An unchanged file keeps its time stamp, and so spares what includes it a rebuild.
        if not path.exists() or path.read_text() != text:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text)


main()
