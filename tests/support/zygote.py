"""Talks to zygotes: their two protocols, their status, and waiting for what they do."""

import contextlib
import json
import os
import socket
import struct
import subprocess
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeVar

from support import LAUNCH, ROOT, Argument, Outcome, compile_java, environment, launch, morula

T = TypeVar("T")
Changes = Mapping[str, Argument | None]

LAUNCH_KIND, STATUS_KIND = 1, 2
CONTEXT_BYTES = 7 * 8 + 16 * 16 + 8


def header(kind: int, body_bytes: int, version: int = 1) -> bytes:
    return struct.pack("=4sHHI", b"MRLA", version, kind, body_bytes)


def launch_request(options: Sequence[str] = (), arguments: Sequence[str] = ("Main",)) -> bytes:
    """A well-formed request with no descriptors, from a context that no zygote has."""
    strings = ["x86_64", "/", *options, *arguments, "A=b"]
    body = (bytes(CONTEXT_BYTES) + struct.pack("=6I", 0, len(options), len(arguments), 1, 0, 0)
            + b"".join(text.encode() + b"\0" for text in strings))
    return header(LAUNCH_KIND, len(body)) + body


def android_request(*arguments: str) -> bytes:
    return "".join(f"{line}\n" for line in (len(arguments), *arguments)).encode()


def connect(path: Path) -> socket.socket:
    connection = socket.socket(socket.AF_UNIX)
    connection.settimeout(60)
    connection.connect(str(path))
    return connection


def receive(connection: socket.socket, size: int) -> bytes:
    """Fewer bytes come only at the end of the connection."""
    data = b""
    with contextlib.suppress(ConnectionResetError):
        while len(data) < size and (more := connection.recv(size - len(data))):
            data += more
    return data


def eventually(probe: Callable[[], T], seconds: float = 120) -> T:
    """Polls until the probe gives something true."""
    deadline = time.monotonic() + seconds
    while not (result := probe()):
        assert time.monotonic() < deadline, f"{probe} never came true"
        time.sleep(0.02)
    return result


def process_status(pid: int) -> dict[str, str]:
    """The fields of /proc/PID/status; none if there is no such process."""
    try:
        lines = Path(f"/proc/{pid}/status").read_text().splitlines()
    except OSError:
        return {}
    return {name: value.strip() for name, _, value in (line.partition(":") for line in lines)}


def is_alive(pid: int) -> bool:
    return process_status(pid).get("State", "Z")[0] not in "ZX"


def children_of(pid: int) -> list[int]:
    return [int(entry) for entry in os.listdir("/proc")
            if entry.isdigit() and process_status(int(entry)).get("PPid") == str(pid)]


def subject_classes() -> Path:
    """The program that the zygote's tests launch: tests/zygote/Subject.java."""
    return compile_java([ROOT / "tests/zygote/Subject.java"], "-Xlint:-options",
                        "-XDignore.symbol.file")


def launch_warm(*arguments: Argument, env: Changes | None = None, **options: Any) -> Outcome:
    """A launch that fails the test if it runs cold."""
    outcome = launch(*arguments, env={"MORULA_EXPLAIN": "1", **(env or {})}, **options)
    assert "running cold" not in outcome.stderr, outcome.stderr
    return outcome


@contextlib.contextmanager
def started(*command: Argument, env: Changes | None = None,
            **options: Any) -> Iterator["subprocess.Popen[str]"]:
    """A process with pipes for its streams, which does not outlive the block."""
    streams: dict[str, Any] = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen(command, env=environment(env), text=True, **streams | options) as process:
        try:
            yield process
        finally:
            process.kill()


class Zygote:
    """A zygote on a socket of its own, for the length of a `with` block."""

    def __init__(self, path: Path, *options: Argument, env: Changes | None = None) -> None:
        self.socket = path
        self.command = [LAUNCH, "--socket", path]
        reply = morula("zygote", "start", "--json", "--socket", path, *options, env=env).check()
        self.warnings = reply.stderr
        self.pid: int = json.loads(reply.stdout)["pid"]

    def __enter__(self) -> "Zygote":
        return self

    def __exit__(self, *_: object) -> None:
        morula("zygote", "stop", "--socket", self.socket)

    def status(self) -> Any:
        return json.loads(morula("zygote", "status", "--json", "--socket",
                                 self.socket).check().stdout)

    def launch(self, *arguments: Argument, **options: Any) -> Outcome:
        return launch_warm("--socket", self.socket, *arguments, **options)
