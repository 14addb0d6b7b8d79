"""The programs whose start-up is measured, and how to time a command."""

import os
import statistics
import subprocess
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
JARS = Path("/usr/share/java")
JDK = Path(os.environ.get("JAVA_HOME", "/usr/lib/jvm/java-17-openjdk-amd64"))
JAVA = str(JDK / "bin/java")
REST_SECONDS = 0.05
MOST_RESTS = 20

Command = Sequence[str]


@dataclass(frozen=True)
class Workload:
    name: str
    # Empty for a module of the JDK.
    class_path: str
    main: str
    arguments: Command
    output: str
    # A file that each run must write.
    product: Path | None = None

    @property
    def java_arguments(self) -> list[str]:
        where = ["-cp", self.class_path] if self.class_path else ["-m"]
        return [*where, self.main, *self.arguments]


def make_workloads(folder: Path) -> list[Workload]:
    subprocess.run([JDK / "bin/javac", "-d", folder / "classes", *HERE.glob("*.java")], check=True)
    app, out, source = str(folder / "app.jar"), folder / "out", str(HERE / "Modern.java")
    subprocess.run([JDK / "bin/jar", "cf", app, "-C", folder / "classes", "."], check=True)
    compiled = out / "Modern.class"
    return [
        Workload("hello", app, "Hello", [], "hello\n"),
        Workload("modern", app, "Modern", [], "{k0=63, k1=70, k2=57}  3.14 P[n=x, v=1] a#b#\n"),
        Workload("javac", "", "jdk.compiler/com.sun.tools.javac.Main", ["-d", str(out), source], "",
                 compiled),
        Workload("ecj", str(JARS / "eclipse-jdt-core.jar"),
                 "org.eclipse.jdt.internal.compiler.batch.Main",
                 ["-17", "-proc:none", "-d", str(out), source], "", compiled),
        Workload("rhino", str(JARS / "js.jar"), "org.mozilla.javascript.tools.shell.Main",
                 ["-e", "print(6*7)"], "42\n"),
        Workload("clojure", str(JARS / "clojure.jar"), "clojure.main", ["-e", "(* 6 7)"], "42\n"),
    ]


def busy_ticks() -> int:
    user, nice, system = Path("/proc/stat").read_text().split(maxsplit=4)[1:4]
    return int(user) + int(nice) + int(system)


def await_quiet() -> None:
    """Waits out what the last command left running, such as a server's compiler."""
    for _ in range(MOST_RESTS):
        before = busy_ticks()
        time.sleep(REST_SECONDS)
        if busy_ticks() - before <= 1:
            return


def time_command(command: Command, output: str, product: Path | None = None,
                 count: int = 1) -> float:
    """The wall time of `count` runs in a row, in milliseconds each. It checks what they do."""
    if product:
        product.unlink(missing_ok=True)
    written = os.memfd_create("output")
    actions = [(os.POSIX_SPAWN_OPEN, 0, os.devnull, os.O_RDONLY, 0),
               (os.POSIX_SPAWN_DUP2, written, 1),
               (os.POSIX_SPAWN_DUP2, written, 2)]
    variables = dict(os.environb)
    await_quiet()
    start = time.perf_counter()
    statuses = [os.waitpid(os.posix_spawn(command[0], list(command), variables,
                                          file_actions=actions), 0)[1]
                for _ in range(count)]
    millis = (time.perf_counter() - start) * 1000 / count
    actual = os.pread(written, 1 << 20, 0).decode(errors="replace")
    os.close(written)
    if any(statuses) or actual != output * count or (product and not product.exists()):
        raise SystemExit(
            f"{' '.join(command)}\nwent wrong, with status {statuses[-1]}:\n{actual[:2000]}")
    return millis


def medians(timers: Mapping[str, Callable[[], float]], rounds: int) -> dict[str, float]:
    """Runs them in turn, so that all see the same machine. Two first rounds do not count."""
    times = [{name: timer() for name, timer in timers.items()} for _ in range(2 + rounds)][2:]
    return {name: statistics.median(row[name] for row in times) for name in timers}
