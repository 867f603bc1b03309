"""Every figure of docs/performance.md in one run, as Markdown."""
import os
import statistics
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

import timing
from chart import ratio_chart
from workshop import Command, Program, pinned, run, screensavers, under_gltape

LONG_PROGRAM, LONG_FRAMES = "gears", 1000

HEAD = """\
| program | llvmpipe | gltape | speed | 2 threads over 1 | memory | share of llvmpipe's | tape | smaller |
|---|--:|--:|--:|--:|--:|--:|--:|--:|"""


class Ratios(NamedTuple):
    speed: float
    threads: float
    memory: float
    size: float


def _peak_kilobytes(command: Command) -> int:
    run(["/usr/bin/time", "--format=%M", "--output=peak", *command])
    return int(Path("peak").read_text())


def _measure_program(name: str, program: Program) -> Ratios:
    theirs_s, ours_s = timing.replay_seconds(name, program)
    one_s, two_s = timing.best(*([*timing.REPLAY, "--threads", count] for count in "12"), rounds=7)
    theirs_kb, ours_kb = _peak_kilobytes(timing.retrace(program)), _peak_kilobytes(timing.REPLAY)
    tape = os.path.getsize("t.gltape")
    ratios = Ratios(theirs_s / ours_s, one_s / two_s, ours_kb / theirs_kb, os.path.getsize("t.trace") / tape)
    print(f"| {name} | {theirs_s:.2f} s | {ours_s:.2f} s | {ratios.speed:.1f}x | {ratios.threads:.2f}x "
          f"| {ours_kb / 1024:.0f} MB | {ratios.memory:.0%} | {tape / 1024:.0f} KB | {ratios.size:.1f}x |",
          flush=True)
    return ratios


def _last_frame() -> None:
    run(under_gltape(pinned(screensavers([LONG_PROGRAM])[LONG_PROGRAM].command, LONG_FRAMES)))
    whole, last = timing.best(timing.REPLAY, [*timing.REPLAY, "--frames", "last"])
    print(f"{LONG_FRAMES} frames of {LONG_PROGRAM}: all {whole:.3f} s, the last {last:.3f} s, "
          f"{whole / last:.1f}x quicker")


def measure(programs: Mapping[str, Program], chart: Path | None) -> None:
    print(HEAD)
    results = {name: _measure_program(name, program) for name, program in programs.items()}
    mean = Ratios(*map(statistics.geometric_mean, zip(*results.values())))
    print(f"| **geometric mean** | | | **{mean.speed:.1f}x** | {mean.threads:.2f}x | | {mean.memory:.0%} | "
          f"| **{mean.size:.1f}x** |\n")
    if chart:
        chart.write_text(ratio_chart("Replay speed of gltape, as a multiple of llvmpipe's", "llvmpipe",
                                     {name: ratios.speed for name, ratios in results.items()}))
    _last_frame()
    print(timing.recording_cost())
