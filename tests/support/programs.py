"""Finds and builds the test programs, and asks `java` what they should do.

tests/programs/README.md describes their layout and directives.
"""

import dataclasses
import functools
import json
import re
import shlex
import tempfile
from collections.abc import Iterable
from pathlib import Path

from support import (ROOT, TEST_CACHE, Outcome, assemble_smali, cached_folder, content_key, java,
                     javac, locked, read_tree, write_jar)

PROBE = ROOT / "tests/support/probe/Probe.java"
SMALI_PROBE = ROOT / "tests/support/probe/Out.smali"
DIRECTIVE = re.compile(r"(?://|#) ([a-z-]+):(?: (.*))?")
DIRECTIVE_NAMES = {"options", "args", "stdin", "stderr", "compile", "gc-stress", "remove",
                   "expect", "status"}


class Program:
    def __init__(self, source: Path) -> None:
        self.source = source
        self.name = f"{source.parent.name}/{source.stem}"
        self.is_smali = source.suffix == ".smali"
        self._text = source.read_text("utf-8-sig")
        self.companions = sorted(source.with_suffix(".with").rglob("*" + source.suffix))
        self.libraries = [PROBE] if "probe.Probe" in self._text else []
        self.replacements = sorted(source.with_suffix(".later").rglob("*.java"))

    def directive(self, name: str) -> list[str]:
        """The values of the header's lines `// name: value`."""
        assert name in DIRECTIVE_NAMES
        values = []
        for line in self._text.splitlines():
            if line and not line.startswith(("//", "#")):
                break
            if (match := DIRECTIVE.fullmatch(line)) and match[1] == name:
                values.append(match[2] or "")
        return values

    @property
    def main_class(self) -> str:
        if self.is_smali:
            descriptor: str = re.findall(r"^\.class .*?\bL(\S+);", self._text, re.MULTILINE)[0]
            return descriptor.replace("/", ".")
        package = re.findall(r"^package ([\w.]+);", self._text, re.MULTILINE)[:1]
        return ".".join([*package, self.source.stem])

    @property
    def stdin(self) -> str:
        return "".join(line + "\n" for line in self.directive("stdin"))

    def java_arguments(self, class_path: Path) -> list[str]:
        options, arguments = (shlex.split(" ".join(self.directive(name)))
                              for name in ("options", "args"))
        return [*options, "-cp", str(class_path), self.main_class, *arguments]

    @functools.cached_property
    def key(self) -> str:
        files = [self.source, *self.companions, *self.libraries, *self.replacements]
        return content_key(self.name, *(file.read_bytes() for file in files))

    def archive(self) -> Path:
        """The program as a plain jar, or as DEX if it is written in smali."""
        if self.is_smali:
            return assemble_smali([self.source, *self.companions, SMALI_PROBE])
        return cached_folder(self.key, self._compile_alone) / "program.jar"

    def expected(self) -> Outcome:
        if self.is_smali:
            status = int((self.directive("status") or ["0"])[0])
            return Outcome(status, "".join(line + "\n" for line in self.directive("expect")), "")
        folder = cached_folder(self.key + "-oracle", self._ask_oracle)
        return Outcome(**json.loads((folder / "outcome.json").read_text()))

    def _compile_alone(self, folder: Path) -> None:
        with tempfile.TemporaryDirectory() as classes:
            javac("-d", classes, self.source, *self.companions, *self.libraries).check()
            if self.replacements:
                javac("-d", classes, "-cp", classes, "-Xlint:-auxiliaryclass",
                      *self.replacements).check()
            for name in self.directive("remove"):
                Path(classes, name.replace(".", "/") + ".class").unlink()
            write_jar(folder / "program.jar", read_tree(Path(classes)))

    def _ask_oracle(self, folder: Path) -> None:
        # HotSpot's compiled code drops the messages of exceptions that it throws often.
        with tempfile.TemporaryDirectory() as cwd:
            outcome = java("-XX:-OmitStackTraceInFastThrow", *self.java_arguments(self.archive()),
                           stdin=self.stdin, cwd=Path(cwd))
        # A program that fails by mistake would otherwise pass, with most of it never run.
        status = int((self.directive("status") or ["0"])[0])
        assert outcome.status == status, f"{self.name} on java: {outcome}"
        (folder / "outcome.json").write_text(json.dumps(dataclasses.asdict(outcome)))

    def own_classes(self, classes: dict[str, bytes]) -> dict[str, bytes]:
        """Picks the classes of this program's package that name it as their source file."""
        package = Path(self.main_class.replace(".", "/")).parent
        source_name = self.source.name.encode()
        constant = b"\x01" + len(source_name).to_bytes(2, "big") + source_name
        return {name: data for name, data in classes.items()
                if (Path(name).parent == package and constant in data)
                or (self.libraries and name.startswith("probe/"))}


def find_programs() -> list[Program]:
    patterns = ["tests/programs/*/*.java", "tests/programs/*/*.smali", "samples/*.java"]
    return [Program(path) for pattern in patterns for path in sorted(ROOT.glob(pattern))]


def compile_together(programs: Iterable[Program]) -> None:
    """Fills the cache with one run of javac. After an error, each is left to compile alone."""
    with locked("programs"), tempfile.TemporaryDirectory() as output:
        batch = [p for p in programs if not (TEST_CACHE / p.key).exists()
                 and not (p.is_smali or p.companions or p.replacements or p.directive("remove"))]
        sources = [program.source for program in batch]
        if not batch or javac("-d", output, PROBE, *sources, timeout=600).status != 0:
            return
        classes = read_tree(Path(output))
        for program in batch:
            cached_folder(program.key, lambda folder: write_jar(folder / "program.jar",
                                                                program.own_classes(classes)))
