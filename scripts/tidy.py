"""Runs clang-tidy on the sources of a build folder, skipping those that passed as they are now.

Most of its time on a file goes to the standard library's headers, so the files of a folder are
checked as one unit. A unit that fails, if only because two files use one name, is split.
"""

import argparse
import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
LARGEST_UNIT = 16


@dataclass(frozen=True)
class Source:
    path: Path
    flags: tuple[str, ...]
    # Exists if the file has passed with its present includes.
    verdict: Path


def scan_includes(build: Path) -> dict[Path, list[Path]]:
    """Maps each source to the files of the checkout that it is made of."""
    scan = subprocess.run(
        ["clang-scan-deps-19", f"-compilation-database={build}/compile_commands.json"],
        stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True, check=False)
    includes = {}
    for rule in scan.stdout.replace("\\\n", " ").replace("\\ ", "\0").splitlines():
        names = [name.replace("\0", " ") for name in rule.partition(": ")[2].split()]
        files = [Path(os.path.normpath(build / name)) for name in names]
        own = [file for file in files if file.is_relative_to(ROOT) and file.suffix != ".pch"]
        includes.update({file: own for file in own if file.suffix in (".c", ".cc")})
    return includes


def list_sources(build: Path, verdicts: Path) -> list[Source]:
    includes = scan_includes(build)
    sources = {}
    for command in json.loads((build / "compile_commands.json").read_text()):
        path = (build / command["file"]).resolve()
        if path.suffix not in (".c", ".cc") or path.is_relative_to(build):
            continue
        words = shlex.split(command["command"])
        digest = hashlib.sha256()
        for file in [ROOT / ".clang-tidy", path, *includes.get(path, [])]:
            digest.update(file.read_bytes())
        sources[path] = Source(path, tuple(words[1:words.index("-MD")]),
                               verdicts / digest.hexdigest())
    return sorted(sources.values(), key=lambda source: source.path)


def make_units(sources: list[Source]) -> list[list[Source]]:
    alike = defaultdict(list)
    for source in sources:
        alike[source.path.parent, source.flags].append(source)
    return [group[first:first + LARGEST_UNIT] for group in alike.values()
            for first in range(0, len(group), LARGEST_UNIT)]


def run_tidy(build: Path, unit: list[Source]) -> subprocess.CompletedProcess[str]:
    with tempfile.NamedTemporaryFile("w", suffix=unit[0].path.suffix) as joined:
        joined.writelines(f'#include "{os.path.relpath(source.path, ROOT)}"\n' for source in unit)
        joined.flush()
        file = joined.name if len(unit) > 1 else str(unit[0].path)
        return subprocess.run(["clang-tidy-19", "--quiet", f"--config-file={ROOT}/.clang-tidy", file,
                               "--", *unit[0].flags, "-fno-color-diagnostics"],
                              cwd=build, capture_output=True, text=True, check=False)


def count_faulty(build: Path, unit: list[Source]) -> int:
    tidy = run_tidy(build, unit)
    if tidy.returncode == 0:
        for source in unit:
            source.verdict.touch()
        return 0
    if len(unit) == 1:
        print(tidy.stdout or tidy.stderr, flush=True)
        return 1
    named = {(build / name).resolve() for name in re.findall(r"^(\S+):\d+:\d+: error:", tidy.stdout,
                                                             re.MULTILINE)}
    suspects = [source for source in unit if source.path in named]
    if not 0 < len(suspects) < len(unit):
        suspects = unit[:len(unit) // 2]
    others = [source for source in unit if source not in suspects]
    return count_faulty(build, suspects) + count_faulty(build, others)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path)
    parser.add_argument("folders", type=Path, nargs="*", default=[ROOT],
                        help="check only the sources below these")
    arguments = parser.parse_args()
    build = arguments.build.resolve()
    verdicts = Path(os.environ.get("MORULA_TEST_CACHE", build / "test-cache")) / "tidy"
    verdicts.mkdir(parents=True, exist_ok=True)

    sources = [source for source in list_sources(build, verdicts)
               if any(source.path.is_relative_to(folder.resolve()) for folder in arguments.folders)]
    units = make_units([source for source in sources if not source.verdict.exists()])
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        faulty = sum(pool.map(lambda unit: count_faulty(build, unit), units))
    print(f"clang-tidy: {len(sources) - faulty} of {len(sources)} files are clean")
    return 1 if faulty else 0


if __name__ == "__main__":
    sys.exit(main())
