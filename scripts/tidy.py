"""Runs clang-tidy on each source of a build folder, skipping those that passed as they are now."""

import argparse
import hashlib
import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def scan_includes(build: Path) -> dict[Path, list[Path]]:
    """Maps each source to the files of the checkout that it is made of."""
    scan = subprocess.run(
        ["clang-scan-deps-19", f"-compilation-database={build}/compile_commands.json"],
        stdout=subprocess.PIPE, text=True, check=False)
    includes = {}
    for rule in scan.stdout.replace("\\\n", " ").replace("\\ ", "\0").splitlines():
        names = [name.replace("\0", " ") for name in rule.partition(": ")[2].split()]
        files = [Path(os.path.normpath(build / name)) for name in names]
        includes[files[0]] = [file for file in files if file.is_relative_to(ROOT)]
    return includes


def check(build: Path, source: Path, includes: list[Path], verdicts: Path) -> bool:
    digest = hashlib.sha256()
    for file in [ROOT / ".clang-tidy", source, *includes]:
        digest.update(file.read_bytes())
    verdict = verdicts / digest.hexdigest()
    if verdict.exists():
        return True
    tidy = subprocess.run(["clang-tidy-19", "--quiet", "-p", str(build), str(source)],
                          capture_output=True, text=True, check=False)
    if tidy.returncode != 0:
        print(tidy.stdout or tidy.stderr, flush=True)
        return False
    verdict.touch()
    return True


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path)
    build = parser.parse_args().build.resolve()
    verdicts = Path(os.environ.get("MORULA_TEST_CACHE", build / "test-cache")) / "tidy"
    verdicts.mkdir(parents=True, exist_ok=True)

    commands = json.loads((build / "compile_commands.json").read_text())
    files = {(build / command["file"]).resolve() for command in commands}
    sources = sorted(f for f in files if f.suffix in (".c", ".cc") and not f.is_relative_to(build))
    includes = scan_includes(build)
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        clean = list(pool.map(lambda s: check(build, s, includes.get(s, []), verdicts), sources))
    print(f"clang-tidy: {sum(clean)} of {len(clean)} files are clean")
    return 0 if all(clean) else 1


if __name__ == "__main__":
    sys.exit(main())
