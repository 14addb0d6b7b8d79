"""Other users, as accounts that the tests make. Without root, only a failure can be tested."""

import os
import pwd
import shutil
import stat
import sys
import tempfile
from pathlib import Path

import pytest
from support import LAUNCH, launch, morula, run
from support.zygote import Zygote, android_request, children_of, eventually, process_status

NET_BIND_SERVICE = 1 << 10
# Sends its input to a socket, and prints the first bytes of the answer as a number.
SEND = """import socket, sys
s = socket.socket(socket.AF_UNIX); s.connect(sys.argv[1])
try: s.sendall(sys.stdin.buffer.read())
except BrokenPipeError: pass
print(int.from_bytes(s.recv(4), "big", signed=True))"""


def test_socket_and_folder_are_private(tmp_path):
    with Zygote(tmp_path / "new/socket") as zygote:
        assert stat.S_IMODE(zygote.socket.parent.stat().st_mode) == 0o700
        assert stat.S_IMODE(zygote.socket.stat().st_mode) == 0o600


def identity(outcome):
    fields = dict(line.split(":", 1) for line in outcome.check().stdout.splitlines())
    return {name: value.split() for name, value in fields.items()}


def as_user(account, *command, **options):
    return run("setpriv", f"--reuid={account.pw_uid}", f"--regid={account.pw_gid}",
               "--clear-groups", *command, cwd=Path("/"), **options)


class TestAsRoot:
    __test__ = os.geteuid() == 0

    @pytest.fixture(scope="class")
    def accounts(self):
        names = [f"morula-{role}-{os.getpid()}" for role in ("friend", "stranger")]
        for name in names:
            run("/usr/sbin/useradd", "--no-create-home", "--user-group", name).check()
        yield [pwd.getpwnam(name) for name in names]
        for name in names:
            run("/usr/sbin/userdel", "--force", name)

    @pytest.fixture(scope="class")
    def public(self, subject_jar):
        """A folder that all users can read, with the subject and the client in it."""
        with tempfile.TemporaryDirectory() as folder:
            os.chmod(folder, 0o755)
            os.chmod(shutil.copy(subject_jar, folder), 0o644)
            os.chmod(shutil.copy(LAUNCH, folder), 0o755)
            yield Path(folder)

    @pytest.fixture(scope="class")
    def privileged(self, public, accounts):
        with Zygote(public / "run/socket", "-cp", public / "subject.jar", "--allow-uid",
                    accounts[0].pw_name) as zygote:
            yield zygote

    @pytest.fixture
    def program(self, public):
        return ["-cp", public / "subject.jar", "Subject"]

    def test_ids_and_capabilities(self, privileged, program, accounts):
        user = accounts[1]
        ids = [f"--setuid={user.pw_uid}", "--setgid=4242", "--setgroups=7,8"]
        fields = identity(privileged.launch(*ids, f"--capabilities={NET_BIND_SERVICE}", *program,
                                            "read", "/proc/self/status"))
        assert fields["PPid"] == [str(privileged.pid)]
        assert (fields["Uid"], fields["Gid"]) == ([str(user.pw_uid)] * 4, ["4242"] * 4)
        assert fields["Groups"] == ["7", "8"]
        for name in ("CapPrm", "CapEff", "CapBnd"):
            assert int(fields[name][0], 16) == NET_BIND_SERVICE

    def test_a_new_user_keeps_nothing_of_root(self, privileged, program, accounts):
        user = accounts[1]
        option = f"--setuid={user.pw_uid}"
        fields = identity(privileged.launch(option, *program, "read", "/proc/self/status"))
        assert (fields["Gid"][0], fields["Groups"]) == (str(user.pw_gid), [])
        assert int(fields["CapPrm"][0], 16) == 0
        assert f"user.name: {user.pw_name}\n" in privileged.launch(option, *program, "describe",
                                                                    cwd=Path("/")).stdout

    def test_a_new_user_need_not_read_what_is_preloaded(self, zygote, subject, accounts):
        outcome = launch(f"--setuid={accounts[0].pw_uid}", "--socket", zygote.socket, *subject,
                         "echo", "ran", "0")
        assert (outcome.status, outcome.stdout) == (0, "ran\n")

    def test_an_admitted_user_runs_as_itself(self, privileged, public, program, accounts):
        client = [public / LAUNCH.name, "--socket", privileged.socket]
        fields = identity(as_user(accounts[0], *client, *program, "read", "/proc/self/status"))
        assert (fields["PPid"][0], fields["Uid"][0]) == (str(privileged.pid),
                                                         str(accounts[0].pw_uid))
        for option in ("--setuid=0", f"--setuid={accounts[1].pw_uid}", "--setgid=0",
                       "--setgroups=0", "--capabilities=1"):
            outcome = as_user(accounts[0], *client, option, *program, "echo", "ran", "0")
            assert (outcome.status, outcome.stdout) == (1, "")
            assert "does not admit" in outcome.stderr

    def test_a_stranger_is_turned_away(self, privileged, public, program, accounts):
        outcome = as_user(accounts[1], public / LAUNCH.name, "--socket", privileged.socket,
                          *program, "echo", "ran", "0")
        assert (outcome.status, outcome.stdout) == (1, "") and "does not admit" in outcome.stderr
        for account, is_answered in zip(accounts, (True, False)):
            answer = as_user(account, sys.executable, "-c", SEND, privileged.socket,
                             stdin=android_request("--get-pid").decode()).check()
            assert (int(answer.stdout) > 0) == is_answered

    def test_another_users_child_has_no_line_to_the_zygote(self, privileged, public, accounts):
        """Its argument file is a pipe, which holds it between its change of user and its program."""
        os.mkfifo(public / "arguments")
        os.chmod(public / "arguments", 0o644)
        request = android_request("--runtime-args", f"@{public}/arguments").decode()
        child = int(as_user(accounts[0], sys.executable, "-c", SEND, privileged.socket,
                            stdin=request).check().stdout)
        with open(public / "arguments", "w", encoding="utf-8"):
            assert process_status(child)["Uid"].split()[0] == str(accounts[0].pw_uid)
            assert [fd for fd in Path(f"/proc/{child}/fd").iterdir() if fd.is_socket()] == []

    def test_the_client_distrusts_another_users_socket(self, public, program, accounts):
        folder = public / "theirs"
        folder.mkdir()
        shutil.chown(folder, accounts[1].pw_uid)
        listen = ("import os, socket, sys; s = socket.socket(socket.AF_UNIX); s.bind(sys.argv[1]);"
                  "s.listen(); s.settimeout(60); os.fork() and sys.exit();"
                  "os.close(1); os.close(2); s.accept(); s.accept()")
        as_user(accounts[1], sys.executable, "-c", listen, folder / "socket").check()
        for outcome in (launch("--socket", folder / "socket", *program, "echo", "ran", "0"),
                        morula("zygote", "status", "--socket", folder / "socket")):
            assert (outcome.status, outcome.stdout) == (1, "") and "another user" in outcome.stderr

    def test_system_server_has_its_own_user(self, public, accounts):
        (public / "Sleeper.java").write_text("""public class Sleeper {
            public static void main(String[] a) throws Exception { Thread.sleep(600_000); } }""")
        morula("compile", public / "Sleeper.java", "-o", public / "sleeper.dex").check()
        with Zygote(public / "system/socket", "-cp", public / "sleeper.dex",
                    "--start-system-server", "Sleeper",
                    "--system-server-uid", accounts[0].pw_name) as zygote:
            eventually(lambda: any(
                (fields.get("Name"), fields.get("Uid", "0").split()[0]) ==
                ("system_server", str(accounts[0].pw_uid))
                for fields in map(process_status, children_of(zygote.pid))))

    def test_another_namespace_runs_cold(self, zygote, subject):
        outcome = run("unshare", "--uts", *zygote.command, *subject, "echo", "ok", "0",
                      env={"MORULA_EXPLAIN": "1"})
        assert outcome.stdout == "ok\n" and "other namespaces" in outcome.stderr


class TestWithoutRoot:
    __test__ = os.geteuid() != 0

    def test_an_unprivileged_zygote_cannot_change_user(self, zygote, subject):
        outcome = zygote.launch("--setuid=0", *subject, "echo", "ran", "0")
        assert (outcome.status, outcome.stdout) == (1, "") and "setuid" in outcome.stderr
