"""The sets of files that `sbilab specs import` keeps, by name, in the user's data folder."""

import hashlib
import os
import re
from pathlib import Path

import platformdirs
from pydantic import BaseModel, ValidationError

from sbilab.common.files import FileError, read_text

NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9._-]{0,63}")
MANIFEST = "manifest.json"
FORMAT = 1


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
    recorded = {file: record.sha256 for file, record in manifest(name).files.items()}
    files = (path for path in (home() / name).iterdir() if path.name != MANIFEST)
    present = {path.name: checksum(path.read_bytes()) for path in files if path.is_file()}
    return sorted({file for file, _ in recorded.items() ^ present.items()})


def checksum(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()
