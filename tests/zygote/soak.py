"""Launches a program many times at once, and kills clients, children and the zygote at random.

One zygote serves the first half, so that its growth shows. In the second half it is killed too.
"""

import argparse
import collections
import concurrent.futures
import contextlib
import json
import os
import random
import signal
import sys
import tempfile
import time
from pathlib import Path

from support import LAUNCH, launch, morula, read_tree, write_jar
from support.zygote import (children_of, eventually, is_alive, process_status, started,
                            subject_classes)

PATIENCE_SECONDS = 120
ALLOWED_GROWTH_KIB = 256
ZYGOTE_KILLS_PER_LAUNCH = 1 / 500


class Soak:
    def __init__(self, folder: Path, seed: int, parallel: int) -> None:
        self.program: list[str | Path] = [
            "-cp", write_jar(folder / "subject.jar", read_tree(subject_classes())), "Subject"]
        self.env = {"MORULA_RUNTIME_DIR": str(folder / "run"), "MORULA_LEARN": "off",
                    "MORULA_EXPLAIN": "1"}
        self.seed = seed
        self.parallel = parallel
        self.counts: collections.Counter[str] = collections.Counter()

    def zygote(self) -> int:
        """Its pid, or 0."""
        found = json.loads(morula("zygote", "list", "--json", env=self.env).check().stdout)
        assert len(found) <= 1, found
        return int(found[0]["pid"]) if found else 0

    def plain_launch(self, number: int) -> None:
        outcome = launch(*self.program, "echo", str(number), str(number % 100), env=self.env,
                         timeout=PATIENCE_SECONDS)
        assert (outcome.stdout, outcome.status) == (f"{number}\n", number % 100), outcome
        self.counts["cold" if "running cold" in outcome.stderr else "warm"] += 1

    def killed_launch(self, victim: str) -> None:
        with started(LAUNCH, *self.program, "wait", env=self.env) as client:
            assert client.stdout
            child = int(client.stdout.readline())
            os.kill(client.pid if victim == "client" else child, signal.SIGKILL)
            assert client.wait(PATIENCE_SECONDS) == -signal.SIGKILL
            eventually(lambda: not is_alive(child))
            assert client.stdout.read() == "", "the program ran twice"

    def launch_killed_at_any_moment(self, chance: random.Random) -> None:
        with started(LAUNCH, *self.program, "echo", "x", "0", env=self.env) as client:
            time.sleep(chance.random() / 200)
            client.kill()
            assert client.communicate(timeout=PATIENCE_SECONDS)[0] in ("", "x", "x\n")

    def step(self, number: int, kills_zygote: bool) -> None:
        chance = random.Random(f"{self.seed} {number}")
        if kills_zygote and (zygote := self.zygote()):
            with contextlib.suppress(ProcessLookupError):
                os.kill(zygote, signal.SIGKILL)
            self.counts["zygotes killed"] += 1
        victim = chance.choices([None, "client", "child", "early client"], [91, 3, 3, 3])[0]
        if victim is None:
            return self.plain_launch(number)
        self.counts[f"{victim} killed"] += 1
        if victim == "early client":
            return self.launch_killed_at_any_moment(chance)
        return self.killed_launch(victim)

    def run(self, numbers: range, kills_zygotes: bool = False) -> None:
        count = max(1, int(len(numbers) * ZYGOTE_KILLS_PER_LAUNCH)) if kills_zygotes else 0
        fatal = set(random.Random(self.seed).sample(numbers, count))
        with concurrent.futures.ThreadPoolExecutor(self.parallel) as pool:
            list(pool.map(lambda number: self.step(number, number in fatal), numbers))

    def footprint(self) -> tuple[int, int, int]:
        """The zygote's pid, anonymous KiB and descriptors, once it has only its pool left."""
        zygote = eventually(self.zygote)
        eventually(lambda: len(left := children_of(zygote)) == 2 and all(map(is_alive, left)))
        return (zygote, int(process_status(zygote)["RssAnon"].split()[0]),
                len(os.listdir(f"/proc/{zygote}/fd")))


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/soak-zygote", description=__doc__)
    parser.add_argument("--launches", type=int, default=10_000)
    parser.add_argument("--parallel", type=int, default=64)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    total = options.launches
    with tempfile.TemporaryDirectory() as folder:
        soak = Soak(Path(folder), options.seed, options.parallel)
        try:
            morula("warm", "--no-compile", *soak.program, "echo", "warm", "0", env=soak.env).check()
            soak.run(range(total // 10))
            before = soak.footprint()
            soak.run(range(total // 10, total // 2))
            after = soak.footprint()
            assert soak.counts["cold"] == 0, soak.counts
            soak.run(range(total // 2, total), kills_zygotes=True)
            soak.plain_launch(0)
            soak.footprint()
        finally:
            morula("zygote", "stop", "--all", env=soak.env)
    print(", ".join(f"{count} {name}" for name, count in sorted(soak.counts.items())))
    print(f"zygote: {before[1]} -> {after[1]} KiB, {before[2]} -> {after[2]} descriptors")
    if after[0] != before[0] or after[1] > before[1] + ALLOWED_GROWTH_KIB or after[2] != before[2]:
        sys.exit("the zygote has died or grown")


if __name__ == "__main__":
    main()
