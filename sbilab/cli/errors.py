"""How a command ends when it cannot do its work."""

from collections.abc import Iterator
from contextlib import contextmanager

import typer

from sbilab.common.text import printable


@contextmanager
def plain_errors() -> Iterator[None]:
    from sbilab.common.files import FileError
    from sbilab.server.settings import SettingError

    try:
        yield
    except (FileError, SettingError) as error:
        typer.echo("\n".join(map(printable, f"sbilab: {error}".split("\n"))), err=True)
        raise typer.Exit(2) from None
