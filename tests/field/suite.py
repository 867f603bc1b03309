"""Does a suite of real applications pass every time, and fail when a colour changes?"""
import json
import shutil
import tempfile
from collections.abc import Sequence
from pathlib import Path

from workshop import HERE, offline, packaged, quiet_home, run


def _paint(colour: str) -> None:
    Path("model.scad").write_text(
        f'color("{colour}") difference() {{ cube(15, center = true); sphere(10); }}\n')
    Path("colour.txt").write_text(colour)
    Path("curve.m").write_text(
        f'x = 0:0.1:6; plot(x, sin(x), "color", "{colour}", "linewidth", 3); drawnow; pause(1000);\n')


def _gives(verdict: str, title: str, flags: Sequence[str]) -> bool:
    """Runs the suite with no display, and returns whether every case has the verdict."""
    with tempfile.TemporaryDirectory() as home:
        command = offline(["gltape", "check", "suite.toml", "--jobs", "4", "--json", *flags])
        cases = json.loads(run(command, (0, 1, 3), 600, {**quiet_home(home), "DISPLAY": ""}).out)["cases"]
    verdicts = ", ".join(f"{case['name']} {case['verdict'].lower()}" for case in cases)
    print(f"{title:16}{verdicts}", flush=True)
    for case in cases:
        for line in ([] if case["verdict"] == verdict else [case["message"]]) + case["warnings"]:
            print(f"{'':16}{case['name']}: {line}")
    return all(case["verdict"] == verdict for case in cases)


def measure(names: Sequence[str], runs: int, keep: Path | None) -> bool:
    packaged("openscad", "octave")
    run(["gcc", str(HERE / "viewer.c"), "-o", "viewer", "-lglut", "-lGL"])
    shutil.copy(HERE / "suite.toml", ".")
    flags = [f"--case={name}" for name in names]
    if keep:
        keep.mkdir(parents=True, exist_ok=True)
        flags += ["--out", str(keep), "--html", str(keep / "report.html")]
    _paint("red")
    if not _gives("UPDATED", "update", [*flags, "--update"]):
        return False
    passes = sum(_gives("PASSED", f"run {number + 1}", flags) for number in range(runs))
    _paint("blue")
    fails = _gives("DIFFERENT", "changed colour", flags)
    print(f"{passes} of {runs} runs pass, and {'every' if fails else 'NOT every'} case fails on the change")
    return passes == runs and fails
