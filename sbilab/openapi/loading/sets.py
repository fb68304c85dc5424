"""The sets of files that `sbilab specs import` keeps, by name, in the user's data folder."""

import hashlib
import os
import re
import shutil
import tempfile
from pathlib import Path

import platformdirs
from pydantic import BaseModel, ValidationError

from sbilab.common.files import FileError, read_text
from sbilab.openapi.loading import user_corrections

NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9._-]{0,63}")
MANIFEST = "manifest.json"
FORMAT = 1

_NO_DOCUMENTS = (MANIFEST, user_corrections.FILE_NAME)


class FileRecord(BaseModel):
    sha256: str
    # The document's own version, and that of its specification, as in "TS 29.510 V18.5.0".
    version: str | None = None
    specification: str | None = None


class Manifest(BaseModel):
    format: int = FORMAT
    source: str
    ref: str | None = None
    commit: str | None = None
    imported: str
    release: int | None
    files: dict[str, FileRecord]
    # The SHA-256 of the user's corrections as they were imported.
    corrections: str | None = None

    @property
    def checksums(self) -> dict[str, str]:
        return {file: record.sha256 for file, record in self.files.items()}


def home() -> Path:
    data = os.environ.get("SBILAB_DATA_DIR") or platformdirs.user_data_path("sbilab")
    return Path(data).expanduser() / "specs"


def names() -> list[str]:
    found = (path.parent.name for path in home().glob(f"*/{MANIFEST}"))
    return sorted(filter(NAME.fullmatch, found))


def locate(location: Path) -> Path:
    """The folder of the imported set with this name, unless a path with that name exists."""
    if not os.path.exists(location) and str(location) in names():
        return home() / location
    return location


def resolve_setting(config: Path, value: object) -> object:
    """Resolves a path in `specs` or `mock` against the settings file. A name is left as it is."""
    if isinstance(value, list):
        return [resolve_setting(config, item) for item in value]
    if not (value and isinstance(value, str)):
        return value
    first, path = value.partition("/")[0], config.parent / Path(value).expanduser()
    is_name = NAME.fullmatch(value) or first in names()
    return value if is_name and not os.path.exists(config.parent / first) else str(path)


def manifest(name: str) -> Manifest:
    file = home() / name / MANIFEST
    try:
        found = Manifest.model_validate_json(read_text(file))
    except ValidationError:
        raise FileError(file, "is damaged, or from a newer sbilab; import the set again") from None
    if found.format != FORMAT:
        raise FileError(file, f"has format {found.format}, and this sbilab reads {FORMAT}")
    return found


def altered(name: str) -> list[str]:
    """The files that were changed, added or removed since the import."""
    recorded = manifest(name).checksums
    files = (path for path in (home() / name).iterdir() if path.name not in _NO_DOCUMENTS)
    present = {path.name: checksum(path.read_bytes()) for path in files if path.is_file()}
    return sorted({file for file, _ in recorded.items() ^ present.items()})


def corrections_file(name: str) -> Path:
    return home() / name / user_corrections.FILE_NAME


def has_edited_corrections(name: str) -> bool:
    """Whether the user wrote or changed the corrections in the set, where no copy may exist."""
    file = corrections_file(name)
    return file.is_file() and checksum(file.read_bytes()) != manifest(name).corrections


def check_exists(name: str) -> None:
    if name not in names():
        known = ", ".join(names()) or "none yet; see `sbilab specs import`"
        raise FileError(name, f"is not an imported set ({known})")


def remove(name: str, *, force: bool) -> None:
    """Unless it is forced, it removes only what another import would bring back."""
    check_exists(name)
    folder = home() / name
    try:
        if not force and (changes := _changes(name)):
            raise FileError(folder, f"{changes}; --force removes it all the same")
        # The name goes first, so that an interruption leaves no half of a set.
        scratch = tempfile.mkdtemp(prefix=".remove-", dir=home())
        folder.rename(Path(scratch, name))
        shutil.rmtree(scratch)
    except OSError as error:
        raise FileError(error.filename or folder, error.strerror or str(error)) from None


def _changes(name: str) -> str:
    folder = home() / name
    try:
        files = [file for file in altered(name) if (folder / file).exists()]
    except FileError:
        return f"has no readable {MANIFEST}, so it may hold changes of yours"
    files += [user_corrections.FILE_NAME] * has_edited_corrections(name)
    files += [f"{path.name}/" for path in folder.iterdir() if path.is_dir()]
    return f"holds changes of yours in {', '.join(files)}" if files else ""


def checksum(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()
