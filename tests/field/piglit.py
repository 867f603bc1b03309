"""piglit's own verdicts on the reference renderer, under `gltape run`."""
import ast
import gzip
import os
import re
import xml.etree.ElementTree as ElementTree
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from workshop import ANY_STATUS, Command, listed, packaged, run


def _verdict(command: Command, root: Path) -> str:
    try:
        out = run(command, ANY_STATUS, 60, {"PIGLIT_PLATFORM": "glx", "PIGLIT_SOURCE_DIR": str(root)}).out
    except (RuntimeError, OSError):
        return "no end"
    results: list[str] = re.findall(r'PIGLIT: {"result": "(\w+)"', out)
    return results[-1] if results else "crash"


def measure(texts: Sequence[str], whole_suite: bool, peer: bool) -> bool:
    """Runs the tests whose names contain one of the texts; returns whether all of them pass."""
    profile = Path(packaged("piglit")["opengl.xml.gz"])
    root = profile.parent.parent
    commands = {test.get("name", ""): ast.literal_eval(option.get("value", ""))
                for test in ElementTree.parse(gzip.open(profile)).iter("Test")
                for option in test.findall("option[@name='command']")}
    names = [name for name in (commands if whole_suite else listed("piglit.txt"))
             if any(text in name for text in texts or [""])]
    if not names:
        raise RuntimeError("no test has such a name")
    prefix = [] if peer else ["gltape", "run", "--"]
    if not peer and "gltape" not in run([*prefix, "glxinfo", "-B"]).out:
        raise RuntimeError("under `gltape run`, glxinfo does not name gltape as the renderer")

    def verdict(name: str) -> str:
        program, *arguments = commands[name]
        return _verdict([*prefix, str(root / "bin" / program), *arguments, "-auto"], root)

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = list(pool.map(verdict, names))
    for name, result in zip(names, results):
        if result != "pass":
            print(f"{result:7}{name}")
    print(f"piglit: {results.count('pass')} of {len(names)} pass, {results.count('skip')} skip")
    return results.count("pass") == len(names)
