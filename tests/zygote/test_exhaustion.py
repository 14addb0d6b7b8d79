"""Whatever runs out, in a child or in the zygote, the client is told and the zygote serves on."""

import contextlib
import json
import os
import resource
import shutil
import signal
import struct
import tempfile
from pathlib import Path

import pytest
from support import LAUNCH, MORULA, ROOT, compile_java, read_tree, run, write_jar
from support.zygote import (Zygote, android_request, children_of, connect, eventually,
                            process_status, receive, started, subject_classes)

EXPLAIN = {"MORULA_EXPLAIN": "1"}
BUSY = "morula-launch: running cold: the zygote is out of processes or descriptors\n"


@pytest.fixture(scope="module")
def exhaustion():
    return compile_java([ROOT / "tests/runtime/heap/java/Exhaustion.java"])


def assert_serves(zygote, *program):
    assert zygote.launch(*program, "echo", "next", "0").check().stdout == "next\n"
    assert zygote.status()["pid"] == zygote.pid


@pytest.mark.parametrize("action, error", [("hoard", "OutOfMemoryError: Java heap space"),
                                           ("recurse", "StackOverflowError")])
def test_a_child_runs_out_of_memory(subject, tmp_path, action, error):
    with Zygote(tmp_path / "socket", "--", "-Xmx32m") as zygote:
        outcome = zygote.launch("-Xmx32m", *subject, action)
        assert outcome.status == 1
        assert outcome.stderr.startswith(f'Exception in thread "main" java.lang.{error}\n')
        assert_serves(zygote, "-Xmx32m", *subject)


def test_a_child_runs_out_of_descriptors(zygote_socket, exhaustion, subject):
    outcome = run("prlimit", "--nofile=64", LAUNCH, "--socket", zygote_socket, "-cp", exhaustion,
                  "Exhaustion", "descriptors", env=EXPLAIN).check()
    assert "/dev/null (Too many open files)\nat most 64\n" in outcome.stdout
    assert outcome.stdout.endswith("descriptors goes on\n") and outcome.stderr == ""
    after = run(LAUNCH, "--socket", zygote_socket, *subject, "shell", "ulimit -n", env=EXPLAIN)
    assert (int(after.stdout), after.stderr) == (resource.getrlimit(resource.RLIMIT_NOFILE)[1], "")


def test_a_child_dies_of_a_fault(exhaustion, subject, tmp_path):
    with Zygote(tmp_path / "socket") as zygote:
        outcome = run("prlimit", "--core=0", *zygote.command, "-cp", exhaustion, "Exhaustion",
                      "fault", env=EXPLAIN)
        assert outcome.status == -signal.SIGSEGV
        assert outcome.stderr.startswith("morula: fatal: SIGSEGV at address 0x8\nNative frames:\n")
        assert "\tat Exhaustion.wildStore(" in outcome.stderr
        assert_serves(zygote, *subject)


def test_a_child_that_waited_without_a_thread_still_handles_signals(subject, tmp_path):
    """A thread's stack does not fit in its address space until just before the launch."""
    with Zygote(tmp_path / "socket", "--pool", "1") as zygote:
        usual = resource.getrlimit(resource.RLIMIT_AS)
        size = int(process_status(zygote.pid)["VmSize"].split()[0]) << 10
        resource.prlimit(zygote.pid, resource.RLIMIT_AS, (size + (512 << 10), usual[1]))
        assert_serves(zygote, *subject)
        [child] = eventually(lambda: len(left := children_of(zygote.pid)) == 1 and left)
        assert process_status(child)["Threads"] == "1"
        resource.prlimit(child, resource.RLIMIT_AS, usual)
        with started(*zygote.command, *subject, "wait", "hook") as client:
            assert int(client.stdout.readline()) == child
            client.terminate()
            assert (client.wait(60), client.stdout.read()) == (128 + signal.SIGTERM, "hook\n")


@contextlib.contextmanager
def few_descriptors(path):
    """A zygote that may have 64."""
    usual = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (64, usual[1]))
    with contextlib.ExitStack() as stack:
        try:
            zygote = stack.enter_context(Zygote(path))
        finally:
            resource.setrlimit(resource.RLIMIT_NOFILE, usual)
        yield zygote


def test_more_programs_than_the_zygote_has_descriptors(subject, tmp_path):
    with few_descriptors(tmp_path / "socket") as zygote, contextlib.ExitStack() as stack:
        clients = {}
        while len(clients) < 64:
            client = stack.enter_context(started(*zygote.command, *subject, "wait", env=EXPLAIN))
            clients[pid := int(client.stdout.readline())] = client
            if pid == client.pid:
                break
        assert clients.pop(client.pid).communicate("0") == ("", BUSY)
        assert zygote.status()["running"] == len(clients) > 32
        for pid, client in clients.items():
            os.kill(pid, signal.SIGUSR1)
            assert client.wait() == -signal.SIGUSR1
        assert_serves(zygote, *subject)


def test_more_connections_than_the_zygote_has_descriptors(subject, tmp_path):
    with few_descriptors(tmp_path / "socket") as zygote, contextlib.ExitStack() as stack:
        for _ in range(100):
            connection = stack.enter_context(connect(zygote.socket))
            connection.sendall(android_request("--boot-completed"))
            assert receive(connection, 4) == bytes(4)
        assert_serves(zygote, "--nice-name=special", *subject)


class OrdinaryUser:
    """Root has no limit on its processes, so it acts as a user whom nothing else has."""

    def __init__(self, home, classes):
        self.home = home
        self.morula, self.launcher = (shutil.copy(tool, home) for tool in (MORULA, LAUNCH))
        self.jar = write_jar(home / "app.jar", classes)
        self.prefix = []
        if os.geteuid() == 0:
            uid = 1_000_000 + os.getpid()
            run("chown", "-R", str(uid), home).check()
            self.prefix = ["setpriv", f"--reuid={uid}", f"--regid={uid}", "--clear-groups"]

    def run(self, *command):
        return run(*self.prefix, *command, cwd=self.home, env={
            "MORULA_CACHE_DIR": self.home / "cache", "MORULA_RUNTIME_DIR": self.home / "run",
            "MORULA_LEARN": "off", **EXPLAIN})

    def zygote(self, *arguments):
        return self.run(self.morula, "zygote", *arguments).check().stdout

    def status(self):
        return json.loads(self.zygote("status", "--json"))

    def echo(self):
        """Gives what the client said."""
        outcome = self.run(self.launcher, "-cp", self.jar, "Subject", "echo", "once", "3")
        assert (outcome.status, outcome.stdout) == (3, "once\n")
        return outcome.stderr

    @contextlib.contextmanager
    def forks_fail(self, pid):
        usual = resource.getrlimit(resource.RLIMIT_NPROC)[0]
        self.run("prlimit", f"--pid={pid}", "--nproc=1:").check()
        yield
        self.run("prlimit", f"--pid={pid}", f"--nproc={usual}:").check()


class TestOutOfProcesses:
    @pytest.fixture(scope="class")
    def account(self, exhaustion):
        with tempfile.TemporaryDirectory() as home:
            yield OrdinaryUser(Path(home), read_tree(exhaustion) | read_tree(subject_classes()))

    @pytest.fixture
    def user(self, account):
        """It has one automatic zygote, with one pooled child."""
        account.zygote("start", "--automatic", "--pool", "1", "-cp", account.jar)
        yield account
        account.zygote("stop", "--all")

    def test_a_child_runs_out_of_threads(self, user):
        outcome = user.run("prlimit", "--nproc=1:", user.launcher, "-cp", user.jar, "Exhaustion",
                           "threads").check()
        assert outcome.stdout.startswith("java.lang.OutOfMemoryError: unable to create native")
        assert outcome.stdout.endswith("threads goes on\n") and outcome.stderr == ""
        assert user.echo() == ""

    def test_a_launch_runs_cold_while_the_zygote_cannot_fork(self, user):
        pid = user.status()["pid"]
        with user.forks_fail(pid):
            assert [user.echo(), user.echo()] == ["", BUSY]
            status = user.status()
            assert (status["pooled"], status["refusals"]) == (0, 1)
        assert user.echo() == ""
        eventually(lambda: user.status()["pooled"] == 1)
        assert user.status()["pid"] == pid

    def test_androids_client_gets_no_pid(self, user):
        status = user.status()
        request = android_request("--runtime-args", "Subject", "echo", "x", "0")
        script = ("import socket, sys; s = socket.socket(socket.AF_UNIX); s.connect(sys.argv[1]);"
                  f"s.sendall({request!r}); print(s.recv(5).hex())")
        with user.forks_fail(status["pid"]):
            answer = user.run("/usr/bin/python3", "-c", script, status["socket"]).check().stdout
        assert bytes.fromhex(answer) == struct.pack(">ib", -1, 0)
        assert user.echo() == ""

    def test_a_zygote_that_cannot_fork_can_be_stopped(self, user):
        user.run("prlimit", f"--pid={user.status()['pid']}", "--nproc=1:").check()
        user.echo()
        user.zygote("stop")
        assert os.listdir(user.home / "run") == []

    def test_a_successor_waits_until_it_can_be_forked(self, user):
        with user.forks_fail(user.status()["pid"]):
            os.utime(user.jar)
            assert [user.echo(), user.echo()] == ["", BUSY]
            assert user.status()["generation"] == 0
        eventually(lambda: user.status()["generation"] == 1)
        assert user.echo() == ""

    @pytest.mark.parametrize("action, failure", [("start", "cannot start a zygote"),
                                                 ("serve", "cannot try out initialisers")])
    def test_a_zygote_that_cannot_start_says_why(self, user, action, failure):
        outcome = user.run("prlimit", "--nproc=1:", user.morula, "zygote", action, "--", "-Xmx77m")
        assert (outcome.status, outcome.stderr) == (
            1, f"morula: {failure}: Resource temporarily unavailable\n")
