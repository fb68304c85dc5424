"""Writes the report files that a user has named."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from sbilab.common.files import FileError


def check_writable(file: Path | None) -> None:
    """Call it before the run, which can take minutes."""
    if file is not None and (file.is_dir() or not file.parent.is_dir()):
        raise FileError(file, "is a folder" if file.is_dir() else "its folder does not exist")


@contextmanager
def writing(file: Path) -> Iterator[IO[bytes]]:
    try:
        with file.open("wb") as stream:
            yield stream
    except OSError as error:
        raise FileError(file, error.strerror or str(error)) from None
