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
from sbilab.openapi.loading.corrections import STRAY_TABS
from sbilab.openapi.loading.source import Source, TwoVersions, title_of

_PLAIN_NAME = re.compile(r"[\w .+()-]{1,200}")
_LARGEST_SET = 500_000_000


@dataclass
class ImportReport:
    """What checking the files of a set has found."""

    # The names of the API documents that load, and of those that do not.
    usable: list[str] = field(default_factory=list)
    unusable: list[str] = field(default_factory=list)
    # For each correction, the files that needed it.
    corrected: dict[str, list[str]] = field(default_factory=dict)
    # For each absent file or schema, the files that refer to it.
    missing: dict[str, set[str]] = field(default_factory=dict)
    errors: list[str] = field(default_factory=list)


class Import:
    def __init__(self, origin: str, ref: str | None, name: str) -> None:
        if not sets.NAME.fullmatch(name) or yaml_files.is_yaml(name) or yaml_files.is_zip(name):
            rule = "letters, digits and . _ -, a letter or digit first, and no file's ending"
            raise FileError("--name", f"{name!r} will not do: use up to 64 {rule}")
        self.folder = sets.home() / name
        self.report = ImportReport()
        self._ref, self._commit = ref, None
        path = Path(origin)
        is_bare = os.path.isfile(path / "HEAD") and os.path.isdir(path / "objects")
        is_url = git.is_url(origin) and not os.path.exists(path)
        if not (is_url or (origin and os.path.exists(path))):
            raise FileError(git.without_password(origin), "is not a folder, a zip or a git URL")
        self._origin = git.without_password(origin) if is_url else str(path.resolve())
        if is_url or is_bare or ref is not None:
            self._commit, files = git.read_commit(origin if is_url else self._origin, ref or "HEAD")
            self.source = Source(Path(self._origin.rstrip("/").rpartition("/")[2]), files)
        else:
            self.source = Source(path)
        self._files = self._read_all()

    @property
    def files(self) -> list[str]:
        return list(self._files)

    def check_file(self, file: str) -> None:
        """Loads one file, and adds the result to the report."""
        report, is_document = self.report, False
        try:
            if is_document := is_api(self.source.load(file)):
                for correction in load_official(self.source, file).corrections:
                    report.corrected.setdefault(correction, []).append(file)
                report.usable.append(file)
            if file in self.source.with_tabs:
                report.corrected.setdefault(STRAY_TABS, []).append(file)
        except FileError as error:
            report.unusable += [file] * is_document
            if isinstance(error, Incomplete):
                for what, needing in error.missing.items():
                    report.missing.setdefault(what, set()).update(needing)
            elif str(error) not in report.errors:
                report.errors.append(str(error))

    def save(self) -> sets.Manifest:
        """Writes the whole set or nothing. Importing the same files again changes nothing."""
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
        files, bytes_left = {}, _LARGEST_SET
        for file in self.source:
            try:
                if not _PLAIN_NAME.fullmatch(file):
                    raise FileError(ascii(file), "is left out for its name")
                files[file] = self.source.read(file)
            except FileError as error:
                # Two files called config.yaml do no harm, but two versions of an API's file do.
                is_official = file.startswith("TS") or any(title_of(file) == a.title for a in Api)
                if isinstance(error, TwoVersions) and is_official:
                    raise
                self.report.errors.append(str(error))
                continue
            if (bytes_left := bytes_left - len(files[file])) < 0:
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
            # The highest counts, since a release also has the unchanged files of earlier ones.
            release=max(filter(None, releases), default=None),
            files=records,
        )
