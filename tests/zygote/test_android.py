"""Android's model: its protocol, specialisation, preload lists, init and the system server."""

import os
import signal
import socket
import struct
from pathlib import Path

import pytest
from support import MORULA, ROOT, compile_java, launch, morula, run
from support.zygote import (STATUS_KIND, Zygote, android_request, children_of, connect, eventually,
                            header, is_alive, launch_request, process_status, receive, started)


def ask(connection, *arguments):
    connection.sendall(android_request(*arguments))
    return struct.unpack(">i", receive(connection, 4))[0]


def test_queries_share_one_connection(zygote):
    with connect(zygote.socket) as connection:
        assert receive(connection, ask(connection, "--query-abi-list")) == b"x86_64"
        assert int(receive(connection, ask(connection, "--get-pid"))) == zygote.pid
        assert ask(connection, "--preload-default") == 1
        assert ask(connection, "--boot-completed") == 0
        for byte in android_request("--preload-default"):
            connection.sendall(bytes([byte]))
        assert receive(connection, 4) == b"\0\0\0\1"


def test_spawn(subject_jar, tmp_path):
    log = tmp_path / "log"
    with Zygote(tmp_path / "socket", "-cp", subject_jar, "--log", log) as zygote, \
            connect(zygote.socket) as connection:
        pid = ask(connection, "--runtime-args", f"--setuid={os.getuid()}",
                  f"--setgid={os.getgid()}", "--target-sdk-version=34", "--seinfo=default",
                  "--nice-name=com.example.app", "--rlimit=7,50,60", "Subject", "shell",
                  "echo $PPID $(ps -o args= $PPID) $(ulimit -Hn)")
        assert receive(connection, 1) == b"\0"
        assert eventually(log.read_text) == f"{pid} com.example.app 60\n"
        ask(connection, "--runtime-args", "--invoke-with", "env WRAPPED=yes", "Subject", "shell",
            "echo $WRAPPED")
        assert receive(connection, 1) == b"\1"
        eventually(lambda: log.read_text().endswith("yes\n"))


@pytest.mark.parametrize("request_bytes", [
    b"GET / HTTP/1.1\r\n\r\n", b"0\n", b"99999\n", b"1x\n--get-pid\n", b"1\n" + b"x" * 40_000,
    android_request("Subject"), android_request("--runtime-args"),
    android_request("--runtime-args", "--setuid=1", "--setuid=2", "Subject"),
    android_request("--runtime-args", "--rlimit=1,2", "Subject"),
    android_request("--runtime-args", "--start-child-zygote", "Subject"),
    header(99, 0), header(1, 1 << 30), header(1, 0)[:7], launch_request()[:-1] + b"x",
], ids=range(14))
def test_a_bad_request_ends_only_its_connection(zygote, subject, request_bytes):
    with connect(zygote.socket) as connection:
        connection.sendall(request_bytes)
        assert receive(connection, 1) == b""
    assert zygote.launch(*subject, "echo", "ok", "0").stdout == "ok\n"


def test_another_version_is_refused(zygote):
    with connect(zygote.socket) as connection:
        connection.sendall(header(STATUS_KIND, 0, version=2))
        assert receive(connection, 8) == struct.pack("=Ii", 0xff, 1)


def test_stalled_requests_delay_nobody_and_are_ended(zygote, subject):
    stalled = []
    for start in [b"", b"3\n--runtime-args\n", launch_request()[:-5]] * 4:
        stalled.append(connect(zygote.socket))
        stalled[-1].sendall(start)
    assert zygote.launch(*subject, "echo", "ok", "0").stdout == "ok\n"
    for connection in stalled:
        with connection:
            assert receive(connection, 1) == b""


def test_abi_check_and_secondary_socket(zygote, subject, tmp_path):
    arguments = [*subject, "echo", "ok", "0"]
    second = launch("--socket", tmp_path / "absent", "--secondary-socket", zygote.socket,
                    *arguments)
    assert second.stdout == "ok\n"
    refused = launch("--socket", zygote.socket, "--abi", "arm64-v8a", *arguments)
    assert (refused.status, refused.stdout) == (1, "") and "arm64-v8a" in refused.stderr


@pytest.mark.parametrize("cold", [[], ["-Xmx50m"]], ids=["child", "fresh"])
def test_launch_specialisation(zygote, subject, cold):
    name = "a-name-that-is-longer-than-any-command-line" * 20
    with started(*zygote.command, f"--nice-name={name}", "--rlimit=7,30,40", *cold, *subject,
                 "wait") as client:
        child = int(client.stdout.readline())
        assert process_status(child)["PPid"] == str(zygote.pid)
        assert run("ps", "-ww", "-o", "comm=,args=", str(child)).stdout.split() == [name[:15], name]
        assert "30                   40" in Path(f"/proc/{child}/limits").read_text()
        assert (client.communicate("5"), client.returncode) == (("", ""), 5)


def test_wrapper(zygote, subject):
    outcome = zygote.launch("--invoke-with", "env A=wrapped", *subject, "shell", "echo $A; exit 3")
    assert (outcome.status, outcome.stdout) == (3, "wrapped\n")


@pytest.mark.parametrize("option", ["--rlimit=7,9,1", "--rlimit=x", "--setuid=-1"])
def test_the_program_does_not_run_if_a_step_fails(zygote, subject, option):
    outcome = launch("--socket", zygote.socket, option, *subject, "echo", "ran", "0")
    assert (outcome.status, outcome.stdout) == (1, "") and "morula: " in outcome.stderr


@pytest.mark.parametrize("encoding, newline",
                         [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n")])
def test_preload_list(subject, tmp_path, encoding, newline):
    lines = ["# A comment", "", "  java.util.UUID  ", "no.such.Class", "[Ljava.util.BitSet;"]
    (tmp_path / "list").write_bytes(newline.join(lines).encode(encoding))
    with Zygote(tmp_path / "socket", "--preload-classes", tmp_path / "list") as zygote:
        warning = "warning: class no.such.Class was not found"
        assert zygote.warnings == f"morula: {tmp_path}/list:4: {warning}\n"
        loaded = zygote.launch("-verbose:class", *subject, "random").check().stdout
    assert " java.util.UUID " not in loaded and " java.util.UUID$Holder " in loaded


def test_a_preload_list_is_utf8(tmp_path):
    name = "Gr\u00f6\u00dfe\U0001d4b3"
    classes = compile_java({"A.java": f"class {name} {{}}"})
    (tmp_path / "list").write_text(name, "utf-8")
    with Zygote(tmp_path / "socket", "-cp", classes, "--preload-classes", tmp_path / "list") as zygote:
        assert zygote.warnings == ""


@pytest.mark.parametrize("name", ["java.util.UUID$Holder", "sun.security.provider.NativePRNG",
                                  "java.lang.ProcessEnvironment",
                                  "java.lang.Math$RandomNumberGeneratorHolder"])
def test_preloading_refuses_state_that_cannot_be_reset(tmp_path, name):
    (tmp_path / "list").write_text(f"java.util.ArrayList\n{name}\n")
    outcome = morula("zygote", "start", "--socket", tmp_path / "socket", "--preload-classes",
                     tmp_path / "list")
    assert outcome.status == 1 and f"list:2: cannot preload {name}" in outcome.stderr
    assert os.listdir(tmp_path) == ["list"]


@pytest.mark.parametrize("script", ['LISTEN_FDS=1 LISTEN_PID=$$ exec "$@" 3<&$FD',
                                    'ANDROID_SOCKET_zygote=$FD exec "$@"'])
def test_socket_from_init(subject, tmp_path, script):
    with socket.socket(socket.AF_UNIX) as listener, \
            socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as init:
        listener.bind(str(tmp_path / "socket"))
        listener.listen()
        init.bind(str(tmp_path / "notify"))
        init.settimeout(120)
        with started("bash", "-c", script, "bash", MORULA, "zygote", "serve",
                     pass_fds=[listener.fileno()],
                     env={"FD": str(listener.fileno()),
                          "NOTIFY_SOCKET": tmp_path / "notify"}) as server:
            assert init.recv(100) == b"READY=1"
            outcome = launch("--socket", tmp_path / "socket", *subject, "read", "/proc/self/status")
            assert f"PPid:\t{server.pid}\n" in outcome.stdout
            server.terminate()
            assert server.wait() == 0
    assert (tmp_path / "socket").exists()


def test_system_server_chain(tmp_path):
    classes = compile_java(sorted((ROOT / "samples/system_server").glob("*.java")))
    outcome = morula("zygote", "serve", "--socket", tmp_path / "socket", "-cp", classes,
                     "--start-system-server", "SystemServer")
    lines = outcome.stdout.splitlines()
    assert [line.split(" as pid")[0] for line in lines if line.startswith("mail")] == [
        "mail: attached", "mail: handled create", "mail: died, and is started again",
        "mail: attached", "mail: handled create", "mail: handled resume"]
    assert len({line.split()[-1] for line in lines if "attached" in line}) == 4
    assert lines[-1] == "system_server: all apps have finished"
    assert "mail has a bug" in outcome.stderr
    assert outcome.status == 1 and "the system server ended" in outcome.stderr


def test_zygote_exits_when_its_system_server_is_killed(tmp_path):
    classes = compile_java({"Sleeper.java": """public class Sleeper {
        public static void main(String[] a) throws Exception { Thread.sleep(600_000); } }"""})
    with Zygote(tmp_path / "socket", "--start-system-server", "Sleeper",
                "--system-server-class-path", classes) as zygote:
        [server] = eventually(lambda: [pid for pid in children_of(zygote.pid)
                                       if process_status(pid).get("Name") == "system_server"])
        os.kill(server, signal.SIGKILL)
        eventually(lambda: not is_alive(zygote.pid))
    assert not zygote.socket.exists()
