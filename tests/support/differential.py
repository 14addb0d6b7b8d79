"""Runs one command line on `java` and on `morula run`, and compares the outcomes."""

import dataclasses
import difflib
import re
from typing import Any

from support import Argument, Outcome, java, morula


def _without_identities(outcome: Outcome) -> Outcome:
    def clean(text: str) -> str:
        return re.sub(r"@(0x)?[0-9a-f]{5,}", "@", text)

    return dataclasses.replace(outcome, stdout=clean(outcome.stdout), stderr=clean(outcome.stderr))


def _lines(outcome: Outcome) -> list[str]:
    return f"{outcome.stdout}[stderr]\n{outcome.stderr}[status {outcome.status}]\n".splitlines(True)


def same_as_java(*arguments: Argument, status: int = 0, **options: Any) -> Outcome:
    """Asserts that both end with `status` and print the same, identity hashes aside."""
    expected = _without_identities(java(*arguments, **options))
    assert expected.status == status, expected
    actual = _without_identities(morula("run", *arguments, **options))
    assert actual == expected, "".join(difflib.unified_diff(
        _lines(expected), _lines(actual), "java", "morula", n=0))
    return actual
