"""A damaged program is refused, or else runs without a crash, and alike in both tiers.

    scripts/pytest tests/differential/test_mutants.py --seeds 1000-1499
"""

import random
import signal
import zipfile

from support import morula, write_jar
from support.mutants import mutate_classes, mutate_dex
from support.programs import find_programs

# These print no addresses, and start no threads.
TOPICS = ("arithmetic/", "arrays/", "control/", "smali/")
MUTANTS, MOST_RUN = 30, 2


def pytest_generate_tests(metafunc):
    first, last = map(int, metafunc.config.getoption("seeds").split("-"))
    metafunc.parametrize("seed", range(first, last + 1))


def write_mutants(program, rng, folder):
    if not program.is_smali and rng.random() < 0.5:
        with zipfile.ZipFile(program.archive()) as jar:
            classes = {name: jar.read(name) for name in jar.namelist()}
        return [write_jar(folder / f"{i}.jar", mutate_classes(classes, rng)) for i in range(MUTANTS)]
    dex = program.archive()
    if not program.is_smali:
        dex = folder / "original.dex"
        morula("compile", program.archive(), "-o", dex).check()
    paths = [folder / f"{i}.dex" for i in range(MUTANTS)]
    for path in paths:
        path.write_bytes(mutate_dex(dex.read_bytes(), rng))
    return paths


def test_mutants(seed, tmp_path):
    rng = random.Random(seed)
    program = rng.choice([p for p in find_programs() if p.name.startswith(TOPICS)])
    mutants = write_mutants(program, rng, tmp_path)
    report = morula("verify", "--quiet", *mutants)
    assert report.status == 1
    accepted = [path for path in mutants if f"{path}: ok: " in report.stdout]
    refused = next(path for path in mutants if path not in accepted)
    for path in [refused, *accepted[:MOST_RUN]]:
        arguments = ["-Xmx64m", *program.java_arguments(path)]
        interpreted = morula("run", "-Xint", *arguments, timeout=3)
        # A mutant may loop for ever.
        if interpreted.status == -signal.SIGKILL:
            continue
        compiled = morula("run", f"-Xjitthreshold:{rng.choice([0, 20])}", "-Xjitscope:app",
                          *arguments)
        assert interpreted.status >= 0, interpreted.stderr
        assert (compiled.status, compiled.stdout) == (interpreted.status, interpreted.stdout)
