"""Prints "N passed, N failed" for the reports that scripts/test has gathered in a folder."""

import argparse
import json
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree


def meson_verdicts(log: Path) -> Iterator[bool]:
    """One verdict for each GoogleTest case, and one for an executable that fails outside any."""
    for line in log.read_text().splitlines():
        run = json.loads(line)
        output = run.get("stdout", "")
        started = len(re.findall(r"^\[ RUN      \]", output, re.MULTILINE))
        passed = len(re.findall(r"\[       OK \]", output))
        yield from [True] * passed + [False] * (started - passed)
        succeeded = run["result"] == "OK"
        if started == 0 or (started == passed and not succeeded):
            yield succeeded


def junit_verdicts(report: Path) -> Iterator[bool]:
    """A case that was skipped has not passed."""
    for case in ElementTree.parse(report).iter("testcase"):
        yield not any(child.tag in ("failure", "error", "skipped") for child in case)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("reports", type=Path)
    parser.add_argument("failed_stages", type=int, help="the least number of failures to report")
    arguments = parser.parse_args()
    verdicts = [v for log in arguments.reports.glob("*.json") for v in meson_verdicts(log)]
    verdicts += [v for report in arguments.reports.glob("*.xml") for v in junit_verdicts(report)]
    failed = max(verdicts.count(False), arguments.failed_stages)
    print(f"{verdicts.count(True)} passed, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
