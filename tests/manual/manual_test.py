"""What surrounds the commands: their help, the man page, completion, progress and the package."""
import os
import pty
import re
import select
import shlex
import subprocess
import tempfile
import unittest
from pathlib import Path

BUILD = Path(os.environ["GLTAPE_BUILD_FOLDER"])
GLTAPE = BUILD / "bin/gltape"
TAPE = Path(__file__).resolve().parent.parent / "tapes/materials.gltape"


def output(*command: str | Path) -> str:
    done = subprocess.run(command, capture_output=True, text=True, env={**os.environ, "MANWIDTH": "200"})
    if done.returncode != 0 or done.stderr:
        raise AssertionError(f"{command}: status {done.returncode}: {done.stderr}")
    return done.stdout


def helps() -> dict[str, str]:
    names = re.findall(r"(?m)^  ([a-z]+) ", output(GLTAPE, "--help").split("Commands:")[1].split("\n\n")[0])
    assert {"record", "replay", "diff"} < set(names)
    return {name: output(GLTAPE, name, "--help") for name in names}


def options(help_text: str) -> set[str]:
    return {name for names in re.findall(r"(?m)^  (-\S+)", help_text) for name in names.split(",")} - {"-h"}


def examples(help_text: str) -> list[str]:
    return re.findall(r"(?m)^  (\S.*)", help_text.partition("Examples:")[2])


class Help(unittest.TestCase):
    def test_every_command_has_an_example(self) -> None:
        for name, text in helps().items():
            self.assertRegex("\n".join(examples(text)), f"gltape {name} ")

    def test_examples_use_only_options_that_exist(self) -> None:
        for name, text in helps().items():
            for example in examples(text):
                own = re.split(r" (?:--|\||&&) ", example.partition(f"gltape {name}")[2])[0]
                used = {word for word in shlex.split(own) if word.startswith("-")}
                self.assertLessEqual(used, options(text), example)

    def test_an_unknown_format_is_refused(self) -> None:
        done = subprocess.run([GLTAPE, "--generate", "fish"], capture_output=True, text=True)
        self.assertEqual((done.returncode, done.stdout), (2, ""))
        self.assertIn("man, bash or zsh", done.stderr)


class ManPage(unittest.TestCase):
    def test_it_shows_every_option_and_example_with_no_warning(self) -> None:
        page = output("man", "--warnings", "--local-file", BUILD / "share/man/man1/gltape.1")
        sections = dict(re.findall(r"(?m)^   ([a-z]+)\n((?:(?:    .*)?\n)+)", page))
        for name, text in helps().items():
            for phrase in (*options(text) - {"--help"}, *examples(text)):
                self.assertIn(phrase, sections[name])


class Terminal:
    """A program on a terminal of its own."""

    def __init__(self, command: list[str], folder: Path) -> None:
        self.master, slave = pty.openpty()
        self.process = subprocess.Popen(
            ["setsid", "--ctty", *command], cwd=folder, stdin=slave, stdout=slave, stderr=slave,
            env={"PATH": f"{GLTAPE.parent}:/usr/bin", "HOME": str(folder), "TERM": "dumb"})
        os.close(slave)

    def type(self, keys: str) -> None:
        os.write(self.master, keys.encode())

    def await_text(self, pattern: str) -> re.Match[str]:
        shown = ""
        while not (match := re.search(pattern, shown)):
            if not select.select([self.master], [], [], 60)[0]:
                raise AssertionError(f"no {pattern!r} in {shown!r}")
            shown += os.read(self.master, 65536).decode()
        return match

    def close(self) -> None:
        self.process.kill()
        self.process.wait()
        os.close(self.master)


class InFolder(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def start(self, *command: str) -> Terminal:
        terminal = Terminal(list(command), self.folder)
        self.addCleanup(terminal.close)
        return terminal


class Shell(InFolder):
    def check_completion(self, shell: list[str], set_up: str) -> None:
        """Presses Tab after each beginning, then has the shell print the words of the line."""
        (self.folder / "gears one.gltape").touch()
        (self.folder / "gallery").mkdir()
        cases = {"rep": "replay", "replay ge": "replay|gears one.gltape",
                 "replay --out g": "replay|--out|gallery", "replay --frames l": "replay|--frames|last",
                 "replay --hashes --backend ref": "replay|--hashes|--backend|reference",
                 "diff --html ge": "diff|--html|gears one.gltape", "--generate z": "--generate|zsh",
                 "record --frames 9 -- sha512s": "record|--frames|9|--|sha512sum",
                 "run sha512s": "run|sha512sum", "run -- cat ge": "run|--|cat|gears one.gltape"}
        for name, text in helps().items():
            for option in options(text):
                if sum(other.startswith(option[:-1]) for other in options(text)) == 1:
                    cases[f"{name} {option[:-1]}"] = f"{name}|{option}"
        terminal = self.start(*shell)
        terminal.type(f"{set_up}; show() {{ local IFS='|'; shift; echo \"<<$*>>\"; }}; show - ready\n")
        terminal.await_text("<<ready>>")
        for beginning, line in cases.items():
            terminal.type(f"gltape {beginning}\t\x01show \n")
            self.assertEqual(terminal.await_text("<<(.*)>>")[1].removesuffix("/"), line)


class Bash(Shell):
    SOURCE = f"source '{BUILD}/share/bash-completion/completions/gltape'"

    def test_alone(self) -> None:
        self.check_completion(["bash", "--norc"], self.SOURCE)

    def test_with_bash_completion(self) -> None:
        self.check_completion(["bash", "--norc"],
                              f"source /usr/share/bash-completion/bash_completion; {self.SOURCE}")


class Zsh(Shell):
    def test_completion(self) -> None:
        self.check_completion(["zsh", "--no-rcs"], f"fpath+=('{BUILD}/share/zsh/site-functions'); "
                              "bindkey -e; autoload compinit; compinit -u -D")


class Progress(InFolder):
    def slow_replay(self, redirection: str) -> str:
        """The first hash waits at a full pipe, so the work is long on any machine."""
        tape = TAPE.parent.parent / "cli/format-1.gltape"
        terminal = self.start("sh", "-c", f"""
            (head -c 65536 /dev/zero
             stdbuf -oL gltape replay '{tape}' --frames 0,2 --out . --hashes {redirection}) |
            (until [ -e frame-000000.png ]; do sleep 0.1; done; sleep 0.6; cat >/dev/null)
            echo END; cat""")
        return terminal.await_text("(?s)(.*)END")[1]

    def test_it_shows_on_a_terminal_and_is_erased(self) -> None:
        self.assertRegex(self.slow_replay(""), r"\A(\rframe \d of 3\x1b\[K)+\r\x1b\[K\Z")

    def test_it_stays_out_of_a_file(self) -> None:
        self.assertEqual(self.slow_replay("2>errors"), "")
        self.assertEqual((self.folder / "errors").read_text(), "")


class Package(InFolder):
    def test_it_holds_the_product_and_needs_no_driver(self) -> None:
        subprocess.run(["cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.folder], check=True,
                       capture_output=True)
        package, = self.folder.glob("gltape_*.deb")
        depends = output("dpkg-deb", "--field", package, "Depends", "Recommends")
        self.assertIn("libc6 (>=", depends)
        self.assertNotRegex(depends, "libe?gl|mesa")
        output("dpkg-deb", "--extract", package, self.folder)
        usr = self.folder / "usr"
        for name in ("lib/libgltape.so", "share/man/man1/gltape.1.gz", "share/zsh/vendor-completions/_gltape",
                     "share/bash-completion/completions/gltape", "share/gltape/tape.proto"):
            self.assertTrue((usr / name).is_file(), name)
        self.assertIn("The gltape authors", (usr / "share/doc/gltape/copyright").read_text())
        self.assertEqual(output(usr / "bin/gltape", "replay", TAPE, "--hashes"),
                         output(GLTAPE, "replay", TAPE, "--hashes"))


if __name__ == "__main__":
    unittest.main()
