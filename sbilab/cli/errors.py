"""How a command ends when it cannot do its work."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NoReturn

import typer

from sbilab.common.sanitize import printable


def fail(reason: object, status: int = 2) -> NoReturn:
    typer.echo("\n".join(map(printable, f"sbilab: {reason}".split("\n"))), err=True)
    raise typer.Exit(status)


@contextmanager
def plain_errors() -> Iterator[None]:
    """Ends the command with a message, and no traceback, if a file or a setting is unusable."""
    from sbilab.common.files import FileError
    from sbilab.server.settings import SettingError

    try:
        yield
    except (FileError, SettingError) as error:
        fail(error)
