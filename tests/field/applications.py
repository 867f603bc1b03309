"""Do Debian's applications replay whole: with no call missing, and to llvmpipe's own pixels?"""
import os
import tempfile
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from pixels import judge, load, share_off
from workshop import LEVELS, listed, offline, packaged, quiet_home, run


class Application(NamedTuple):
    needs: str  # A value of LEVELS.
    frames: str
    packages: str
    command: str


def _worst_frame(application: Application, level: str) -> float:
    packaged(*application.packages.split())
    frames = [int(frame) for frame in application.frames.split(",")]
    tape = os.path.abspath("want/application.gltape")
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryDirectory() as home:
        run(offline(["env", "-C", folder, "gltape", "record", "-o", tape, "--gl", level,
                     "--frames", str(max(frames) + 1), "--snapshots", application.frames,
                     "--", "sh", "-c", application.command]), timeout=300, env=quiet_home(home))
    run(["gltape", "replay", tape], timeout=600, env={"DISPLAY": ""})
    run(["gltape", "verify", tape, "--out", "got"], (0, 1), 600, {"DISPLAY": ""})
    pairs = [(load(Path(f"got/frame-{frame:06}-driver.png").rename(f"want/frame-{frame:06}.png")),
              load(f"got/frame-{frame:06}.png")) for frame in frames]
    if all((snapshot == snapshot[0, 0]).all() for snapshot, _ in pairs):
        raise RuntimeError("every snapshot is flat")
    return max(share_off(snapshot, replay) for snapshot, replay in pairs)


def measure(names: Sequence[str], level: str, keep: Path | None) -> bool:
    """With no names, it runs those that need no more than the level."""
    rows = (line.split("\t") for line in listed("applications.tsv"))
    applications = {name: Application(*columns) for name, *columns in rows}
    for name in set(names) - set(applications):
        raise RuntimeError(f"no application {name}; there are {', '.join(applications)}")
    chosen = names or [name for name in applications if applications[name].needs <= LEVELS[level]]
    return judge({name: partial(_worst_frame, applications[name], level) for name in chosen}, keep)
