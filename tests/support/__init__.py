"""What the integration tests share: where things are, running commands, compiling Java.

    from support import MORULA, compile_java, java, morula, run

    def test_exit_status():
        classes = compile_java({"A.java": "class A { ... }"})
        assert morula("run", "-cp", classes, "A").status == java("-cp", classes, "A").status
"""

import contextlib
import fcntl
import hashlib
import os
import platform
import re
import shutil
import signal
import subprocess
import zipfile
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

Argument = str | Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("MORULA_BUILD_DIR", ROOT / "build"))
MORULA = BUILD / "cli/morula"
LAUNCH = BUILD / "cli/morula-launch"
DEBIAN_ARCHITECTURE = {"x86_64": "amd64", "aarch64": "arm64"}[platform.machine()]
JAVA_HOME = Path(f"/usr/lib/jvm/java-17-openjdk-{DEBIAN_ARCHITECTURE}")
# Class files and the oracle's results, by content. Several checkouts can share the folder.
TEST_CACHE = Path(os.environ.get("MORULA_TEST_CACHE", BUILD / "test-cache"))


@dataclass(frozen=True)
class Outcome:
    """How a process ended. A negative status is the signal that killed it."""

    status: int
    stdout: str
    stderr: str

    def check(self) -> "Outcome":
        assert self.status == 0, f"status {self.status}\n{self.stdout[-2000:]}{self.stderr[-4000:]}"
        return self


def environment(changes: Mapping[str, Argument | None] | None = None) -> dict[str, str]:
    """The environment that tests run in. A change to None removes the variable."""
    merged: dict[str, Argument | None] = {
        "MORULA_CACHE_DIR": BUILD / "morula-cache",
        **os.environ,
        **dict.fromkeys(["CLASSPATH", "JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"]),
        "JAVA_HOME": JAVA_HOME,
        "LC_ALL": "C.UTF-8",
        "TZ": "UTC",
        **(changes or {}),
    }
    return {name: str(value) for name, value in merged.items() if value is not None}


def run(*command: Argument, stdin: str = "", cwd: Path | None = None,
        env: Mapping[str, Argument | None] | None = None, timeout: float = 120) -> Outcome:
    """Runs a command to its end. One that outlasts the timeout is killed with its children."""
    with subprocess.Popen(command, cwd=cwd, env=environment(env), start_new_session=True,
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                          stderr=subprocess.PIPE) as process:
        try:
            out, err = process.communicate(stdin.encode(), timeout)
        except subprocess.TimeoutExpired as expired:
            out = expired.stdout or b""
            err = (expired.stderr or b"") + f"\n[killed after {timeout} s]\n".encode()
        finally:
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGKILL)
        return Outcome(process.wait(), out.decode(errors="backslashreplace"),
                       err.decode(errors="backslashreplace"))


def _runner(*prefix: Argument) -> Callable[..., Outcome]:
    return lambda *arguments, **options: run(*prefix, *arguments, **options)


# Each takes the arguments of its command, and the keyword arguments of run().
morula = _runner(MORULA)
launch = _runner(LAUNCH)
java = _runner(JAVA_HOME / "bin/java", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC",
               "-XX:-UsePerfData")
javac = _runner(JAVA_HOME / "bin/javac", "-J-XX:TieredStopAtLevel=1", "-J-XX:+UseSerialGC",
                "-Xlint:all", "-Werror", "-encoding", "UTF-8", "-proc:none")


def subcommands() -> list[str]:
    """The names of all that `morula` has."""
    return re.findall(r'(?m)^MORULA_COMMAND\("(.+?)"', (ROOT / "cli/commands.inc").read_text())


def content_key(*parts: str | bytes) -> str:
    """A cache key for the given inputs and the JDK's version."""
    release = (JAVA_HOME / "release").read_bytes()
    return hashlib.sha256(repr((release, parts)).encode()).hexdigest()[:32]


@contextlib.contextmanager
def locked(name: str) -> Iterator[None]:
    """Keeps other test processes from doing the same work at the same time."""
    (TEST_CACHE / "locks").mkdir(parents=True, exist_ok=True)
    with open(TEST_CACHE / "locks" / name, "w", encoding="utf-8") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def cached_folder(key: str, fill: Callable[[Path], object]) -> Path:
    """The cache's folder for a key, which `fill` makes the first time. Do not write to it."""
    folder = TEST_CACHE / key
    with locked(key):
        if not folder.exists():
            partial = folder.with_suffix(".partial")
            shutil.rmtree(partial, ignore_errors=True)
            partial.mkdir()
            fill(partial)
            partial.rename(folder)
    return folder


def compile_java(sources: Mapping[str, str] | Iterable[Path], *options: Argument) -> Path:
    """Compiles files, or texts by file name. Returns a cached, read-only folder of classes."""
    texts = dict(sources) if isinstance(sources, Mapping) else {
        str(path.resolve().relative_to(path.resolve().parents[1])): path.read_text("utf-8")
        for path in sources}

    def fill(folder: Path) -> None:
        for name, text in texts.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_text(text, "utf-8")
        javac("-d", folder / "classes", *options, *(folder / name for name in texts)).check()

    return cached_folder(content_key(repr(texts), *map(str, options)), fill) / "classes"


def read_tree(folder: Path) -> dict[str, bytes]:
    """The files below a folder, by relative name."""
    return {str(path.relative_to(folder)): path.read_bytes()
            for path in sorted(folder.rglob("*")) if path.is_file()}


def write_jar(jar: Path, entries: Mapping[str, bytes], main_class: str | None = None) -> Path:
    with zipfile.ZipFile(jar, "w", zipfile.ZIP_DEFLATED) as archive:
        if main_class:
            archive.writestr("META-INF/MANIFEST.MF",
                             f"Manifest-Version: 1.0\nMain-Class: {main_class}\n")
        for name, data in entries.items():
            archive.writestr(name, data)
    return jar


def assemble_smali(sources: Iterable[Path]) -> Path:
    """Returns a cached DEX file of the given smali files."""
    paths = list(sources)
    # The assembler reports errors on stderr, and still exits with 0.
    def fill(folder: Path) -> None:
        outcome = java("-cp", "/usr/share/java/smali.jar", "org.jf.smali.Main", "assemble",
                       "--api", "28", "-o", folder / "classes.dex", *paths).check()
        assert (folder / "classes.dex").exists(), outcome.stderr

    return cached_folder(content_key(*(path.read_bytes() for path in paths)), fill) / "classes.dex"


def compile_c(source: Path, *options: Argument) -> Path:
    """Returns the cached output of the C compiler, which sees the JDK's jni.h."""
    def fill(folder: Path) -> None:
        run("clang-19", "-O1", "-Wall", "-Werror", f"-I{JAVA_HOME}/include",
            f"-I{JAVA_HOME}/include/linux", source, *options, "-o", folder / "output").check()

    return cached_folder(content_key(source.read_bytes(), *map(str, options)), fill) / "output"
