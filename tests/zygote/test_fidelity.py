"""A launch cannot be told from a fresh process."""

import contextlib
import fcntl
import os
import pty
import re
import resource
import select
import shlex
import signal
import socket
import struct
import subprocess
import termios
from pathlib import Path

import pytest
from support import MORULA, environment, launch, morula, run
from support.zygote import Zygote, eventually, is_alive, process_status, started

EXPLAIN = {"MORULA_EXPLAIN": "1"}


def shell(script, *command, **options):
    """Runs a script in which "$@" is the command."""
    return run("bash", "-c", script, "bash", *command, env=EXPLAIN, **options)


def assert_like_fresh(zygote, script, *arguments, **options):
    fresh = shell(script, MORULA, "run", *arguments, **options)
    assert shell(script, *zygote.command, *arguments, **options) == fresh
    return fresh


@pytest.mark.parametrize("script, options", [
    ('exec "$@"', []),
    ('exec "$@" "" "a\nb" "$(printf "\\xff\\xfe")" é "$(head -c 100000 /dev/zero | tr "\\0" x)"',
     []),
    ('mkdir -p "a b/é"; cd "a b/é"; export TZ=Asia/Tokyo A="x\ny" B=; unset HOME; exec "$@"', []),
    ('umask 027; ulimit -Sn 200; ulimit -c 0; ulimit -t 500; trap "" HUP USR1; exec nice -n 3 "$@"',
     []),
    ('exec "$@"', ["-Dgreeting=a b", "-Dempty=", "-ea", "-Xss2m"]),
])
def test_context(zygote, subject, tmp_path, script, options):
    script = script.replace("exec ", "exec env -u _ ")
    assert_like_fresh(zygote, script, *options, *subject, "describe", cwd=tmp_path).check()


def test_another_class_path_and_jar_mode(zygote_socket, subject_jar):
    arguments = ["-jar", subject_jar.name, "describe"]
    options = {"cwd": subject_jar.parent, "env": EXPLAIN}
    ours = launch("--socket", zygote_socket, *arguments, **options)
    assert ours.stderr == ""
    assert ours.stdout.splitlines() == morula("run", *arguments, **options).stdout.splitlines()


@pytest.mark.parametrize("prefix, options, reason", [
    ("", ["-Xmx64m"], "other options"),
    ("", ["-Duser.language=de", "-Dfile.encoding=ISO-8859-1"], "other options"),
    ("", ["-esa"], "other options"),
    ("LC_ALL=C", [], "another locale"),
    ("ulimit -v 60000000;", [], "lower limits"),
    ("setarch -R", [], "other namespaces"),
])
def test_what_a_child_cannot_adopt_runs_cold(zygote, subject, prefix, options, reason):
    script = f'{prefix} env -u _ "$@"'
    outcome = shell(script, *zygote.command, *options, *subject, "describe").check()
    assert reason in outcome.stderr
    assert outcome.stdout == shell(script, MORULA, "run", *options, *subject, "describe").stdout


def test_subprocesses_inherit_the_callers_context(zygote, subject, tmp_path):
    inner = "pwd; umask; ulimit -n; echo $A; ls /proc/self/fd; grep Sig[IB] /proc/self/status; cat"
    outcome = assert_like_fresh(zygote, 'umask 077; ulimit -Sn 99; A=b "$@"', *subject, "shell",
                                inner, cwd=tmp_path, stdin="input\n")
    assert outcome.stdout.startswith(f"{tmp_path}\n0077\n") and outcome.stdout.endswith("input\n")


def test_piped_input_arrives_whole(zygote, subject):
    text = "".join(f"line {number}\n" for number in range(200_000))
    assert zygote.launch(*subject, "cat", stdin=text).stdout == text


@pytest.mark.parametrize("script", [
    'echo old > f; "$@" echo new 0 >> f; "$@" echo newer 3 >> f; echo $?; cat f',
    'printf "1\\n2\\n" > f; { read -r; "$@" cat; echo end; cat; } < f',
    '"$@" echo lost 4 >&-; echo $?',
    '"$@" echo kept 0 <&- 2>&-',
    '"$@" echo full 0 > /dev/full; echo $?',
    'yes | head -c 1000000 | "$@" cat | head -c 4',
    '"$@" read <(echo substituted)',
    'echo x > f; for n in 3 {44..50} 300; do eval "exec $n<f"; done; "$@" read /dev/fd/300',
])
def test_streams_and_descriptors(zygote, subject, tmp_path, script):
    assert assert_like_fresh(zygote, script, *subject, cwd=tmp_path).stdout


def test_no_descriptor_leaks(subject, tmp_path):
    with Zygote(tmp_path / "socket") as zygote, started(*zygote.command, *subject, "wait") as other:
        other.stdout.readline()
        outcome = shell('"$@" 7</dev/zero', *zygote.command, *subject, "descriptors").check()
    kinds = [re.sub(r":.*", "", line) for line in outcome.stdout.splitlines()]
    # The socket is the child's own connection to its client.
    assert kinds[:4] == ["0 pipe", "1 pipe", "2 pipe", "7 zero"]
    assert [kind.split()[1] for kind in kinds[4:]] == ["socket"]


def test_closing_a_stream_is_seen_at_once(zygote, subject):
    with started(*zygote.command, *subject, "wait", "hook", "close") as client:
        assert client.stdout.read().strip().isdigit()
        assert client.poll() is None


@pytest.mark.parametrize("status", [0, 1, 42, 255, 256 + 7])
def test_exit_status(zygote, subject, status):
    assert zygote.launch(*subject, "echo", "x", str(status)).status == status % 256


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_signals_run_shutdown_hooks(zygote, subject, number):
    with started(*zygote.command, *subject, "wait", "hook",
                 preexec_fn=lambda: signal.signal(number, signal.SIG_DFL)) as client:
        assert int(client.stdout.readline()) != client.pid
        client.send_signal(number)
        assert (client.stdout.read(), client.wait()) == ("hook\n", 128 + number)


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGUSR1, signal.SIGABRT])
def test_death_by_signal_comes_back(zygote, subject, number):
    with started(*zygote.command, *subject, "wait",
                 preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CORE, (0, 0))) as client:
        os.kill(int(client.stdout.readline()), number)
        assert client.wait() == -number


def test_child_ends_with_its_client(zygote, subject):
    with started(*zygote.command, *subject, "wait") as client:
        child = int(client.stdout.readline())
        client.kill()
        eventually(lambda: not is_alive(child))


def test_a_port_is_free_when_the_launch_returns(zygote, subject):
    port = int(zygote.launch(*subject, "listen", "0").check().stdout)
    with socket.socket() as again:
        again.bind(("127.0.0.1", port))


def test_every_source_of_randomness_is_fresh(subject, tmp_path):
    names = ["java.util.concurrent.ThreadLocalRandom", "java.util.Random", "java.util.Collections",
             "java.lang.Math", "java.util.UUID", "java.io.File"]
    (tmp_path / "list").write_text("\n".join(names))
    with Zygote(tmp_path / "socket", "--preload-classes", tmp_path / "list") as zygote:
        runs = [zygote.launch(*subject, "random").check().stdout.splitlines() for _ in range(3)]
    assert len(runs[0]) == 12
    assert all(len(set(values)) == len(runs) for values in zip(*runs))


def test_children_share_preloaded_pages(zygote, subject):
    """The method arrays and the classes lie at fixed addresses."""
    def exclusive_flags(pid, address):
        with open(f"/proc/{pid}/pagemap", "rb") as pages:
            pages.seek(address // 4096 * 8)
            entries = struct.unpack("32Q", pages.read(32 * 8))
        return [entry >> 56 & 1 for entry in entries if entry >> 63]

    with contextlib.ExitStack() as stack:
        clients = [stack.enter_context(started(*zygote.command, *subject, "wait"))
                   for _ in range(2)]
        for child in [int(client.stdout.readline()) for client in clients]:
            assert process_status(child)["PPid"] == str(zygote.pid)
            for address in (0x1800_0000, 0x2800_0000):
                flags = exclusive_flags(child, address)
                assert len(flags) >= 16 and sum(flags) <= len(flags) / 2
            memory = Path(f"/proc/{child}/smaps_rollup").read_text()
            assert int(re.search(r"Shared_Dirty: +(\d+)", memory)[1]) > 1000


class Terminal:
    """An interactive shell on a pseudo-terminal."""

    def __init__(self, stack):
        self.master, slave = pty.openpty()
        stack.callback(os.close, self.master)
        self.shell = stack.enter_context(subprocess.Popen(
            ["env", "--default-signal", "bash", "--norc", "--noediting", "+o", "history", "-i"],
            stdin=slave, stdout=slave, stderr=slave,
            env=environment({"PS1": "ready$ ", **EXPLAIN}), start_new_session=True,
            preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0)))
        stack.callback(self.shell.kill)
        os.close(slave)
        self.unread = ""

    def exchange(self, keys, pattern):
        os.write(self.master, keys.encode())
        while not (match := re.search(pattern, self.unread, re.DOTALL)):
            assert select.select([self.master], [], [], 60)[0], self.unread
            self.unread += os.read(self.master, 4096).decode()
        self.unread = self.unread[match.end():]
        return match


def test_terminal(zygote, subject):
    with contextlib.ExitStack() as stack:
        terminal = Terminal(stack)
        command = shlex.join(map(str, [*zygote.command, *subject, "console"]))
        child = int(terminal.exchange(command + "\n", r"pid (\d+).*> ")[1])
        assert process_status(child)["PPid"] == str(zygote.pid)
        terminal.exchange("abc\n", "got 3")
        terminal.exchange("login\n", "password: ")
        assert "secret" not in terminal.exchange("secret\n", ".*got 6")[0]

        fcntl.ioctl(terminal.master, termios.TIOCSWINSZ, struct.pack("4H", 30, 100, 0, 0))
        terminal.exchange("", "resized")

        terminal.exchange("\x1a", r"Stopped.*ready\$ ")
        eventually(lambda: process_status(child)["State"].startswith("T"))
        terminal.exchange("echo $((6 * 7))\n", "42")
        terminal.exchange("fg\n", "console")
        terminal.exchange("abcd\n", "got 4")

        terminal.exchange("login\n", "password: ")
        terminal.exchange("\x03", r"hook.*ready\$ ")
        terminal.exchange("echo status $?\n", "status 130")
        assert termios.tcgetattr(terminal.master)[3] & termios.ECHO


def test_a_background_job_cannot_take_the_terminals_input(zygote, subject):
    with contextlib.ExitStack() as stack:
        terminal = Terminal(stack)
        command = shlex.join(map(str, [*zygote.command, *subject, "cat"]))
        job = int(terminal.exchange(command + " &\n", r"\[1\] (\d+)")[1])
        stack.callback(os.kill, job, signal.SIGKILL)
        eventually(lambda: process_status(job)["State"].startswith("T"))
