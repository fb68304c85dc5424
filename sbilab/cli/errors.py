"""How a command ends when it cannot do its work, and how it prints other people's text."""

from collections.abc import Iterator
from contextlib import contextmanager

import typer


@contextmanager
def plain_errors() -> Iterator[None]:
    from sbilab.common.files import FileError
    from sbilab.server.settings import SettingError

    try:
        yield
    except (FileError, SettingError) as error:
        typer.echo("\n".join(map(printable, f"sbilab: {error}".split("\n"))), err=True)
        raise typer.Exit(2) from None


def printable(text: str) -> str:
    """Control characters must not reach the terminal."""
    if text.isprintable():
        return text
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)
