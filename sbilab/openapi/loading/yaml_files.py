"""Finds the YAML files of a folder or a zip, and of the zips inside them. Nothing is unpacked."""

import io
import os
import stat
import zipfile
import zlib
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import IO, NamedTuple

from sbilab.common.files import FileError

LARGEST_FILE = 16_000_000

_LARGEST_INNER_ZIPS = 500_000_000
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, OSError, ValueError)


class YamlFile(NamedTuple):
    # The path within the set, with / between its parts.
    path: str
    read: Callable[[], bytes]

    @property
    def name(self) -> str:
        return self.path.rpartition("/")[2]


def is_yaml(path: str) -> bool:
    return path.lower().endswith((".yaml", ".yml"))


def is_zip(path: str) -> bool:
    return path.lower().endswith(".zip")


def is_hidden(path: str) -> bool:
    """True for paths such as .git, .gitlab-ci.yml, and the ._ files that macOS adds to a zip."""
    return any(part.startswith(".") and part not in (".", "..") for part in path.split("/"))


def in_folder(folder: Path, *, deep: bool = True, trusted: bool = False) -> Iterator[YamlFile]:
    """Lists the YAML files. A symbolic link may lead out of the folder only if it is `trusted`."""
    top = None if trusted else folder.resolve()
    for parent, folders, files in os.walk(folder):
        folders[:] = [name for name in folders if deep and not is_hidden(name)]
        for file in (Path(parent, name) for name in files if not is_hidden(name)):
            path = file.relative_to(folder).as_posix()
            if is_yaml(path):
                yield YamlFile(path, partial(_read_file, file, top))
            elif deep and is_zip(path) and not file.is_symlink() and file.is_file():
                yield from in_zip(file, f"{path}/")


def in_zip(file: Path, prefix: str = "") -> Iterator[YamlFile]:
    bytes_left = _LARGEST_INNER_ZIPS
    for path, read in _members(file, str(file)):
        if is_yaml(path):
            yield YamlFile(prefix + path, partial(read, LARGEST_FILE))
        elif is_zip(path):
            # 3GPP attaches the YAML files of some specifications as a zip in the zip.
            data = read(bytes_left)
            bytes_left -= len(data)
            for inner, read_inner in _members(io.BytesIO(data), f"{file}/{path}"):
                if is_yaml(inner):
                    yield YamlFile(f"{prefix}{path}/{inner}", partial(read_inner, LARGEST_FILE))


def _members(zipped: Path | IO[bytes], label: str) -> Iterator[tuple[str, Callable[[int], bytes]]]:
    try:
        with zipfile.ZipFile(zipped) as archive:
            members = archive.infolist()
    except _ZIP_ERRORS as error:
        raise FileError(label, f"is not a readable zip: {error}") from None
    for member in members:
        path = member.filename.replace("\\", "/")
        if not is_hidden(path):
            yield path, partial(_read_member, zipped, member, f"{label}/{path}")


def _read_member(
    zipped: Path | IO[bytes], member: zipfile.ZipInfo, label: str, max_bytes: int
) -> bytes:
    if stat.S_ISLNK(member.external_attr >> 16):
        raise FileError(label, "is a link, and links in a zip are not followed")
    try:
        with zipfile.ZipFile(zipped) as archive, archive.open(member) as stream:
            return _read_at_most(stream, label, max_bytes)
    except _ZIP_ERRORS as error:
        raise FileError(label, f"cannot be unpacked: {error}") from None


def _read_file(file: Path, top: Path | None) -> bytes:
    if not file.is_file():
        raise FileError(file, "is not a regular file")
    if top is not None and not file.resolve().is_relative_to(top):
        raise FileError(file, "is a link that leads out of the set")
    try:
        with file.open("rb") as stream:
            return _read_at_most(stream, file, LARGEST_FILE)
    except OSError as error:
        raise FileError(file, error.strerror or str(error)) from None


def _read_at_most(stream: IO[bytes], label: Path | str, max_bytes: int) -> bytes:
    data = stream.read(max_bytes + 1)
    if len(data) > max_bytes:
        raise FileError(label, f"is larger than {max_bytes} bytes")
    return data
