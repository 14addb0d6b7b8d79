"""Fixtures of the zygote's tests."""

import pytest
from support import read_tree, write_jar
from support.zygote import Zygote, subject_classes


@pytest.fixture(scope="session")
def subject_jar(tmp_path_factory):
    jar = tmp_path_factory.mktemp("subject") / "subject.jar"
    return write_jar(jar, read_tree(subject_classes()), "Subject")


@pytest.fixture(scope="session")
def subject(subject_jar):
    """The arguments of `java` up to those of the program."""
    return ["-cp", subject_jar, "Subject"]


@pytest.fixture(scope="session")
def zygote(subject_jar, tmp_path_factory):
    """A zygote that has preloaded the subject, and that no test may harm."""
    with Zygote(tmp_path_factory.mktemp("zygote") / "socket", "-cp", subject_jar) as shared:
        yield shared
