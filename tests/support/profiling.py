"""Runs the profiler's test program under `morula profile`."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from support import ROOT, Argument, Outcome, compile_java, morula


@dataclass(frozen=True)
class Profiled:
    outcome: Outcome
    report: dict[str, Any]

    def classes(self) -> dict[str, Any]:
        return {entry["name"]: entry for entry in self.report["classes"]}

    def methods_of(self, name: str) -> dict[str, Any]:
        return {method["name"]: method for method in self.report["methods"]
                if self.report["classes"][method["class"]]["name"] == name}


def planted_classes() -> Path:
    return compile_java([ROOT / "tests/runtime/profile/Planted.java"])


def profile(report: Path, *arguments: Argument, **options: Any) -> Profiled:
    """`report` is where the JSON goes."""
    outcome = morula("profile", "--json", report, *arguments, **options)
    assert report.exists(), outcome.stderr
    return Profiled(outcome, json.loads(report.read_text("utf-8")))
