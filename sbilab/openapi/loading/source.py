"""A set of OpenAPI files: ours, or a folder, a zip or an imported set of official ones."""

import difflib
import os
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from sbilab.common.files import FileError, decode
from sbilab.openapi.loading import sets, user_corrections, yaml_files
from sbilab.openapi.loading.yaml_parser import parse_yaml

OWN_SPECS = Path(__file__).parents[2] / "specs"

_MOST_SUGGESTIONS = 12


class TwoVersions(FileError):
    """The set has different files of one name."""


class Source:
    """A set of OpenAPI files. Each is found by its name alone, and parsed on first use.

    `corrections` is a user's file, which takes the place of the one in the set.
    """

    def __init__(
        self,
        location: Path,
        files: Iterable[yaml_files.YamlFile] | None = None,
        corrections: Path | None = None,
    ) -> None:
        self.location = location
        # The files that were read with spaces in place of their tabs.
        self.with_tabs: set[str] = set()
        # For each parsed file, the line and the name of each key that a mapping has twice.
        self.repeated_keys: dict[str, list[tuple[int, str]]] = {}
        # The user's corrections: the file that each changed, and those that found nothing to mend.
        self.corrected: dict[str, str] = {}
        self.needless_corrections: list[str] = []
        self._parsed: dict[str, Any] = {}
        self._texts: dict[str, str] = {}
        self._files_by_name: dict[str, list[yaml_files.YamlFile]] = {}
        for yaml_file in _list_files(location) if files is None else files:
            self._files_by_name.setdefault(yaml_file.name, []).append(yaml_file)
        self.corrections_file = self._take_corrections(corrections)
        if self.corrections_file is not None:
            origin = corrections or sets.locate(location) / user_corrections.FILE_NAME
            self._correct(user_corrections.read_corrections(self.corrections_file, origin))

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
            close = _close_titles(title_of(wanted), map(title_of, self))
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
            file, text = self.location / name, self._text(name)
            repeated = self.repeated_keys[name] = []
            try:
                self._parsed[name] = parse_yaml(text, file, repeated)
            except FileError as error:
                try:
                    self._parsed[name] = parse_yaml(text.replace("\t", " "), file, repeated)
                except FileError:
                    raise error from None
                self.with_tabs.add(name)
        return self._parsed[name]

    def _text(self, name: str) -> str:
        if name in self._texts:
            return self._texts[name]
        return decode(self.read(name), self.location / name)

    def _take_corrections(self, given: Path | None) -> bytes | None:
        """The bytes of the user's corrections. Their file is no document of the set."""
        name = user_corrections.FILE_NAME
        data = self.read(name) if name in self and given is None else None
        self._files_by_name.pop(name, None)
        try:
            return data if given is None else given.read_bytes()
        except OSError as error:
            raise FileError(given or name, error.strerror or str(error)) from None

    def _correct(self, corrections: list[user_corrections.Correction]) -> None:
        """Applies them all now, so that a faulty one stops the command and not only one API."""
        for correction in sorted(corrections, key=lambda one: bool(one.patch)):
            try:
                file = self.pick(correction.document)
                content = self.load(file) if correction.patch else self._text(file)
            except FileError as error:
                raise correction.error(str(error)) from None
            if correction.patch and (patched := correction.patched(content)) is not None:
                self._parsed[file], self.corrected[correction.name] = patched, file
            elif not correction.patch and correction.wrong in content:
                self._texts[file] = content.replace(correction.wrong, correction.right)
                self.corrected[correction.name] = file
            else:
                self.needless_corrections.append(correction.name)


def _close_titles(wanted: str, titles: Iterable[str]) -> list[str]:
    """Those that have `wanted` in them, whatever its case and separators, or else similar ones."""
    by_letters = {_letters(title): title for title in titles}
    if (letters := _letters(wanted)) in by_letters:
        return [by_letters[letters]]
    close = [one for one in by_letters if letters and letters in one][:_MOST_SUGGESTIONS]
    return [
        by_letters[one] for one in close or difflib.get_close_matches(letters, by_letters, 3, 0.7)
    ]


def _letters(text: str) -> str:
    return re.sub("[^a-z0-9]", "", text.lower())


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
