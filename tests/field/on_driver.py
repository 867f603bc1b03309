"""Does the driver back end, on llvmpipe, give the pixels that the unrecorded program drew there?"""
from collections.abc import Mapping
from functools import partial
from pathlib import Path

import numpy as np

from pixels import FRAMES, judge, load, worst_frame
from workshop import Program


def measure(programs: Mapping[str, Program], keep: Path | None) -> bool:
    inexact = set(programs)

    def trial(name: str) -> float:
        off = worst_frame(programs[name], peer=False, backend="driver")
        if all(np.array_equal(load(f"want/{f}.ppm"), load(f"got/frame-{f:06}.png")) for f in FRAMES):
            inexact.remove(name)
        return off

    matched = judge({name: partial(trial, name) for name in programs}, keep)
    print(f"{len(programs) - len(inexact)} are the same in every bit; not so: {' '.join(sorted(inexact))}")
    return matched
