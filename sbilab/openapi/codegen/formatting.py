"""Formats generated code with ruff, and makes a document's texts safe to put into it."""

import re
import subprocess


def comment_text(text: object) -> str:
    """A text from a document, made safe for use in a comment or a docstring."""
    return " ".join(re.sub(r'[^ -~]|["\\]', " ", str(text)).split())


def tidied(code: str) -> str:
    """Formatted, with its imports sorted and the unused ones removed."""
    first_party = "--config=lint.isort.known-first-party=['sbilab']"
    return formatted(_ruff(code, "check", "--select=F401,I", "--fix-only", first_party))


def formatted(code: str) -> str:
    return _ruff(code, "format")


def _ruff(code: str, *command: str) -> str:
    from ruff import find_ruff_bin  # the extra `generate`

    options = ["--isolated", "--no-cache", "--quiet", "--line-length=100", "--target-version=py311"]
    return subprocess.run(
        [find_ruff_bin(), *command, *options, "-"],
        input=code,
        capture_output=True,
        encoding="utf-8",
        check=True,
    ).stdout
