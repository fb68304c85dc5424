"""What the commands write to standard error: the reason for a failure, and a progress bar."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import NoReturn, TypeVar

import typer

from sbilab.common.sanitize import printable

T = TypeVar("T")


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


def with_progress(items: Sequence[T], label: str) -> Iterable[T]:
    """Shows a progress bar, if standard error is a terminal."""
    # Imported late, so that --help is quick.
    from rich.console import Console
    from rich.progress import track

    console = Console(stderr=True)
    return track(items, label, console=console, transient=True) if console.is_terminal else items
