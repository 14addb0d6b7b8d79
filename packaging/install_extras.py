#!/usr/bin/python3
"""The part of `meson install` that is worked out from the build and the sources: manual pages,
completion, the public headers and the systemd units.

    install_extras.py MORULA_EXECUTABLE
"""

import os
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from command_help import read_commands
from completion import bash_completion, zsh_completion
from manual_pages import manual_page, page_name

ROOT = Path(__file__).resolve().parents[1]

# The supported interface; docs/embedding.md describes it. What they include is installed with them.
PUBLIC_HEADERS = [
    "classlinker/class_linker.h",
    "classlinker/class_path.h",
    "classlinker/jdk_image.h",
    "classlinker/jdk_locator.h",
    "dexfmt/descriptors.h",
    "dexfmt/dex_file.h",
    "dexfmt/mapped_file.h",
    "dexfmt/translator/translator.h",
]

# A name below the prefix, and its text.
Files = Iterator[tuple[str, str]]


def headers() -> Files:
    wanted = list(PUBLIC_HEADERS)
    for name in wanted:
        text = (ROOT / name).read_text("utf-8")
        wanted += set(re.findall(r'^#include "(.+)"', text, re.MULTILINE)) - set(wanted)
        yield f"include/morula/{name}", text


def help_files(morula: Path) -> Files:
    commands = read_commands(morula)
    version = subprocess.check_output([morula, "--version"], encoding="utf-8").strip()
    for command in commands:
        related = [other for other in commands if other is not command and (
            other.name.startswith(command.name) or command.name.startswith(other.name))]
        yield f"share/man/man1/{page_name(command)}.1", manual_page(command, related, version)
    for name in ["morula", "morula-launch"]:
        yield f"share/bash-completion/completions/{name}", bash_completion(commands)
    yield "share/zsh/site-functions/_morula", zsh_completion(commands)


def units(prefix: str) -> Files:
    folder = ROOT / "packaging/systemd"
    for unit in [*folder.glob("*/*.service"), *folder.glob("*/*.socket")]:
        text = unit.read_text("utf-8").replace("/usr/bin/morula", f"{prefix}/bin/morula")
        yield f"lib/systemd/{unit.relative_to(folder)}", text


def main() -> None:
    os.umask(0o022)
    destination = Path(os.environ["MESON_INSTALL_DESTDIR_PREFIX"])
    morula = Path(os.environ["MESON_BUILD_ROOT"], sys.argv[1])
    for name, text in [*headers(), *help_files(morula), *units(os.environ["MESON_INSTALL_PREFIX"])]:
        (destination / name).parent.mkdir(parents=True, exist_ok=True)
        (destination / name).write_text(text, "utf-8")


if __name__ == "__main__":
    main()
