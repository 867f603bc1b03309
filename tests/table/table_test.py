"""A call's meaning is in proto/calls.txt, and nowhere else.

    table_test.py GL_XML
"""
import re
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]

# The ways of sorting calls without asking the table.
CPP = re.compile(
    r'"(gl|egl|wgl)[A-Z]\w*"'  # A name, or the start of some.
    r"|(Describe\([^()]*\)|\binfo)(\.|->)name\)?(\.(starts_with|ends_with|r?find|contains|substr)| [!=]=)"
    r"|(?<![<>])\s[<>]=? (CallId::)?k(Gl|Egl|Wgl|OSMesa|Note)[A-Z]")  # A range of numbers.
PYTHON = re.compile(r"call\.name(\.(starts|ends)with| [!=]= | (not )?in )|re\.\w+\(.*call\.name")

# These deal in names that are not the table's: apitrace's, and the symbols of a driver.
FOREIGN_NAMES = {"replay/import/import.cc", "replay/import/window_calls.cc", "replay/player/driver/egl.cc",
                 "capture/gl/features.cc", "cli/support/reach.cc"}
FOLDERS = ("common", "capture/gl", "replay/player", "replay/inspect", "replay/import", "cli", "proto")


def sorts_calls(suffix: str, line: str) -> bool:
    return bool((PYTHON if suffix == ".py" else CPP).search(line.partition("//")[0]))


class Names(unittest.TestCase):
    def test_no_code_sorts_calls_by_name_or_number(self) -> None:
        files = [path for folder in FOLDERS for path in (ROOT / folder).rglob("*")
                 if path.suffix in (".cc", ".h", ".py") and str(path.relative_to(ROOT)) not in FOREIGN_NAMES]
        self.assertGreater(len(files), 100)
        found = [f"{path.relative_to(ROOT)}:{number}: {line.strip()}" for path in files
                 for number, line in enumerate(path.read_text().splitlines(), 1)
                 if sorts_calls(path.suffix, line)]
        self.assertFalse(found, "\n".join(["ask common/calls/meaning.h instead:", *found]))

    def test_the_search_knows_the_ways(self) -> None:
        for line in ('IsNamed(call, "glVertex")', "Describe(call.id).name.starts_with(prefix)",
                     "info.name == wanted", "id >= kGlColor3b && id <= last", "id < CallId::kGlEnd"):
            self.assertTrue(sorts_calls(".cc", line), line)
        for line in ('call.name.startswith("glGet")', "re.fullmatch(pattern, call.name)"):
            self.assertTrue(sorts_calls(".py", line), line)
        self.assertFalse(sorts_calls(".cc", "call.id == CallId::kGlEnd"))


class Lines(unittest.TestCase):
    def generate(self, line: str) -> subprocess.CompletedProcess[str]:
        """Runs the generator on the table with one more line."""
        with tempfile.TemporaryDirectory() as folder:
            shutil.copytree(ROOT / "proto/generator", Path(folder, "generator"))
            Path(folder, "calls.txt").write_text((ROOT / "proto/calls.txt").read_text() + line + "\n")
            return subprocess.run(
                [sys.executable, "-B", "-m", "generator", "meanings", "--registry", GL_XML, "--out", folder],
                cwd=folder, text=True, capture_output=True)

    def test_a_line_with_a_meaning_passes(self) -> None:
        self.assertEqual(self.generate("9000 glDepthRangexOES list:\n    sets DEPTH_RANGE").stderr, "")

    def test_a_mistake_stops_the_build_and_is_named(self) -> None:
        for rest, message in (("", "glDepthRangexOES has no meaning"),
                              (": adjusts depth", "`adjusts depth` is no verb"),
                              (": sets DEPTH_RANGES", "gl.xml has no GL_DEPTH_RANGES"),
                              (": sets DEPTH_RANGE per face", "has no argument `face`"),
                              (": sets DEPTH_RANGE; reads minds", "`minds` is no input")):
            done = self.generate("9000 glDepthRangexOES list" + rest)
            self.assertEqual(done.returncode, 1)
            self.assertRegex(done.stderr, r"calls\.txt:\d+: .*" + re.escape(message))


if __name__ == "__main__":
    GL_XML = sys.argv.pop(1)
    unittest.main()
