"""`sbilab specs import`, `list`, `show` and `remove`."""

import sys
from collections.abc import Collection, Iterable
from pathlib import Path

from sbilab.cli.document_rows import Rows, coverage_gaps, needless_corrections
from sbilab.cli.terminal import with_progress
from sbilab.common.files import FileError
from sbilab.common.sanitize import printable
from sbilab.openapi.loading import dangling, git, sets
from sbilab.openapi.loading.checking import SetCheck
from sbilab.openapi.loading.importing import Import, branch_of, repository
from sbilab.openapi.loading.source import Source, title_of
from sbilab.openapi.specs import Specs
from sbilab.server.settings import SettingError

_MOST_NAMES = 3
_MOST_DEFECTS = 10


def what_to_import(
    origin: str | None, ref: str | None, name: str | None, release: int | None
) -> tuple[str, str | None, str]:
    """The origin, the ref and the name, with what --release implies for each."""
    if release is not None:
        origin, ref = origin or repository(), ref or branch_of(release)
        print(printable(f"Fetching {ref} of {git.without_password(origin)}"), file=sys.stderr)
        return origin, ref, f"rel{release}" if name is None else name
    if origin is None:
        raise SettingError("name a folder, a zip or a git URL, or give --release, such as 19")
    if name is None:
        raise SettingError("--name has to say what to call the set, such as rel19")
    return origin, ref, name


def run_import(
    origin: str, ref: str | None, name: str, corrections: Path | None, *, allow_dangling: bool
) -> None:
    job = Import(origin, ref, name, corrections)
    check = _checked(job.source, job.files, allow_dangling=allow_dangling)
    check.errors[:0] = job.errors
    if not check.usable:
        _print(_check_rows(check, job.source))
        raise FileError(job.source.location, "has no usable OpenAPI document; nothing was imported")
    manifest, source = job.save(), job.source
    if source.corrections_file is None and sets.corrections_file(name).exists():
        # The set was there already, and keeps its corrections.
        source = Source(job.folder)
        check = _checked(source, list(source), allow_dangling=allow_dangling)
    print(printable(f"Imported {name} into {job.folder}"))
    _print([*_manifest_rows(name, manifest), *_check_rows(check, source, name)])
    flag = f" {dangling.FLAG}" * bool(check.unchecked and allow_dangling)
    try:
        specs = Specs(source, allow_dangling=allow_dangling)
    except FileError:
        mock = f"--mock {name}/{check.usable[0]}{flag}"
        print(f"It has no usable API of sbilab's. Try: sbilab serve {mock}")
        return
    versions = (
        f"{title} {one.content.get('info', {}).get('version', '')}"
        for title, one in specs.by_title().items()
    )
    _print([*(("Serves", text.strip()) for text in versions), *coverage_gaps(specs)])
    print(f"Try: sbilab serve --specs {name}{flag}")


def run_show(name: str, *, check: bool) -> None:
    sets.check_exists(name)
    manifest, folder = sets.manifest(name), sets.home() / name
    print(name)
    _print([*_manifest_rows(name, manifest), ("Altered", ", ".join(sets.altered(name)))])
    _print([("Folder", str(folder))])
    if check:
        source = Source(folder)
        _print(_check_rows(_checked(source, list(source), allow_dangling=False), source))
        return
    rows = [("Document", "Version", "Specification", "File")]
    for file, one in sorted(manifest.files.items(), key=lambda pair: title_of(pair[0]).lower()):
        rows.append((title_of(file), one.version or "", one.specification or "", file))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    print()
    for row in rows:
        print(printable("  " + "  ".join(map(str.ljust, row, widths)).rstrip()))


def run_remove(name: str, *, force: bool) -> None:
    sets.remove(name, force=force)
    print(printable(f"Removed {name} from {sets.home()}"))


def run_list() -> None:
    if not sets.names():
        print(f"No set is in {sets.home()}. `sbilab specs import` adds one.")
    for name in sets.names():
        print(name)
        try:
            rows = [
                *_manifest_rows(name, sets.manifest(name)),
                ("Altered", _first_names(sets.altered(name))),
            ]
        except (FileError, OSError) as error:
            rows = [("Unreadable", str(error))]
        _print([*rows, ("Folder", str(sets.home() / name))])


def _manifest_rows(name: str, manifest: sets.Manifest) -> Rows:
    corrections = sets.corrections_file(name)
    return [
        ("Source", manifest.source),
        ("Commit", f"{manifest.commit} ({manifest.ref or 'HEAD'})" if manifest.commit else ""),
        ("Imported", manifest.imported),
        ("Release", str(manifest.release or "unknown")),
        ("Files", str(len(manifest.files))),
        ("Corrections", str(corrections) if corrections.exists() else ""),
    ]


def _checked(source: Source, files: list[str], *, allow_dangling: bool) -> SetCheck:
    check = SetCheck(source, allow_dangling=allow_dangling)
    for file in with_progress(files, "Checking"):
        check.check_file(file)
    return check


def _check_rows(check: SetCheck, source: Source, brief_for: str | None = None) -> Rows:
    """`brief_for` is the name of a set, and shortens the lists. `specs show` has them in full."""
    names = _first_names if brief_for else _all_names
    corrected = check.corrected | {name: [file] for name, file in source.corrected.items()}
    defects = list(map(str, check.defects.found))
    if brief_for and (more := len(defects) - _MOST_DEFECTS) > 0:
        defects[_MOST_DEFECTS:] = [f"and {more} more; see `sbilab specs show {brief_for} --check`"]
    remedy = f"{dangling.FLAG} takes {len(check.incomplete)} of them, without what is missing"
    rows = [("APIs", f"{len(check.usable)} usable, {len(check.unusable)} not")]
    rows += [("Corrected", f"{name} in {names(files)}") for name, files in corrected.items()]
    rows += [("Not needed", needless_corrections(source.needless_corrections))]
    rows += [("Defect", defect) for defect in defects]
    rows += [
        ("Missing", f"{what}, needed by {names(needing)}")
        for what, needing in sorted(check.missing.items())
    ]
    rows += [("Faulty", error) for error in check.errors]
    if check.incomplete:
        return [*rows, ("Unusable", f"{names(check.unusable)}; {remedy}")]
    return [*rows, ("Unchecked", names(check.unchecked)), ("Unusable", names(check.unusable))]


def _all_names(names: Iterable[str]) -> str:
    return ", ".join(sorted(names))


def _first_names(files: Collection[str]) -> str:
    more = len(files) - _MOST_NAMES
    return ", ".join(sorted(files)[:_MOST_NAMES]) + f" and {more} more" * (more > 0)


def _print(rows: Rows) -> None:
    for label, text in rows:
        if text:
            print(printable(f"  {label:<11} {text}"))
