"""The other ways to start a Java program quickly. Each gives the command for a workload."""

import contextlib
import re
import shutil
import subprocess
from collections.abc import Iterator
from pathlib import Path

from startup.workloads import JARS, JAVA, Command, Workload

NAILGUN_WARM_UP_RUNS = 30


def quietly(command: Command) -> None:
    subprocess.run(command, check=True, stdin=subprocess.DEVNULL, capture_output=True)


def tuned(work: Workload, folder: Path) -> Command:
    archive = folder / f"{work.name}.jsa"
    quietly([JAVA, f"-XX:ArchiveClassesAtExit={archive}", *work.java_arguments])
    return [JAVA, f"-XX:SharedArchiveFile={archive}", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC",
            "-XX:-UsePerfData", *work.java_arguments]


def leyden(work: Workload, folder: Path) -> Command | None:
    """None unless a JDK 25 is installed."""
    for java in sorted(Path("/usr/lib/jvm").glob("*25*/bin/java")):
        cache = folder / f"{work.name}.aot"
        quietly([str(java), f"-XX:AOTCacheOutput={cache}", *work.java_arguments])
        return [str(java), f"-XX:AOTCache={cache}", "-XX:-UsePerfData", *work.java_arguments]
    return None


@contextlib.contextmanager
def nailgun(work: Workload) -> Iterator[Command | None]:
    """None unless Nailgun is installed. Its server lasts as long as the block."""
    client = shutil.which("ng-nailgun")
    if client is None:
        yield None
        return
    class_path = ":".join(filter(None, [str(JARS / "nailgun-server.jar"), work.class_path]))
    with subprocess.Popen([JAVA, "-cp", class_path, "com.martiansoftware.nailgun.NGServer",
                           "127.0.0.1:0"],
                          stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            assert server.stdout
            [port] = re.findall(r"port ([1-9]\d*)", server.stdout.readline())
            command = [client, "--nailgun-server", "127.0.0.1", "--nailgun-port", port,
                       work.main.split("/")[-1], *work.arguments]
            for _ in range(NAILGUN_WARM_UP_RUNS):
                quietly(command)
            yield command
        finally:
            server.kill()
