"""Random programs give the same answer on `java`, in the interpreter, in the JIT and from OAT.

    scripts/pytest tests/differential -k generated --seeds 1000-2999
"""

import pytest

from support import compile_java, java, morula, read_tree, write_jar
from support.generator import DRIVER, Generator

BATCH = 250
TIERS = {
    "interpreted": ["-Xint"],
    "compiled": ["-Xoat:jdk", "-Xjitthreshold:0", "-Xjitscope:app"],
    "optimised": ["-Xoat:jdk", "-Xjitthreshold:20", "-Xjitscope:app"],
    "oat": ["-Xjitthreshold:1000000", "-Xjitscope:app"],
}


def pytest_generate_tests(metafunc):
    first, last = map(int, metafunc.config.getoption("seeds").split("-"))
    batches = [range(start, min(start + BATCH, last + 1)) for start in range(first, last + 1, BATCH)]
    metafunc.parametrize("seeds", batches, ids=lambda seeds: f"{seeds[0]}-{seeds[-1]}",
                         scope="module")


@pytest.fixture(scope="module")
def batch(seeds, tmp_path_factory):
    """The programs' jar, and what `java` prints for them."""
    sources = {f"Seed{seed}.java": Generator(seed).program() for seed in seeds}
    classes = compile_java({"Driver.java": DRIVER, **sources})
    jar = write_jar(tmp_path_factory.mktemp("seeds") / "seeds.jar", read_tree(classes))
    expected = java("-Xint", "-cp", jar, "Driver", *map(str, seeds), timeout=1800).check().stdout
    assert len({line.split()[1] for line in expected.splitlines()}) > 0.9 * len(seeds)
    return jar, expected.splitlines()


@pytest.mark.parametrize("tier", TIERS)
def test_generated_programs(seeds, tier, batch):
    jar, expected = batch
    if tier == "oat":
        morula("aot", "-cp", jar, "--filter", "speed", "--jobs", "1", timeout=1800).check()
    actual = morula("run", *TIERS[tier], "-cp", jar, "Driver", *map(str, seeds), timeout=1800)
    assert actual.check().stdout.splitlines() == expected
