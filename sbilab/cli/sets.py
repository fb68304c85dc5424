"""`sbilab specs import` and `sbilab specs list`."""

from collections.abc import Collection

from sbilab.cli.document_rows import Rows, coverage_gaps
from sbilab.cli.terminal import with_progress
from sbilab.common.files import FileError
from sbilab.common.sanitize import printable
from sbilab.openapi.loading import sets
from sbilab.openapi.loading.importing import Import, ImportReport
from sbilab.openapi.specs import Specs

_MOST_NAMES = 3


def run_import(origin: str, ref: str | None, name: str) -> None:
    job = Import(origin, ref, name)
    for file in with_progress(job.files, "Checking"):
        job.check_file(file)
    report = job.report
    if not report.usable:
        _print(_report_rows(report))
        raise FileError(job.source.location, "has no usable OpenAPI document; nothing was imported")
    manifest = job.save()
    print(printable(f"Imported {name} into {job.folder}"))
    apis = f"{len(report.usable)} usable, {len(report.unusable)} not"
    _print([*_manifest_rows(manifest), ("APIs", apis), *_report_rows(report)])
    try:
        specs = Specs(job.source)
    except FileError:
        print(
            f"It has no usable API of sbilab's. Try: sbilab serve --mock {name}/{report.usable[0]}"
        )
        return
    versions = (
        f"{title} {one.content.get('info', {}).get('version', '')}"
        for title, one in specs.by_title().items()
    )
    _print([*(("Serves", text.strip()) for text in versions), *coverage_gaps(specs)])
    print(f"Try: sbilab serve --specs {name}")


def run_list() -> None:
    if not sets.names():
        print(f"No set is in {sets.home()}. `sbilab specs import` adds one.")
    for name in sets.names():
        print(name)
        try:
            rows = [
                *_manifest_rows(sets.manifest(name)),
                ("Altered", _first_names(sets.altered(name))),
            ]
        except (FileError, OSError) as error:
            rows = [("Unreadable", str(error))]
        _print([*rows, ("Folder", str(sets.home() / name))])


def _manifest_rows(manifest: sets.Manifest) -> Rows:
    return [
        ("Source", manifest.source),
        ("Commit", f"{manifest.commit} ({manifest.ref or 'HEAD'})" if manifest.commit else ""),
        ("Imported", manifest.imported),
        ("Release", str(manifest.release or "unknown")),
        ("Files", str(len(manifest.files))),
    ]


def _report_rows(report: ImportReport) -> Rows:
    return [
        *(
            ("Corrected", f"{name} in {_first_names(files)}")
            for name, files in report.corrected.items()
        ),
        *(
            ("Missing", f"{what}, needed by {_first_names(needing)}")
            for what, needing in sorted(report.missing.items())
        ),
        *(("Faulty", error) for error in report.errors),
        ("Unusable", _first_names(report.unusable)),
    ]


def _first_names(files: Collection[str]) -> str:
    more = len(files) - _MOST_NAMES
    return ", ".join(sorted(files)[:_MOST_NAMES]) + f" and {more} more" * (more > 0)


def _print(rows: Rows) -> None:
    for label, text in rows:
        if text:
            print(printable(f"  {label:<11} {text}"))
