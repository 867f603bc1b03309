"""The checks of the layout find what they are for, in small made-up projects."""
import json
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

SCRIPTS = Path(__file__).resolve().parents[2] / "scripts"


def including(*names: str) -> str:
    return "".join("#include " + json.dumps(name) + "\n" for name in names)


class Checks(unittest.TestCase):
    def setUp(self) -> None:
        self.root = Path(self.enterContext(tempfile.TemporaryDirectory())).resolve()

    def write(self, files: dict[str, str]) -> None:
        for name, text in files.items():
            (self.root / name).parent.mkdir(parents=True, exist_ok=True)
            (self.root / name).write_text(text)

    def complaints(self, script: str, *arguments: Path) -> str:
        done = subprocess.run([sys.executable, "-B", SCRIPTS / script, *arguments], text=True,
                              stdout=subprocess.PIPE)
        self.assertEqual(done.returncode, 1 if done.stdout else 0)
        return done.stdout

    def layout(self, files: dict[str, str]) -> str:
        self.write(files)
        return self.complaints("check_layout.py", self.root)

    def test_a_folder_may_use_its_parent_and_the_parts_below(self) -> None:
        self.assertEqual("", self.layout({
            "cli/main.cc": including("cli/a/a.h", "replay/raster/mesh.h", "absl/status/status.h"),
            "cli/a/a.h": including("cli/shared.h", "cli/b/b.h")}))

    def test_a_long_cycle_between_deep_files_is_named(self) -> None:
        self.assertIn("cli/a -> cli/b -> cli/c -> cli/a", self.layout({
            "cli/a/deep/a.h": including("cli/b/b.h"),
            "cli/b/b.h": including("../c/c.h"),
            "cli/c/c.h": including("cli/a/other.h")}))

    def test_an_import_is_a_use(self) -> None:
        self.assertIn("cli/b/b.js:2 uses cli/a/a.js", self.layout({
            "cli/a/a.cc": including("cli/b/b.h"),
            "cli/b/b.js": "import {one,\n  two} from '../a/a.js';\n"}))

    def test_generated_code_belongs_to_the_folder_that_it_is_written_to(self) -> None:
        self.assertIn("replay/gl may not use common/tape", self.layout({
            "replay/gl/CMakeLists.txt": "gltape_generate(gl api\n  replay/gl/api.h)\n",
            "proto/generator/emit_api.py": including("common/tape/wire.h")}))

    def test_a_new_part_must_be_given_its_place(self) -> None:
        self.assertIn("no part for replay/new/a.cc", self.layout({"replay/new/a.cc": including("cli/a.h")}))

    def test_a_source_may_not_lean_on_the_one_before_it(self) -> None:
        sources = [self.root / "first.cc", self.root / "second.cc"]
        unit = self.root / "Unity/unit.cxx"
        self.write({
            "first.cc": "static int Shared() { return 1; }\n",
            "second.cc": "int Leaning() { return Shared(); }\n",
            "Unity/unit.cxx": including(*map(str, sources)),
            "compile_commands.json": json.dumps([{"file": str(unit), "command": f"c++ -o u.o -c {unit}"}])})
        said = self.complaints("check_alone.py", self.root, *sources)
        self.assertIn("second.cc does not compile alone", said)
        self.assertNotIn("first.cc", said)


if __name__ == "__main__":
    unittest.main()
