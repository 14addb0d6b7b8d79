"""Measures start-up beside `java` and its peers, and prints the times and the targets in Markdown.

Every run's status and output are checked, and a launch that runs cold counts as wrong.
"""

import argparse
import contextlib
import dataclasses
import functools
import itertools
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable, Iterator
from pathlib import Path

from startup import chart, peers
from startup.workloads import HERE, JAVA, Command, Workload, make_workloads, medians, time_command

BUILD = Path(os.environ.get("MORULA_BUILD_DIR", HERE.parents[1] / "build"))
MORULA, LAUNCH = str(BUILD / "cli/morula"), str(BUILD / "cli/morula-launch")
COLUMNS = ["morula-launch", "morula run", "java", "tuned java", "Leyden", "Nailgun"]
# How many times faster than a peer `morula-launch` is to be. 0 only reports the ratio.
SMALL_PROGRAM = {"java": 25, "Nailgun": 1}
TOOL = {"tuned java": 5, "Leyden": 5, "Nailgun": 0}
SPEED_UPS = {"hello": SMALL_PROGRAM, "modern": SMALL_PROGRAM, "javac": TOOL, "ecj": TOOL,
             "rhino": TOOL, "clojure": {"tuned java": 3}}
IDLE_PROCESSES = 50


def warm(work: Workload, *options: str) -> None:
    print(f"morula warm {' '.join([*options, work.name])}", file=sys.stderr)
    subprocess.run([MORULA, "warm", *options, *work.java_arguments], check=True,
                   stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL)


def timer(command: Command, work: Workload, count: int = 1) -> Callable[[], float]:
    return functools.partial(time_command, command, work.output, work.product, count)


@contextlib.contextmanager
def idle_processes(command: Command, count: int) -> Iterator[list[int]]:
    """Gives the pids of clients, and of the processes that run the program if those are others."""
    with contextlib.ExitStack() as stack:
        pids = []
        for _ in range(count):
            process = stack.enter_context(subprocess.Popen(command, stdin=subprocess.PIPE,
                                                           stdout=subprocess.PIPE))
            assert process.stdout and process.stdout.readline() == b"hello\n"
            pids.append(process.pid)
        time.sleep(0.2)
        yield pids


def memory_mib(pid: int, field: str) -> float:
    [kib] = re.findall(rf"^{field}: +(\d+)", Path(f"/proc/{pid}/smaps_rollup").read_text(), re.M)
    return int(kib) / 1024


def zygote_family() -> tuple[list[int], list[int]]:
    """The only zygote with its pool, and its children that run programs."""
    status = subprocess.run([MORULA, "zygote", "status"], check=True, capture_output=True,
                            text=True)
    [zygote] = re.findall(r"^pid: +(\d+)", status.stdout, re.M)
    children = subprocess.run(["pgrep", "-P", zygote], capture_output=True,
                              check=True).stdout.split()
    running = [int(pid) for pid in children
               if b"Idle" in Path(f"/proc/{int(pid)}/cmdline").read_bytes()]
    return [int(zygote), *(int(pid) for pid in children if int(pid) not in running)], running


class Report:
    def __init__(self, folder: Path, rounds: int) -> None:
        self.folder = folder
        self.rounds = rounds
        self.times: dict[str, dict[str, float]] = {}
        self.targets: list[list[str]] = []

    def at_least(self, work: str, what: str, target: float, ratio: float) -> None:
        self.targets.append([work, what, f"≥ {target:g}" if target else "", f"{ratio:.1f}",
                             "" if not target else "yes" if ratio >= target else "**no**"])

    def at_most(self, work: str, what: str, target: float, value: float) -> None:
        self.targets.append([work, what, f"≤ {target:g}", f"{value:.2f}",
                             "yes" if value <= target else "**no**"])

    def compare(self, work: Workload) -> None:
        warm(work)
        arguments = work.java_arguments
        with peers.nailgun(work) as nailgun:
            commands = [[LAUNCH, *arguments], [MORULA, "run", *arguments], [JAVA, *arguments],
                        peers.tuned(work, self.folder), peers.leyden(work, self.folder), nailgun]
            row = medians({name: timer(command, work) for name, command in zip(COLUMNS, commands)
                           if command}, self.rounds)
        self.times[work.name] = row
        for peer, target in SPEED_UPS[work.name].items():
            if peer in row:
                self.at_least(work.name, f"times faster than {peer}", target,
                              row[peer] / row["morula-launch"])
        self.at_least(work.name, "`morula run`, times faster than java", 2,
                      row["java"] / row["morula run"])

    def preinit(self, work: Workload) -> None:
        warm(work, "--preinit")
        row = medians({"ours": timer([LAUNCH, *work.java_arguments], work),
                       "tuned": timer(peers.tuned(work, self.folder), work)}, self.rounds)
        self.times[work.name + " --preinit"] = {"morula-launch": row["ours"],
                                                "tuned java": row["tuned"]}
        self.at_least(work.name, "with `--preinit`, times faster than tuned java", 20,
                      row["tuned"] / row["ours"])

    def launch_path(self, hello: Workload) -> None:
        empty = str(self.folder / "empty")
        subprocess.run(["clang-19", "-static", "-O2", "-xc", "-o", empty, "-"], check=True,
                       input=b"int main(void) { return 0; }")
        ours, java = [LAUNCH, *hello.java_arguments], [JAVA, *hello.java_arguments]
        row = medians({"ours": timer(ours, hello), "empty": lambda: time_command([empty], "")},
                      5 * self.rounds)
        self.at_most("hello", f"times an empty static executable ({row['empty']:.2f} ms)", 2.5,
                     row["ours"] / row["empty"])
        row = medians({"ours": timer(ours, hello, 100), "java": timer(java, hello, 10)}, 3)
        self.at_least("hello", f"100 back to back ({row['ours']:.2f} ms each), times java's rate",
                      15,
                      row["java"] / row["ours"])

    def first_run(self, work: Workload) -> None:
        """Each run has a jar whose contents no cache has seen."""
        serials = itertools.count()

        def time_new_jar(*command: str) -> float:
            jar = shutil.copy(work.class_path, self.folder / f"new-{work.name}-{next(serials)}.jar")
            with zipfile.ZipFile(jar, "a") as archive:
                archive.writestr("unique", os.urandom(16))
            new = dataclasses.replace(work, class_path=str(jar))
            millis = time_command([*command, *new.java_arguments], work.output)
            time.sleep(0.2)
            peers.quietly([MORULA, "zygote", "stop", "--all"])
            return millis

        del os.environ["MORULA_EXPLAIN"]
        row = medians({"ours": lambda: time_new_jar(LAUNCH), "java": lambda: time_new_jar(JAVA)},
                      min(5, self.rounds))
        os.environ["MORULA_EXPLAIN"] = "1"
        self.at_most(work.name, f"first run of a new jar ({row['ours']:.0f} ms), times java", 1.5,
                     row["ours"] / row["java"])

    def memory(self, hello: Workload) -> None:
        idle = dataclasses.replace(hello, name="idle", main="Idle",
                                   class_path=str(shutil.copy(hello.class_path,
                                                              self.folder / "idle.jar")))
        warm(idle)
        ours, java = [LAUNCH, *idle.java_arguments], [JAVA, *idle.java_arguments]
        medians({"ours": timer(ours, idle)}, 4)
        with idle_processes(ours, 1):
            dirty = memory_mib(zygote_family()[1][0], "Private_Dirty")
        with idle_processes(ours, IDLE_PROCESSES) as clients:
            total = sum(memory_mib(pid, "Pss")
                        for pid in itertools.chain(clients, *zygote_family()))
        with idle_processes(java, IDLE_PROCESSES) as pids:
            java_dirty = memory_mib(pids[0], "Private_Dirty")
            java_total = sum(memory_mib(pid, "Pss") for pid in pids)
        self.at_most("idle hello", "private dirty MiB", 2, dirty)
        self.at_least("idle hello", f"times less than java's {java_dirty:.1f} MiB", 8,
                      java_dirty / dirty)
        self.at_least("idle hello", f"total PSS of {IDLE_PROCESSES} with their clients and zygote "
                      f"({total:.0f} MiB), times less than java's", 0, java_total / total)

    def measure(self, work: Workload) -> None:
        self.compare(work)
        if work.name == "hello":
            self.launch_path(work)
        if work.name == "clojure":
            self.preinit(work)
        peers.quietly([MORULA, "zygote", "stop", "--all"])
        if work.name == "hello":
            self.memory(work)
        if work.name in ("hello", "modern", "rhino"):
            self.first_run(work)

    def markdown(self) -> str:
        times = [[work, *(f"{row[name]:.1f}" if name in row else "" for name in COLUMNS)]
                 for work, row in self.times.items()]
        return (table(["Median wall time, ms", *COLUMNS], times) + "\n" +
                table(["Work", "Measure", "Target", "Result", "Met"], self.targets))


def table(heads: list[str], rows: list[list[str]]) -> str:
    return "".join(f"| {' | '.join(row)} |\n" for row in [heads, ["---"] * len(heads), *rows])


def main() -> None:
    parser = argparse.ArgumentParser(prog="benchmarks/startup/run", description=__doc__)
    parser.add_argument("workloads", nargs="*",
                        help=f"some of: {', '.join(SPEED_UPS)} (default: all)")
    parser.add_argument("--rounds", type=int, default=11, help="runs of each command (default: 11)")
    parser.add_argument("--chart", type=Path, help="write the times as an SVG chart")
    options = parser.parse_args()
    if unknown := set(options.workloads) - set(SPEED_UPS):
        parser.error(f"no such workload: {', '.join(unknown)}")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        # What `morula warm` does is measured, with nothing at work in the background.
        os.environ.update(MORULA_RUNTIME_DIR=str(folder / "run"), MORULA_LEARN="off",
                          MORULA_EXPLAIN="1")
        report = Report(folder, options.rounds)
        try:
            for work in make_workloads(folder):
                if work.name not in (options.workloads or SPEED_UPS):
                    continue
                if work.class_path and not Path(work.class_path).exists():
                    sys.exit(f"{work.class_path} is missing: install Debian's package {work.name}")
                report.measure(work)
        finally:
            peers.quietly([MORULA, "zygote", "stop", "--all"])
            print(report.markdown(), end="")
    if options.chart:
        options.chart.write_text(chart.draw({work: row for work, row in report.times.items()
                                             if work in SPEED_UPS}))


if __name__ == "__main__":
    main()
