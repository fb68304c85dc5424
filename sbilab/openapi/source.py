"""A set of OpenAPI files: ours, or a folder or zip of official ones."""

import re
import zipfile
from collections.abc import Callable
from functools import partial
from pathlib import Path, PurePosixPath
from typing import Any

import yaml

from sbilab.common.files import FileError, decode, read_text

OWN_SPECS = Path(__file__).parent.parent / "specs"

_LARGEST_FILE = 16_000_000
_CORE_SCALARS = (
    ("null", r"~|null|Null|NULL|"),
    ("bool", r"true|True|TRUE|false|False|FALSE"),
    ("int", r"[-+]?(0|[1-9][0-9]*)"),
    ("float", r"[-+]?[0-9]+\.[0-9]*([eE][-+]?[0-9]+)?"),
)


class _Loader(getattr(yaml, "CSafeLoader", yaml.SafeLoader)):  # type: ignore[misc]
    """Reads scalars as YAML 1.2 does: the enum values NO and ON, and dates, stay strings."""

    yaml_implicit_resolvers = {  # noqa: RUF012
        None: [
            (f"tag:yaml.org,2002:{tag}", re.compile(f"({text})$")) for tag, text in _CORE_SCALARS
        ]
    }


class Source:
    """Files are found by name alone and parsed on first use."""

    def __init__(self, location: Path) -> None:
        self.location = location
        self._readers = _list_files(location)
        self._parsed: dict[str, Any] = {}

    def __contains__(self, name: str) -> bool:
        return name in self._readers

    def find(self, title: str) -> str | None:
        """The file of an API, with or without the prefix of its specification."""
        pattern = re.compile(rf"(TS[0-9]+_)?{re.escape(title)}\.ya?ml")
        return next(filter(pattern.fullmatch, self._readers), None)

    def load(self, name: str) -> Any:
        if name not in self._parsed:
            self._parsed[name] = _parse(self._readers[name](), self.location / name)
        return self._parsed[name]


def _list_files(location: Path) -> dict[str, Callable[[], str]]:
    found: list[tuple[str, Callable[[], str]]]
    if location.is_dir():
        found = [(str(path), partial(read_text, path)) for path in location.rglob("*.y*ml")]
    elif zipfile.is_zipfile(location):
        with zipfile.ZipFile(location) as archive:
            names = [name for name in archive.namelist() if name.endswith((".yaml", ".yml"))]
        found = [(name, partial(_read_entry, location, name)) for name in names]
    else:
        raise FileError(location, "--specs needs a folder or a zip of OpenAPI files")
    files: dict[str, tuple[str, Callable[[], str]]] = {}
    for path, reader in sorted(found, key=lambda entry: (entry[0].count("/"), entry[0])):
        first, _ = files.setdefault(PurePosixPath(path).name, (path, reader))
        if first != path and first.count("/") == path.count("/"):
            raise FileError(location, f"holds both {first} and {path}; name one release's folder")
    return {name: reader for name, (_, reader) in files.items()}


def _read_entry(location: Path, name: str) -> str:
    try:
        with zipfile.ZipFile(location) as archive, archive.open(name) as entry:
            data = entry.read(_LARGEST_FILE + 1)
    except (zipfile.BadZipFile, RuntimeError) as error:
        raise FileError(f"{location}/{name}", str(error)) from None
    if len(data) > _LARGEST_FILE:
        raise FileError(f"{location}/{name}", f"is larger than {_LARGEST_FILE} bytes")
    return decode(data, f"{location}/{name}")


def _parse(text: str, file: Path) -> Any:
    try:
        try:
            return yaml.load(text, _Loader)
        except yaml.YAMLError:
            # Some official files have stray tabs, which YAML forbids in indentation.
            return yaml.load(text.replace("\t", " "), _Loader)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else None
        raise FileError(file, f"not valid YAML: {error.problem}", line) from None
    except yaml.YAMLError as error:
        raise FileError(file, f"not valid YAML: {error}") from None
