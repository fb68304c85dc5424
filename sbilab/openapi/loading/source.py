"""A set of OpenAPI files: ours, or a folder, a zip or an imported set of official ones."""

import difflib
import os
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from sbilab.common.files import FileError, decode
from sbilab.openapi.loading import sets, yaml_files
from sbilab.openapi.loading.yaml_parser import parse_yaml

OWN_SPECS = Path(__file__).parents[2] / "specs"


class TwoVersions(FileError):
    """The set has different files of one name."""


class Source:
    """A set of OpenAPI files. Each is found by its name alone, and parsed on first use."""

    def __init__(self, location: Path, files: Iterable[yaml_files.YamlFile] | None = None) -> None:
        self.location = location
        # The files that were read with spaces in place of their tabs.
        self.with_tabs: set[str] = set()
        self._parsed: dict[str, Any] = {}
        self._files_by_name: dict[str, list[yaml_files.YamlFile]] = {}
        for yaml_file in _list_files(location) if files is None else files:
            self._files_by_name.setdefault(yaml_file.name, []).append(yaml_file)

    def __contains__(self, name: str) -> bool:
        return name in self._files_by_name

    def __iter__(self) -> Iterator[str]:
        return iter(sorted(self._files_by_name))

    def find(self, title: str) -> str | None:
        """The file of an API, with or without the prefix of its specification."""
        return next((name for name in self if title_of(name) == title), None)

    def pick(self, wanted: str) -> str:
        """The one file that a user means by Nudm_SDM, TS29503_Nudm_SDM or its whole name."""
        found = [name for name in self if wanted in (name, Path(name).stem, title_of(name))]
        if len(found) > 1:
            raise FileError(self.location, f"has {' and '.join(found)}; name one of them")
        if not found:
            close = difflib.get_close_matches(wanted, set(map(title_of, self)), 3, 0.7)
            hint = f"; it has {', '.join(close)}" if close else ""
            raise FileError(self.location, f"has no document {wanted}{hint}")
        return found[0]

    def read(self, name: str) -> bytes:
        """The file's bytes. Of several files with that name, the least deeply nested is used."""
        files = sorted(self._files_by_name[name], key=lambda one: (one.path.count("/"), one.path))
        first, data = files[0].path, files[0].read()
        for path, read in files[1:]:
            if path.count("/") == first.count("/") and read() != data:
                cause = f"holds both {first} and {path}; name one release's folder"
                raise TwoVersions(self.location, cause)
        return data

    def load(self, name: str) -> Any:
        if name not in self._parsed:
            file = self.location / name
            text = decode(self.read(name), file)
            try:
                self._parsed[name] = parse_yaml(text, file)
            except FileError as error:
                try:
                    self._parsed[name] = parse_yaml(text.replace("\t", " "), file)
                except FileError:
                    raise error from None
                self.with_tabs.add(name)
        return self._parsed[name]


def title_of(file: str) -> str:
    return re.sub(r"\ATS[0-9]+_|(?i:\.ya?ml)\Z", "", file)


def select(location: Path) -> tuple[Source, str | None]:
    """Opens what a user named: a set, a file, or SET/TITLE.

    Returns the set and the name of the chosen document, which is None if a whole set was named.
    """
    is_file = yaml_files.is_yaml(location.name) and os.path.isfile(location)
    if not is_file and (os.path.exists(sets.locate(location)) or len(location.parts) < 2):
        return Source(location), None
    # Subfolders are not searched: after a typing error, this could be a whole home directory.
    siblings = (
        yaml_files.in_folder(location.parent, deep=False)
        if os.path.isdir(location.parent)
        else None
    )
    source = Source(location.parent, siblings)
    return source, source.pick(location.name)


def _list_files(location: Path) -> Iterator[yaml_files.YamlFile]:
    found = sets.locate(location)
    if os.path.isdir(found):
        return yaml_files.in_folder(found, trusted=found == OWN_SPECS)
    if os.path.isfile(found) and not yaml_files.is_yaml(found.name):
        return yaml_files.in_zip(found)
    imported = ", ".join(sets.names()) or "none yet; see `sbilab specs import`"
    raise FileError(location, f"is not a folder, a zip or an imported set ({imported})")
