"""Does apitrace's recording of a program import and replay to the hashes of gltape's own?"""
import shutil
from collections.abc import Mapping
from pathlib import Path

from workshop import ANY_STATUS, REPLAYED, Program, pinned, run, under_apitrace, under_gltape

FRAMES = 30


def _replayed(tape: str) -> list[str]:
    return run(["gltape", "replay", tape, "--hashes"], REPLAYED).out.splitlines()


def _miss(program: Program) -> str:
    """Empty if all frames are equal."""
    command = pinned(program.command, FRAMES)
    run(under_gltape(command), ANY_STATUS)
    run(under_apitrace(command, program.api), ANY_STATUS)
    run(["gltape", "import", "t.trace", "--force", "-o", "imported.gltape"])
    own, imported = _replayed("t.gltape"), _replayed("imported.gltape")
    if len(own) != FRAMES or len(imported) != FRAMES:
        return f"{len(own)} frames recorded and {len(imported)} imported, of {FRAMES}"
    differing = sum(a != b for a, b in zip(own, imported))
    return f"{differing} of {FRAMES} frames differ" if differing else ""


def measure(programs: Mapping[str, Program], keep: Path | None) -> bool:
    equal = 0
    for name, program in programs.items():
        try:
            miss = _miss(program)
        except RuntimeError as error:
            miss = str(error)
        equal += not miss
        print(f"{name:24}{'FAIL' if miss else 'ok'} {miss}".rstrip(), flush=True)
        if keep and miss:
            keep.mkdir(parents=True, exist_ok=True)
            for file in Path().glob("t.*"):
                shutil.copy(file, keep / f"{name}{file.suffix}")
    print(f"{equal} of {len(programs)} programs import to the hashes of gltape's own recording")
    return equal == len(programs)
