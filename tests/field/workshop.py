"""What the measurements share: a scratch folder with an X server, and ways to run a program."""
import contextlib
import os
import signal
import subprocess
import tempfile
import time
from collections.abc import Container, Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
ANY_STATUS = range(-signal.NSIG, 256)
REPLAYED = (0, 3)
LEVELS = {"1.5": "gl1", "2.1": "gl2", "3.3": "gl3"}  # As the lists call them.

Command = Sequence[str]


class Program(NamedTuple):
    command: Command
    api: str  # "glx" or "egl".


class Outcome(NamedTuple):
    seconds: float
    out: str


def packaged(*packages: str) -> dict[str, str]:
    """Maps a file's name to its path, for the files of these Debian packages."""
    listing = subprocess.run(["dpkg", "-L", *packages], capture_output=True, text=True)
    if listing.returncode != 0:
        raise RuntimeError(f"this needs Debian's {' and '.join(packages)}: run scripts/setup test field")
    return {Path(path).name: path for path in listing.stdout.splitlines() if Path(path).is_file()}


def listed(name: str) -> list[str]:
    return [line for line in (HERE / name).read_text().splitlines() if line and not line.startswith("#")]


def screensavers(names: Sequence[str]) -> dict[str, Program]:
    paths = packaged("xscreensaver-gl", "xscreensaver-gl-extra")
    for name in names:
        if name not in paths:
            raise RuntimeError(f"xscreensaver has no program {name}")
    return {name: Program([paths[name], "-geometry", "1280x720", "-delay", "0"], "egl") for name in names}


def run(command: Command, ok: Container[int] = (0,), timeout: int = 120,
        env: Mapping[str, str] = {}) -> Outcome:
    """Raises RuntimeError, with the cause, unless the command ends in time with an `ok` status."""
    start = time.perf_counter()
    child = subprocess.Popen(command, env={**os.environ, **env}, text=True, errors="replace",
                             stdout=subprocess.PIPE, stderr=subprocess.PIPE, start_new_session=True)
    try:
        out, err = child.communicate(timeout=timeout)
    except subprocess.TimeoutExpired:
        os.killpg(child.pid, signal.SIGKILL)
        child.communicate()
        raise RuntimeError(f"{Path(command[0]).name}: no end in {timeout} s") from None
    if child.returncode not in ok:
        raise RuntimeError(f"{Path(command[0]).name}: status {child.returncode}: {err.strip()[-200:]}")
    return Outcome(time.perf_counter() - start, out)


def build_preload(name: str) -> str:
    library = f"{Path.cwd()}/{name}.so"
    subprocess.run(["gcc", "-O2", "-shared", "-fPIC", HERE / f"{name}.c", "-o", library], check=True)
    return library


@contextlib.contextmanager
def workshop() -> Iterator[None]:
    """A scratch folder as the working directory, with pin.so in it, and an X server."""
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        build_preload("pin")
        with subprocess.Popen(
                ["Xvfb", "-displayfd", "1", "-screen", "0", "1280x1024x24", "-nolisten", "tcp", "-noreset"],
                stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
            assert server.stdout
            os.environ["DISPLAY"] = ":" + server.stdout.readline().strip()
            try:
                yield
            finally:
                server.terminate()


def _in_shell(script: str, command: Command) -> Command:
    return ["sh", "-c", script, "sh", *command]


def pinned(command: Command, frames: int) -> Command:
    return _in_shell(f'PIN_FRAMES={frames} LD_PRELOAD="{Path.cwd()}/pin.so $LD_PRELOAD" exec "$@"', command)


def offline(command: Command) -> Command:
    """With no network but the loopback. X is still in reach, through its socket's file."""
    as_root = [] if os.geteuid() == 0 else ["--map-root-user"]
    return ["unshare", *as_root, "--net", *_in_shell('ip link set lo up && exec "$@"', command)]


def quiet_home(home: str) -> dict[str, str]:
    """The environment for an application: no settings of the user's, and no sound."""
    folders = {f"XDG_{kind}_HOME": f"{home}/{kind.lower()}" for kind in ("CONFIG", "DATA", "CACHE")}
    return {"HOME": home, **folders, "PATH": os.environ["PATH"] + ":/usr/games:/usr/sbin",
            "SDL_AUDIODRIVER": "dummy", "ALSOFT_DRIVERS": "null"}


def under_gltape(command: Command) -> Command:
    return _in_shell('rm -f t.gltape; exec gltape record -o t.gltape -- "$@"', command)


def under_apitrace(command: Command, api: str) -> Command:
    wrapper = packaged("apitrace-tracers")[f"{api}trace.so"]
    return _in_shell(f'rm -f t.trace; TRACE_FILE=t.trace LD_PRELOAD={wrapper} exec "$@"', command)


def retracer(api: str) -> str:
    return {"egl": "eglretrace", "glx": "glretrace"}[api]
