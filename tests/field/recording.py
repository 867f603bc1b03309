"""Does --deterministic repeat a program, and do recording and replay scale to a long tape?"""
import contextlib
import subprocess
import time
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from workshop import HERE, REPLAYED, Command, Program, run

FRAMES = 30
MILLIONS_OF_CALLS = (10, 100)
MAX_MEGABYTES = 200


def _hashes(program: Program) -> list[str]:
    run(["gltape", "record", "--force", "--deterministic", "--frames", str(FRAMES), "-o", "t.gltape", "--",
         *program.command])
    return run(["gltape", "replay", "t.gltape", "--hashes"], REPLAYED).out.splitlines()


def repeat(programs: Mapping[str, Program]) -> bool:
    repeated = 0
    for name, program in programs.items():
        try:
            first, second = _hashes(program), _hashes(program)
            same = len(first) == FRAMES and first == second
            verdict = f"{len({line.split()[1] for line in first})} distinct frames"
        except RuntimeError as error:
            same, verdict = False, str(error)
        repeated += same
        print(f"{name:24}{'ok  ' if same else 'FAIL'} {verdict}", flush=True)
    print(f"{repeated} of {len(programs)} programs give equal hashes in two recordings")
    return repeated == len(programs)


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def _peaks_in_this_folder() -> dict[str, int]:
    """Peak resident kilobytes by process. The writer is nobody's child, so wait() would miss it."""
    peaks = {}
    for process in Path("/proc").glob("[0-9]*"):
        with contextlib.suppress(OSError, KeyError):
            if (process / "cwd").readlink() == Path.cwd():
                status = dict(line.split(":", 1) for line in (process / "status").read_text().splitlines())
                if status["Name"].strip() in ("gltape", "gltape-writer", "long"):
                    peaks[process.name] = int(status["VmHWM"].split()[0])
    return peaks


def _cost(command: Command) -> Cost:
    peaks: dict[str, int] = {}
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as child:
        while child.poll() is None:
            peaks.update(_peaks_in_this_folder())
            with contextlib.suppress(subprocess.TimeoutExpired):
                child.wait(0.1)
    if child.returncode != 0:
        raise RuntimeError(f"{' '.join(command)}: status {child.returncode}")
    return Cost(time.perf_counter() - start, sum(peaks.values()) / 1024)


def scale() -> bool:
    subprocess.run(["gcc", "-O2", HERE / "long.c", "-o", "long", "-lOSMesa"], check=True)
    costs: dict[str, list[Cost]] = {"unrecorded": [], "record": [], "replay": []}
    for millions in map(str, MILLIONS_OF_CALLS):
        costs["unrecorded"].append(_cost(["./long", millions]))
        costs["record"].append(_cost(["gltape", "record", "--force", "--", "./long", millions]))
        costs["replay"].append(_cost(["gltape", "replay", "long.gltape", "--hashes"]))
    for name, (short, long) in costs.items():
        print(f"{name:12}{MILLIONS_OF_CALLS[0]} M calls {short.seconds:6.2f} s {short.megabytes:4.0f} MB   "
              f"{MILLIONS_OF_CALLS[1]} M calls {long.seconds:6.2f} s {long.megabytes:4.0f} MB   "
              f"{long.seconds / short.seconds:4.1f}x the time")
    return all(long.megabytes < MAX_MEGABYTES for _, long in costs.values())
