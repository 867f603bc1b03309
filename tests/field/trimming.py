"""Does a tape that is trimmed to its last frames keep their hashes, and how small does it get?"""
import json
import statistics
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from workshop import REPLAYED, Program, run

FRAMES = 60
KEPT = "55-59"


class Trimmed(NamedTuple):
    name: str
    before: int
    after: int
    whole_frames: str


def _trim(name: str, program: Program) -> Trimmed:
    run(["gltape", "record", "--force", "--deterministic", "--frames", str(FRAMES), "-o", "t.gltape", "--",
         *program.command])
    report = json.loads(run(["gltape", "trim", "t.gltape", "--frames", KEPT, "-o", "small.gltape", "--force",
                             "--json"], REPLAYED).out)
    want, got = (run(["gltape", "replay", tape, "--frames", KEPT, "--hashes"], REPLAYED).out
                 for tape in ("t.gltape", "small.gltape"))
    if not want or got != want:
        raise RuntimeError("the hashes differ")
    return Trimmed(name, Path("t.gltape").stat().st_size, Path("small.gltape").stat().st_size,
                   report["wholeFrames"])


def _sizes(before: float, after: float) -> str:
    return f"{before:12,.0f} -> {after:11,.0f} bytes {after / before:6.1%}"


def measure(programs: Mapping[str, Program]) -> bool:
    tapes = []
    for name, program in programs.items():
        try:
            tapes.append(tape := _trim(name, program))
            needs = "" if tape.whole_frames == KEPT else f"  with the drawing of {tape.whole_frames}"
            print(f"{name:24}ok   {_sizes(tape.before, tape.after)}{needs}", flush=True)
        except RuntimeError as error:
            print(f"{name:24}FAIL {error}", flush=True)
    if tapes:
        before, after = [tape.before for tape in tapes], [tape.after for tape in tapes]
        largest = max(tapes, key=lambda tape: tape.after)
        least_gain = max(tapes, key=lambda tape: tape.after / tape.before)
        print(f"{'median':29}{_sizes(statistics.median(before), statistics.median(after))}")
        print(f"{'total':29}{_sizes(sum(before), sum(after))}")
        for label, tape in (("largest", largest), ("least gain", least_gain)):
            print(f"{f'{label}: {tape.name}':29}{_sizes(tape.before, tape.after)}")
    print(f"{len(tapes)} of {len(programs)} programs keep the hashes of frames {KEPT}")
    return len(tapes) == len(programs)
