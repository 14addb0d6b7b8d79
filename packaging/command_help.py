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
            heading = line[:-1].replace("Actions", "Commands")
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


def read_tree(morula: Path, words: list[str], summary: str) -> list[Command]:
    """A command, and then those below it."""
    text = subprocess.check_output([morula, *words, "--help"], encoding="utf-8")
    command = parse(" ".join(["morula", *words]), summary, text)
    return [command, *(below for entry in command.sections.get("Commands", [])
                       for below in read_tree(morula, [*words, entry.term], entry.meaning))]


def read_commands(morula: Path) -> list[Command]:
    """`morula` itself, each of its subcommands, and `morula-launch`."""
    # Its arguments are those of `java`, so it describes itself when it has none.
    usage = subprocess.run(morula.with_name("morula-launch"), check=False, stderr=subprocess.PIPE,
                           encoding="utf-8").stderr
    return [*read_tree(morula, [], "Run Java programs and DEX files as Android does"),
            parse("morula-launch", "Run a Java program in a child of a zygote", usage)]
