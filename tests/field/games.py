"""Do games, recorded in play, replay with no call missing and to llvmpipe's own pixels?"""
import json
import os
import subprocess
import tempfile
import time
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from pixels import judge, load, share_off
from workshop import Command, build_preload, packaged, run

SNAPSHOTS = ",".join(map(str, range(9, 10_000, 20)))


class Game(NamedTuple):
    command: Command
    menu_seconds: int  # For so long, Return is pressed each second.
    play_seconds: int


GAMES = {
    "neverball": Game(["neverball", "--replay", "/usr/share/games/neverball/gui/demo1.nbr"], 0, 12),
    "extremetuxracer": Game(["etr"], 14, 8),
    "chromium-bsu": Game(["chromium-bsu", "--window", "--vidmode", "2", "--noaudio"], 5, 10),
}


def _play(name: str, tape: str) -> None:
    game = GAMES[name]
    packaged(name, "xdotool")
    with tempfile.TemporaryDirectory() as home, open(f"want/{name}.log", "w") as log:
        env = {**os.environ, "HOME": home, "XDG_CONFIG_HOME": home, "XDG_DATA_HOME": home,
               "LD_PRELOAD": build_preload("home"), "PATH": os.environ["PATH"] + ":/usr/games",
               "SDL_AUDIODRIVER": "dummy", "ALSOFT_DRIVERS": "null"}
        command = ["gltape", "record", "-o", tape, "--snapshots", SNAPSHOTS, "--", *game.command]
        with subprocess.Popen(command, env=env, stdout=log, stderr=log) as recorder:
            try:
                for _ in range(game.menu_seconds):
                    time.sleep(1)
                    run(["xdotool", "key", "Return"])
                time.sleep(game.play_seconds)
                if recorder.poll() is not None:
                    raise RuntimeError(f"it ended early, with status {recorder.returncode}")
            finally:
                recorder.terminate()


def _worst_frame(name: str) -> float:
    tape = "want/game.gltape"
    _play(name, tape)
    verify = ["gltape", "verify", tape, "--out", "got", "--json"]
    missing = json.loads(run(verify, (0, 1, 3), 600, {"DISPLAY": ""}).out)["gaps"]["missing"]
    if missing:
        raise RuntimeError("the replay lacks " + ", ".join(gap["name"] for gap in missing))
    shares = []
    for snapshot in sorted(Path("got").glob("*-driver.png")):
        frame = snapshot.name.replace("-driver", "")
        shares.append(share_off(load(snapshot.rename(f"want/{frame}")), load(f"got/{frame}")))
    if not shares:
        raise RuntimeError("it drew too few frames")
    return max(shares)


def measure(names: Sequence[str], keep: Path | None) -> bool:
    for name in set(names) - set(GAMES):
        raise RuntimeError(f"no game {name}; there are {', '.join(GAMES)}")
    return judge({name: partial(_worst_frame, name) for name in names or GAMES}, keep, keep_all=True)
