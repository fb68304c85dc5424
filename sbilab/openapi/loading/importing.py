"""Copies a release's files, unchanged, into a named set."""

import os
import re
import tempfile
from datetime import UTC, datetime
from pathlib import Path

from sbilab.common.files import FileError
from sbilab.openapi.apis import Api
from sbilab.openapi.document import specification
from sbilab.openapi.loading import git, sets, user_corrections, yaml_files
from sbilab.openapi.loading.source import Source, TwoVersions, title_of

_PLAIN_NAME = re.compile(r"[\w .+()-]{1,200}")
_LARGEST_SET = 500_000_000
_PUBLIC_REPOSITORY = "https://forge.3gpp.org/rep/all/5G_APIs.git"


def repository() -> str:
    """3GPP's repository, or the mirror that the user has set."""
    return os.environ.get("SBILAB_SPECS_REPOSITORY") or _PUBLIC_REPOSITORY


def branch_of(release: int) -> str:
    return f"REL-{release}"


class Import:
    def __init__(
        self, origin: str, ref: str | None, name: str, corrections: Path | None = None
    ) -> None:
        if not sets.NAME.fullmatch(name) or yaml_files.is_yaml(name) or yaml_files.is_zip(name):
            rule = "letters, digits and . _ -, a letter or digit first, and no file's ending"
            raise FileError("--name", f"{name!r} will not do: use up to 64 {rule}")
        self.folder = sets.home() / name
        # Why files were left out of the set.
        self.errors: list[str] = []
        self._ref, self._commit = ref, None
        path = Path(origin)
        self._corrections = corrections or path / user_corrections.FILE_NAME
        is_bare = os.path.isfile(path / "HEAD") and os.path.isdir(path / "objects")
        is_url = git.is_url(origin) and not os.path.exists(path)
        if not (is_url or (origin and os.path.exists(path))):
            raise FileError(git.without_password(origin), "is not a folder, a zip or a git URL")
        self._origin = git.without_password(origin) if is_url else str(path.resolve())
        if is_url or is_bare or ref is not None:
            self._commit, files = git.read_commit(origin if is_url else self._origin, ref or "HEAD")
            self.source = Source(
                Path(self._origin.rstrip("/").rpartition("/")[2]), files, corrections
            )
        else:
            self.source = Source(path, corrections=corrections)
        self._files = self._read_all()

    @property
    def files(self) -> list[str]:
        return list(self._files)

    def save(self) -> sets.Manifest:
        """Writes the whole set or nothing. The same files again change only the corrections."""
        manifest = self._manifest()
        if os.path.lexists(self.folder):
            name = self.folder.name
            present = sets.manifest(name)
            if present.checksums == manifest.checksums and not sets.altered(name):
                return self._replace_corrections(present, manifest)
            remedy = f"choose another --name, or run `sbilab specs remove {name}`"
            raise FileError(self.folder, f"holds other files; {remedy}")
        try:
            self.folder.parent.mkdir(parents=True, exist_ok=True)
            with tempfile.TemporaryDirectory(prefix=".import-", dir=self.folder.parent) as scratch:
                draft = Path(scratch, "set")
                draft.mkdir()
                for file, data in self._files.items():
                    (draft / file).write_bytes(data)
                self._write_records(draft, manifest)
                draft.rename(self.folder)
        except OSError as error:
            cause = f"{error.strerror}; SBILAB_DATA_DIR names another place"
            raise FileError(self.folder.parent, cause) from None
        return manifest

    def _replace_corrections(self, manifest: sets.Manifest, new: sets.Manifest) -> sets.Manifest:
        given, file = self.source.corrections_file, sets.corrections_file(self.folder.name)
        # If the set's own file was given, it is the only copy, and has to count as the user's.
        if given is None or os.path.realpath(self._corrections) == os.path.realpath(file):
            return manifest
        # A correction may make a file parse, and so reveal its version.
        manifest.files, manifest.release = new.files, new.release
        try:
            if sets.has_edited_corrections(self.folder.name) and file.read_bytes() != given:
                raise FileError(file, "has changes of yours; move it away to import other ones")
            self._write_records(self.folder, manifest)
        except OSError as error:
            raise FileError(file, error.strerror or str(error)) from None
        return manifest

    def _write_records(self, folder: Path, manifest: sets.Manifest) -> None:
        if (corrections := self.source.corrections_file) is not None:
            (folder / user_corrections.FILE_NAME).write_bytes(corrections)
            manifest.corrections = sets.checksum(corrections)
        (folder / sets.MANIFEST).write_text(manifest.model_dump_json(indent=1), "utf-8")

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
                self.errors.append(str(error))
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
