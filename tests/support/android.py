"""Android's files for tests: Debian's examples, and small ones written in smali."""

from pathlib import Path

EXAMPLES = Path("/usr/share/doc/androguard/examples")
