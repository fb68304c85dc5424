"""Copies a release's files, unchanged, into a named set, and says what is wrong with them."""

import os
import re
import tempfile
from dataclasses import dataclass, field
from datetime import UTC, datetime
from pathlib import Path

from sbilab.common.files import FileError
from sbilab.openapi.apis import Api
from sbilab.openapi.document import is_api, load_official, specification
from sbilab.openapi.loading import git, sets, yaml_files
from sbilab.openapi.loading.bundle import Incomplete
from sbilab.openapi.loading.corrections import TABS
from sbilab.openapi.loading.source import Source, TwoVersions, title_of

_PLAIN_NAME = re.compile(r"[\w .+()-]{1,200}")
_LARGEST_SET = 500_000_000


@dataclass
class Survey:
    """What a set holds. The lists and sets are of file names."""

    usable: list[str] = field(default_factory=list)
    unusable: list[str] = field(default_factory=list)
    corrected: dict[str, list[str]] = field(default_factory=dict)
    missing: dict[str, set[str]] = field(default_factory=dict)
    faults: list[str] = field(default_factory=list)


class Import:
    def __init__(self, origin: str, ref: str | None, name: str) -> None:
        if not sets.NAME.fullmatch(name) or yaml_files.is_yaml(name) or yaml_files.is_zip(name):
            rule = "letters, digits and . _ -, a letter or digit first, and no file's ending"
            raise FileError("--name", f"{name!r} will not do: use up to 64 {rule}")
        self.folder = sets.home() / name
        self.survey = Survey()
        self._ref, self._commit = ref, None
        path = Path(origin)
        is_bare = os.path.isfile(path / "HEAD") and os.path.isdir(path / "objects")
        is_url = git.is_url(origin) and not os.path.exists(path)
        if not (is_url or (origin and os.path.exists(path))):
            raise FileError(git.without_password(origin), "is not a folder, a zip or a git URL")
        self._origin = git.without_password(origin) if is_url else str(path.resolve())
        if is_url or is_bare or ref is not None:
            self._commit, entries = git.read_commit(
                origin if is_url else self._origin, ref or "HEAD"
            )
            self.source = Source(Path(self._origin.rstrip("/").rpartition("/")[2]), entries)
        else:
            self.source = Source(path)
        self._files = self._read_all()

    @property
    def files(self) -> list[str]:
        return list(self._files)

    def examine(self, file: str) -> None:
        """Enters one file in the survey."""
        survey, is_document = self.survey, False
        try:
            if is_document := is_api(self.source.load(file)):
                for correction in load_official(self.source, file).corrections:
                    survey.corrected.setdefault(correction, []).append(file)
                survey.usable.append(file)
            if file in self.source.with_tabs:
                survey.corrected.setdefault(TABS, []).append(file)
        except FileError as fault:
            survey.unusable += [file] * is_document
            if isinstance(fault, Incomplete):
                for what, needing in fault.missing.items():
                    survey.missing.setdefault(what, set()).update(needing)
            elif str(fault) not in survey.faults:
                survey.faults.append(str(fault))

    def save(self) -> sets.Manifest:
        """All or nothing. The same files under the same name again change nothing."""
        manifest = self._manifest()
        if os.path.lexists(self.folder):
            name = self.folder.name
            if sets.manifest(name).files == manifest.files and not sets.altered(name):
                return sets.manifest(name)
            raise FileError(self.folder, "holds other files; choose another --name, or delete it")
        try:
            self.folder.parent.mkdir(parents=True, exist_ok=True)
            with tempfile.TemporaryDirectory(prefix=".import-", dir=self.folder.parent) as scratch:
                draft = Path(scratch, "set")
                draft.mkdir()
                for file, data in self._files.items():
                    (draft / file).write_bytes(data)
                (draft / sets.MANIFEST).write_text(manifest.model_dump_json(indent=1), "utf-8")
                draft.rename(self.folder)
        except OSError as error:
            cause = f"{error.strerror}; SBILAB_DATA_DIR names another place"
            raise FileError(self.folder.parent, cause) from None
        return manifest

    def _read_all(self) -> dict[str, bytes]:
        files, room = {}, _LARGEST_SET
        for file in self.source:
            try:
                if not _PLAIN_NAME.fullmatch(file):
                    raise FileError(ascii(file), "is left out for its name")
                files[file] = self.source.read(file)
            except FileError as fault:
                # Two config.yaml in a repository do no harm. Two releases do.
                is_official = file.startswith("TS") or any(title_of(file) == a.title for a in Api)
                if isinstance(fault, TwoVersions) and is_official:
                    raise
                self.survey.faults.append(str(fault))
                continue
            if (room := room - len(files[file])) < 0:
                raise FileError(self._origin, f"has more than {_LARGEST_SET} bytes of YAML")
        return files

    def _manifest(self) -> sets.Manifest:
        records, releases = {}, []
        for file, data in self._files.items():
            record = records[file] = sets.FileRecord(sha256=sets.checksum(data))
            try:
                content = self.source.load(file)
                record.version = str(content["info"]["version"])
            except (FileError, LookupError, TypeError):
                continue
            record.specification, release = specification(content)
            releases.append(release)
        return sets.Manifest(
            source=self._origin,
            ref=self._ref,
            commit=self._commit,
            imported=datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ"),
            # A release keeps the files of specifications that it did not change.
            release=max(filter(None, releases), default=None),
            files=records,
        )
