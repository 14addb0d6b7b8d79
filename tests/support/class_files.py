"""Writes the class files that javac never would. Code is hexadecimal text."""

import struct
from collections.abc import Sequence

PUBLIC, PUBLIC_STATIC = 0x1, 0x9


class ClassFile:
    """Of version 49 unless told otherwise, which needs no stack maps and may use jsr."""

    def __init__(self, name: str, superclass: str = "java/lang/Object", version: int = 49) -> None:
        self._pool: dict[bytes, int] = {}
        self._version = version
        self._types = self.type(name) + self.type(superclass)
        self._methods: list[bytes] = []
        self._attributes: list[bytes] = []

    def _add(self, entry: bytes) -> str:
        return f"{self._pool.setdefault(entry, len(self._pool) + 1):04x}"

    # These give the index of a constant as four digits, to be spliced into code.
    def text(self, text: str) -> str:
        return self._add(struct.pack(">BH", 1, len(text.encode())) + text.encode())

    def type(self, name: str) -> str:
        return self._add(bytes.fromhex("07" + self.text(name)))

    def string(self, text: str) -> str:
        return self._add(bytes.fromhex("08" + self.text(text)))

    def name_and_type(self, name: str, descriptor: str) -> str:
        return self._add(bytes.fromhex("0c" + self.text(name) + self.text(descriptor)))

    def member(self, owner: str, name: str, descriptor: str) -> str:
        tag = "0a" if descriptor.startswith("(") else "09"
        return self._add(bytes.fromhex(tag + self.type(owner) + self.name_and_type(name, descriptor)))

    def print_top(self, descriptor: str) -> str:
        """Seven bytes of code that print the one-word value on top of the stack."""
        return (f" b2{self.member('java/lang/System', 'out', 'Ljava/io/PrintStream;')} 5f"
                f" b6{self.member('java/io/PrintStream', 'println', f'({descriptor})V')} ")

    def _attribute(self, name: str, contents: bytes) -> bytes:
        return bytes.fromhex(self.text(name)) + struct.pack(">I", len(contents)) + contents

    def add_attribute(self, name: str, contents: str) -> "ClassFile":
        self._attributes.append(self._attribute(name, bytes.fromhex(contents)))
        return self

    def add_method(self, name: str, descriptor: str, code: str, flags: int = PUBLIC_STATIC,
                   locals_: int = 4, handlers: Sequence[tuple[int, int, int, str]] = (),
                   ) -> "ClassFile":
        """A handler is its range, its start and the name of its class, which may be empty."""
        instructions = bytes.fromhex(code)
        body = struct.pack(">HHI", 8, locals_, len(instructions)) + instructions
        body += struct.pack(">H", len(handlers))
        for *offsets, caught in handlers:
            body += struct.pack(">4H", *offsets, int(self.type(caught), 16) if caught else 0)
        head = bytes.fromhex(f"{flags:04x}{self.text(name)}{self.text(descriptor)}0001")
        self._methods.append(head + self._attribute("Code", body + b"\0\0"))
        return self

    def add_main(self, code: str, locals_: int = 4,
                 handlers: Sequence[tuple[int, int, int, str]] = ()) -> "ClassFile":
        return self.add_method("main", "([Ljava/lang/String;)V", code, PUBLIC_STATIC, locals_,
                               handlers)

    def __bytes__(self) -> bytes:
        return b"".join([
            struct.pack(">IHHH", 0xcafebabe, 0, self._version, len(self._pool) + 1), *self._pool,
            bytes.fromhex(f"0021 {self._types} 0000 0000 {len(self._methods):04x}"), *self._methods,
            struct.pack(">H", len(self._attributes)), *self._attributes])
