"""Do replayed frames match what llvmpipe drew for the unrecorded program?"""
import os
import shutil
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from workshop import ANY_STATUS, REPLAYED, Program, pinned, retracer, run, under_apitrace, under_gltape

FRAMES = (9, 29, 59)
MAX_OFF = 0.01
FOLDERS = ("want", "got")

Pixels = NDArray[np.int16]


def _outside(image: Pixels, other: Pixels) -> NDArray[np.bool_]:
    height, width = other.shape[:2]
    padded = np.pad(other, ((1, 1), (1, 1), (0, 0)), mode="edge")
    near = [padded[y:y + height, x:x + width] for y in range(3) for x in range(3)]
    return np.asarray(((image < np.minimum.reduce(near) - 8) | (image > np.maximum.reduce(near) + 8)).any(2))


def share_off(a: Pixels, b: Pixels) -> float:
    """Of the drawn pixels, the share more than 8 levels outside the other image's 3x3 neighbourhood."""
    if a.shape != b.shape:
        return 1.0
    drawn = (a != a[0, 0]).any(2) | (b != b[0, 0]).any(2)
    return min(1.0, int((_outside(a, b) | _outside(b, a)).sum()) / max(int(drawn.sum()), 1000))


def load(path: str | Path) -> Pixels:
    return np.asarray(Image.open(path).convert("RGB")).astype(np.int16)


def worst_frame(program: Program, peer: bool, backend: str = "reference") -> float:
    """Records and replays a program; returns its worst frame's share of pixels that are off."""
    command = pinned(program.command, FRAMES[-1] + 1)
    wanted = ",".join(map(str, FRAMES))
    run(command, ANY_STATUS, env={"PIN_SHOTS": "want", "PIN_SHOT_FRAMES": wanted})
    if peer:
        run(under_apitrace(command, program.api), ANY_STATUS)
        run([retracer(program.api), "-s", "got/all", "-S", "frame", "t.trace"], ANY_STATUS)
        for frame, path in enumerate(sorted(Path("got").glob("all*.png"))):
            path.rename(f"got/frame-{frame:06}.png")
    else:
        run(under_gltape(command), ANY_STATUS)
        run(["gltape", "replay", "t.gltape", "--frames", wanted, "--out", "got", "--backend", backend],
            REPLAYED, env={"DISPLAY": "", "LIBGL_ALWAYS_SOFTWARE": "1"})
    return max(share_off(load(f"want/{f}.ppm"), load(f"got/frame-{f:06}.png")) for f in FRAMES)


def judge(trials: Mapping[str, Callable[[], float]], keep: Path | None, keep_all: bool = False) -> bool:
    """Each trial fills FOLDERS and returns its worst share. Returns whether all of them match."""
    matched = 0
    for name, trial in trials.items():
        for folder in FOLDERS:
            shutil.rmtree(folder, ignore_errors=True)
            os.mkdir(folder)
        try:
            off = trial()
            verdict = f"{off:7.2%} off"
        except (RuntimeError, OSError) as error:
            off, verdict = 1.0, str(error)
        matched += off <= MAX_OFF
        print(f"{name:24}{'ok  ' if off <= MAX_OFF else 'FAIL'} {verdict}", flush=True)
        if keep and (keep_all or off > MAX_OFF):
            for folder in FOLDERS:
                shutil.copytree(folder, keep / name / folder, dirs_exist_ok=True)
    print(f"{matched} of {len(trials)} programs match llvmpipe")
    return matched == len(trials)


def measure(programs: Mapping[str, Program], keep: Path | None, peer: bool) -> bool:
    return judge({name: partial(worst_frame, program, peer) for name, program in programs.items()}, keep)
