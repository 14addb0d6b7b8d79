"""Measures peak speed beside HotSpot, and prints the figures and the targets in Markdown.

Every program checks its own result, and a real workload must print what it does on `java`.
"""

import argparse
import dataclasses
import json
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable, Iterable
from pathlib import Path

from startup.report import BUILD, LAUNCH, MORULA
from startup.workloads import JARS, JAVA, JDK, Command

HERE = Path(__file__).resolve().parent
LOADS = HERE.parent / "loads"
PROGRAMS = sorted(path.stem for path in HERE.glob("*.java") if path.stem not in ("Harness", "Program"))
ALLOCATION_HEAVY = ["HashMaps", "Json", "Streams", "Trees"]
RUN = [MORULA, "run"]
PACKAGES = {JARS / "js.jar": "librhino-java", JARS / "h2.jar": "libh2-java",
            JARS / "guava.jar": "libguava-java", JDK / "lib/src.zip": "openjdk-17-source"}


@dataclasses.dataclass(frozen=True)
class Outcome:
    output: str
    seconds: float
    peak_mib: float


def execute(command: Command) -> Outcome:
    with tempfile.TemporaryFile("w+") as errors:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                                   stderr=errors, text=True)
        assert process.stdout
        with process.stdout:
            output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        errors.seek(0)
        if process.returncode != 0:
            sys.exit(f"{' '.join(command)[:300]} failed:\n{errors.read()}")
    return Outcome(output, seconds, usage.ru_maxrss / 1024)


def millis_of(outcome: Outcome) -> float:
    """The median of the runs that Harness reports."""
    line = re.findall(r"^nanoseconds: (.*)", outcome.output, re.MULTILINE)[0]
    return statistics.median(map(int, line.split())) / 1e6


def print_table(columns: list[str], rows: Iterable[Iterable[object]]) -> None:
    print(f"| {' | '.join(columns)} |\n|---|{'---:|' * (len(columns) - 1)}")
    for row in rows:
        cells = (f"{cell:.2f}" if isinstance(cell, float) else str(cell) for cell in row)
        print(f"| {' | '.join(cells)} |", flush=True)
    print()


class Report:
    def __init__(self, folder: Path, options: argparse.Namespace) -> None:
        self.folder = folder
        self.options = options
        self.classes = folder / "classes"
        self.programs: list[str] = options.program or PROGRAMS
        self.targets: list[tuple[str, str, str, str]] = []
        self.compiled_millis: dict[str, float] = {}
        execute([str(JDK / "bin/javac"), "-encoding", "UTF-8", "-d", str(self.classes),
                 *map(str, [*HERE.glob("*.java"), *LOADS.glob("*.java")])])

    def judge(self, measure: str, target: str, result: str, is_met: bool) -> None:
        self.targets.append((measure, target, result, "yes" if is_met else "no"))

    def harness(self, vm: Command, program: str, warm_up: float, measured: float) -> Outcome:
        return execute([*vm, "-cp", str(self.classes), "yardstick.Harness", program, str(warm_up),
                        str(measured)])

    def warmed_up(self, vm: Command, program: str) -> Outcome:
        return self.harness(vm, program, self.options.warm_up, self.options.measure)

    def peak(self) -> None:
        rows = []
        for program in self.programs:
            theirs, ours = (millis_of(self.warmed_up(vm, program)) for vm in ([JAVA], RUN))
            self.compiled_millis[program] = ours
            rows.append((program, theirs, ours, ours / theirs))
        print_table(["Warmed up, ms a run", "`java`", "`morula run`", "Ratio"], rows)
        mean, worst = statistics.geometric_mean(row[3] for row in rows), max(row[3] for row in rows)
        self.judge("Warmed-up time over HotSpot's", "mean 1.25, worst 2.5",
                   f"mean {mean:.2f}, worst {worst:.2f}", mean <= 1.25 and worst <= 2.5)

    def interpreter(self) -> None:
        rows = []
        for program in self.programs:
            theirs, ours = (millis_of(self.harness([*vm, "-Xint"], program, 0.01, self.options.measure / 2))
                            for vm in ([JAVA], RUN))
            rows.append((program, theirs, ours, ours / theirs))
        print_table(["Interpreted, ms a run", "`java -Xint`", "`morula run -Xint`", "Ratio"], rows)
        mean = statistics.geometric_mean(row[3] for row in rows)
        self.judge("Interpreter's time over `java -Xint`'s", "mean 1", f"mean {mean:.2f}", mean <= 1)
        if gains := [row[2] / self.compiled_millis[row[0]] for row in rows if row[0] in self.compiled_millis]:
            gain = statistics.geometric_mean(gains)
            self.judge("Compiled code's speed over the interpreter's", "mean 5",
                       f"mean {gain:.1f}, least {min(gains):.1f}", gain >= 5)

    def real_workloads(self) -> dict[str, list[str]]:
        with zipfile.ZipFile(JDK / "lib/src.zip") as archive:
            sources = [archive.extract(name, self.folder) for name in archive.namelist()
                       if name.startswith("java.base/java/util/") and name.endswith(".java")]
        (self.folder / "sources.txt").write_text("\n".join(sources))
        return {
            f"`javac`, {len(sources)} files": [
                "-m", "jdk.compiler/com.sun.tools.javac.Main", "-proc:none", "--patch-module",
                f"java.base={self.folder / 'java.base'}", "-d", str(self.folder / "out"),
                f"@{self.folder / 'sources.txt'}"],
            "Rhino": ["-cp", str(JARS / "js.jar"), "org.mozilla.javascript.tools.shell.Main",
                      str(LOADS / "compute.js")],
            "H2": ["-cp", f"{JARS / 'h2.jar'}:{self.classes}", "Queries"],
        }

    def real(self) -> None:
        rows = []
        for name, arguments in self.real_workloads().items():
            execute([MORULA, "warm", *arguments])
            rounds = [[execute([vm, *arguments]) for vm in (JAVA, LAUNCH)] for _ in range(self.options.rounds)]
            if len({outcome.output for pair in rounds for outcome in pair}) != 1:
                sys.exit(f"{name} does not print what it does on java")
            theirs, ours = (statistics.median(pair[i].seconds for pair in rounds) for i in (0, 1))
            rows.append((name, theirs, ours, ours / theirs))
        print_table(["Whole process, seconds", "`java`", "`morula-launch`", "Ratio"], rows)
        self.judge("Real workloads' time over `java`'s", "each below 1",
                   ", ".join(f"{row[3]:.2f}" for row in rows), all(row[3] < 1 for row in rows))

    def loading(self) -> None:
        jar = JARS / "guava.jar"
        with zipfile.ZipFile(jar) as archive:
            names = [name.removesuffix(".class").replace("/", ".") for name in archive.namelist()
                     if name.endswith(".class") and not name.endswith("-info.class")]
        listing = self.folder / "names.txt"
        listing.write_text("\n".join(names))
        arguments = ["-cp", f"{jar}:{self.classes}", "LoadClasses", str(listing)]
        execute([*RUN, *arguments])
        theirs, ours = (statistics.median(int(execute([*vm, *arguments]).output) / 1e6
                                          for _ in range(3 * self.options.rounds)) for vm in ([JAVA], RUN))
        print_table(["`Class.forName`, ms", "`java`", "`morula run`"], [(f"Guava, {len(names)} classes", theirs, ours)])
        self.judge("Class-loading rate over HotSpot's", "10", f"{theirs / ours:.1f}", theirs >= 10 * ours)

    def allocation(self) -> None:
        rows = []
        ratios = []
        for program in ALLOCATION_HEAVY:
            pair = [self.warmed_up([*vm, "-verbose:gc"], program) for vm in ([JAVA, "-XX:+UseSerialGC"], RUN)]
            for name, outcome in zip(("Serial", "Morula"), pair):
                pauses = [float(each) for each in re.findall(r"Pause .* ([\d.]+)ms", outcome.output)] or [0.0]
                rows.append((f"{program}, {name}", millis_of(outcome), round(outcome.peak_mib),
                             statistics.median(pauses), max(pauses)))
            ratios.append((millis_of(pair[1]) / millis_of(pair[0]), pair[1].peak_mib / pair[0].peak_mib))
        print_table(["Allocation", "ms a run", "Peak MiB", "Median pause, ms", "Longest, ms"], rows)
        slowest, largest = (max(each) for each in zip(*ratios))
        self.judge("Time and peak memory over `-XX:+UseSerialGC`'s", "1.5 and 1.5",
                   f"worst {slowest:.2f} and {largest:.2f}", max(slowest, largest) <= 1.5)

    def lookup(self) -> None:
        output = execute([str(BUILD / "benchmarks/class_linker_benchmark"), "--benchmark_format=json",
                          "--benchmark_filter=ClassTableLookup"]).output
        one, two = (run["items_per_second"] for run in json.loads(output)["benchmarks"])
        self.judge("Class-table look-ups of two threads over one's", "close to 2", f"{two / one:.2f}",
                   two >= 1.8 * one)


SECTIONS: dict[str, Callable[[Report], None]] = {
    "peak": Report.peak, "real": Report.real, "interpreter": Report.interpreter,
    "loading": Report.loading, "allocation": Report.allocation, "lookup": Report.lookup}


def main() -> None:
    parser = argparse.ArgumentParser(prog="benchmarks/yardstick/run", description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"some of: {', '.join(SECTIONS)} (default: all)")
    parser.add_argument("--program", action="append", choices=PROGRAMS, metavar="NAME",
                        help="only this program of the yardstick; may be repeated")
    parser.add_argument("--warm-up", type=float, default=3, metavar="SECONDS", help="default: 3")
    parser.add_argument("--measure", type=float, default=1, metavar="SECONDS", help="default: 1")
    parser.add_argument("--rounds", type=int, default=3, help="runs of a whole process (default: 3)")
    options = parser.parse_args()
    if unknown := set(options.sections) - set(SECTIONS):
        parser.error(f"no such section: {', '.join(unknown)}")
    sections = options.sections or list(SECTIONS)
    missing = [package for path, package in PACKAGES.items() if not path.exists()]
    if missing and {"real", "loading"} & set(sections):
        sys.exit(f"first install: {' '.join(missing)}")
    with tempfile.TemporaryDirectory() as name:
        os.environ.update(MORULA_RUNTIME_DIR=f"{name}/run", MORULA_LEARN="off")
        report = Report(Path(name), options)
        try:
            for section in sections:
                SECTIONS[section](report)
        finally:
            execute([MORULA, "zygote", "stop", "--all"])
    print_table(["Measure", "Target", "Result", "Met"], report.targets)


if __name__ == "__main__":
    main()
