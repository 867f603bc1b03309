"""piglit's own verdicts on the reference renderer, under `gltape run`."""
import ast
import gzip
import os
import re
import xml.etree.ElementTree as ElementTree
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from workshop import ANY_STATUS, LEVELS, Command, listed, packaged, run


def _verdict(command: Command, root: Path, platform: str) -> str:
    try:
        out = run(command, ANY_STATUS, 60, {"PIGLIT_PLATFORM": platform, "PIGLIT_SOURCE_DIR": str(root)}).out
    except (RuntimeError, OSError):
        return "no end"
    results: list[str] = re.findall(r'PIGLIT: {"result": "(\w+)"', out)
    return results[-1] if results else "crash"


def measure(texts: Sequence[str], level: str, whole_suite: bool, peer: bool) -> bool:
    """Runs the tests whose names contain one of the texts; returns whether all of them pass."""
    files = packaged("piglit")
    root = Path(files["opengl.xml.gz"]).parent.parent
    has_shaders = level != "1.5"
    commands = {test.get("name", ""): ast.literal_eval(option.get("value", ""))
                for profile in (["opengl", "shader", "glslparser"] if has_shaders else ["opengl"])
                for test in ElementTree.parse(gzip.open(files[f"{profile}.xml.gz"])).iter("Test")
                for option in test.findall("option[@name='command']")}
    sample = f"piglit-{LEVELS[level]}.txt" if has_shaders else "piglit.txt"
    names = [name for name in (commands if whole_suite else listed(sample))
             if any(text in name for text in texts or [""])]
    if not names:
        raise RuntimeError("no test has such a name")
    prefix = [] if peer else ["gltape", "run", "--"]
    if not peer and "gltape" not in run([*prefix, "glxinfo", "-B"]).out:
        raise RuntimeError("under `gltape run`, glxinfo does not name gltape as the renderer")

    def verdict(name: str) -> str:
        program, *arguments = commands[name]
        arguments = [str(root / word) if word.startswith(("tests/", "generated_tests/")) else word
                     for word in arguments]
        if not program.startswith("glslparser"):
            arguments.append("-auto")
        platform = "x11_egl" if "gles2" in program or "gles3" in program else "glx"
        return _verdict([*prefix, str(root / "bin" / program), *arguments], root, platform)

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = list(pool.map(verdict, names))
    for name, result in zip(names, results):
        if result != "pass":
            print(f"{result:7}{name}")
    print(f"piglit: {results.count('pass')} of {len(names)} pass, {results.count('skip')} skip")
    return results.count("pass") == len(names)
