"""The speed of replay and the cost of recording, as ratios to apitrace's in the same run."""
import os
import statistics
import subprocess
from collections.abc import Mapping

from workshop import (HERE, Command, Program, pinned, retracer, run, screensavers, under_apitrace,
                      under_gltape)

FRAMES = 120
REPLAY = ["gltape", "replay", "t.gltape", "--hashes"]
CALL_HEAVY = "hydrostat"
NANOSECONDS_A_CALL_PER_SECOND = 250  # calls.c makes four million.


def best(*commands: Command, rounds: int = 3) -> list[float]:
    """The least time of each. They take turns, so that noise hits all alike."""
    times = [[run(command).seconds for command in commands] for _ in range(rounds)]
    return [min(column) for column in zip(*times)]


def _record_with_both(program: Program) -> None:
    run(under_apitrace(pinned(program.command, FRAMES), program.api))
    run(under_gltape(pinned(program.command, FRAMES)))


def _added_seconds(command: Command, api: str) -> tuple[float, float]:
    """What apitrace and gltape each add to a run. Less than 2 % of it cannot be told from noise."""
    plain, theirs, ours = best(command, under_apitrace(command, api), under_gltape(command))
    return theirs - plain, max(ours - plain, 0.02 * plain)


def retrace(program: Program) -> Command:
    return [retracer(program.api), "-b", "--headless", "t.trace"]


def replay_seconds(name: str, program: Program) -> tuple[float, float]:
    """Records the program with both, and times apitrace's replay and then gltape's."""
    _record_with_both(program)
    if len(run(REPLAY).out.splitlines()) != FRAMES:
        raise RuntimeError(f"{name}: expected {FRAMES} hashes")
    theirs, ours = best(retrace(program), REPLAY)
    return theirs, ours


def replay(programs: Mapping[str, Program]) -> None:
    ratios = {}
    for name, program in programs.items():
        theirs_s, ours_s = replay_seconds(name, program)
        ratios[name] = theirs_s / ours_s
        print(f"{name:24}llvmpipe {theirs_s:6.2f} s  gltape {ours_s:6.2f} s  {ratios[name]:5.2f}x",
              flush=True)
    mean, worst = statistics.geometric_mean(ratios.values()), min(ratios, key=lambda name: ratios[name])
    print(f"replay: {mean:.2f}x llvmpipe's speed (geometric mean); worst {ratios[worst]:.2f}x, {worst}")


def capture(programs: Mapping[str, Program]) -> None:
    sizes = []
    for name, program in programs.items():
        _record_with_both(program)
        trace, tape = os.path.getsize("t.trace"), os.path.getsize("t.gltape")
        sizes.append(trace / tape)
        print(f"{name:24}apitrace {trace:10} B  gltape {tape:10} B  {sizes[-1]:6.1f}x smaller", flush=True)
    print(f"{recording_cost()}, {statistics.geometric_mean(sizes):.1f}x smaller")


def recording_cost() -> str:
    """Prints the times that recording adds, and returns their ratios in words."""
    subprocess.run(["gcc", "-O2", HERE / "calls.c", "-o", "calls", "-lGL", "-lX11"], check=True)
    theirs, ours = (seconds * NANOSECONDS_A_CALL_PER_SECOND for seconds in _added_seconds(["./calls"], "glx"))
    print(f"{'a call':24}apitrace {theirs:+7.0f} ns  gltape {ours:+7.0f} ns")
    call = theirs / ours

    command, api = screensavers([CALL_HEAVY])[CALL_HEAVY]
    theirs, ours = _added_seconds(pinned(command, FRAMES), api)
    print(f"{CALL_HEAVY:24}apitrace {theirs:+7.2f} s   gltape {ours:+7.2f} s")
    return f"against apitrace: {call:.1f}x cheaper a call, {theirs / ours:.1f}x on {CALL_HEAVY}"
