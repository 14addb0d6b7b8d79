"""Reads the commands' own --help, which manual pages and completion are made from."""

import re
import subprocess
from dataclasses import dataclass, field
from pathlib import Path


@dataclass
class Entry:
    """A line under a heading, such as "-o,--output TEXT   Where to write"."""

    term: str
    meaning: str

    def options(self) -> list[str]:
        """Its spellings. One that a value follows at once keeps its ':' or '='."""
        spellings = re.split(r",\s*|\s+", self.term)
        return [re.sub(r"(?<=:)[A-Z].*|(?<=:).*\|.*|(?<==).*", "", word)
                for word in spellings if re.match(r"--?\w", word)]

    def choices(self) -> list[str]:
        found = re.search(r"\{(.*)\}", self.term)
        return found[1].split(",") if found else []

    def takes_value(self) -> bool:
        return bool(re.search(r" [^-]", self.term))


@dataclass
class Command:
    name: str
    summary: str
    description: list[str] = field(default_factory=list)
    usage: list[str] = field(default_factory=list)
    sections: dict[str, list[Entry]] = field(default_factory=dict)
    example: list[str] = field(default_factory=list)

    def entries(self) -> list[Entry]:
        return [entry for section in self.sections.values() for entry in section]

    def options(self) -> list[Entry]:
        return [entry for entry in self.entries() if entry.term.startswith("-")]

    def verbs(self) -> list[str]:
        """The words that its first argument may be."""
        listed = [entry.term for entry in self.sections.get("Commands", [])]
        return listed + [word for entry in self.sections.get("Positionals", [])[:1]
                         for word in entry.choices()]


def parse(name: str, summary: str, text: str) -> Command:
    command = Command(name, summary)
    heading = ""
    for line in filter(str.strip, text.splitlines()):
        if line.lower().startswith("usage:"):
            heading = "Usage"
            command.usage.append(line[len("usage:"):].strip())
        elif re.fullmatch(r"\w[\w ]*:", line):
            heading = line[:-1]
        elif not line.startswith(" ") or not heading:
            command.description.append(line)
        elif heading == "Usage":
            command.usage.append(line.strip())
        elif heading.startswith("Example"):
            command.example.append(line[2:])
        elif line.startswith("      "):
            last = command.sections[heading][-1]
            last.meaning = f"{last.meaning} {line.strip()}".strip()
        else:
            term, _, meaning = line.strip().partition("  ")
            command.sections.setdefault(heading, []).append(Entry(term, meaning.strip()))
    return command


def read_help(*command: str | Path) -> str:
    return subprocess.run([*command, "--help"], check=True, stdout=subprocess.PIPE,
                          encoding="utf-8").stdout


def read_commands(morula: Path) -> list[Command]:
    """`morula` itself, each of its subcommands, and `morula-launch`."""
    main = parse("morula", "Run Java programs and DEX files as Android does", read_help(morula))
    subcommands = [parse(f"morula {entry.term}", entry.meaning, read_help(morula, entry.term))
                   for entry in main.sections["Commands"]]
    launcher = parse("morula-launch", "Run a Java program in a child of a zygote",
                     read_help(morula.with_name("morula-launch")))
    return [main, *subcommands, launcher]
