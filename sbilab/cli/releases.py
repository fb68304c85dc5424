"""The commands for following 3GPP's releases: `specs`, `diff` and `generate`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from sbilab.cli.terminal import plain_errors

specs = typer.Typer(name="specs", help="Keep sets of official OpenAPI files.", no_args_is_help=True)


class Format(StrEnum):
    TEXT = "text"
    MARKDOWN = "markdown"
    JSON = "json"


def _switch(name: str, about: str) -> Any:
    return typer.Option(name, help=about)


SetName = Annotated[str, typer.Argument(metavar="NAME", help="An imported set.")]
AllowDangling = Annotated[
    bool, _switch("--allow-dangling-refs", "Take an API that lacks a schema, with it unchecked.")
]


@specs.command("import")
def import_set(
    origin: Annotated[
        str | None,
        typer.Argument(
            metavar="DIR|ZIP|GIT-URL",
            help="Where the YAML files are. With --release, 3GPP's repository by default.",
        ),
    ] = None,
    name: Annotated[
        str | None,
        typer.Option(
            "--name", metavar="NAME", help="What --specs will take. With --release N, relN."
        ),
    ] = None,
    release: Annotated[
        int | None,
        typer.Option(metavar="N", min=15, max=99, help="Fetch this release, as the branch REL-N."),
    ] = None,
    ref: Annotated[
        str | None,
        typer.Option("--ref", metavar="REF", help="Branch, tag or commit.", show_default="HEAD"),
    ] = None,
    corrections: Annotated[
        Path | None,
        typer.Option(metavar="FILE.yaml", help="Corrections of your own, to keep with the set."),
    ] = None,
    allow_dangling_refs: AllowDangling = False,
) -> None:
    """Copy a release's files into your data folder, and check them."""
    from sbilab.cli.sets import run_import, what_to_import

    with plain_errors():
        wanted = what_to_import(origin, ref, name, release)
        run_import(*wanted, corrections, allow_dangling=allow_dangling_refs)


@specs.command("list")
def list_sets() -> None:
    """Show the imported sets, and whether their files are still as imported."""
    from sbilab.cli.sets import run_list

    with plain_errors():
        run_list()


@specs.command("show")
def show_set(
    name: SetName,
    check: Annotated[
        bool, _switch("--check", "List all corrections and defects, in place of the files.")
    ] = False,
) -> None:
    """Show a set's documents with their versions, or what is wrong with them."""
    from sbilab.cli.sets import run_show

    with plain_errors():
        run_show(name, check=check)


@specs.command("remove")
def remove_set(
    name: SetName,
    force: Annotated[bool, _switch("--force", "Also if it holds changes of yours.")] = False,
) -> None:
    """Delete an imported set."""
    from sbilab.cli.sets import run_remove

    with plain_errors():
        run_remove(name, force=force)


def diff(
    old: Annotated[Path, typer.Argument(metavar="OLD", help="DIR, ZIP, NAME or one document.")],
    new: Annotated[Path, typer.Argument(metavar="NEW", help="The same, of the later release.")],
    form: Annotated[
        Format, typer.Option("--format", help="How to write the report.")
    ] = Format.TEXT,
    breaking: Annotated[bool, _switch("--breaking", "Only the changes that break.")] = False,
    handled: Annotated[
        bool, _switch("--handled", "Only the operations that sbilab itself handles.")
    ] = False,
    handlers: Annotated[
        list[Path] | None,
        typer.Option(metavar="DIR", help="Only the operations of these handlers. Repeatable."),
    ] = None,
    journal: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="Only the operations in this journal. Repeatable."),
    ] = None,
) -> None:
    """Compare two releases.

    Exits with 1 if a change breaks something, and with 2 if anything could not be compared.
    """
    from sbilab.cli.diff import run
    from sbilab.openapi.diff.selection import Selection

    with plain_errors():
        selection = Selection(handled=handled, handlers=handlers or (), journals=journal or ())
        raise typer.Exit(run(old, new, form, selection, breaking=breaking))


def generate(
    specs: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR|ZIP|NAME|DOCUMENT",
            help="Official files, or one document such as NAME/Nudm_SDM, in place of our own.",
        ),
    ] = None,
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where to write.")] = Path("generated"),
    update: Annotated[
        bool, _switch("--update", "Regenerate the APIs that DIR has, from the set in --specs.")
    ] = False,
    handlers: Annotated[
        list[Path] | None,
        typer.Option(metavar="DIR", help="A further folder with handlers of yours. Repeatable."),
    ] = None,
    allow_dangling_refs: AllowDangling = False,
    check: Annotated[
        bool,
        _switch("--check", "Write nothing; exit with 1 if DIR or a handler is out of date."),
    ] = False,
) -> None:
    """Write Python types, signatures, and skeletons for the operations that have no handler.

    It names each of your handlers whose operation is gone or has changed, and never touches one.
    """
    from sbilab.cli.generate import Flags, run

    with plain_errors():
        if not run(Flags(specs, out, update, handlers or [], allow_dangling_refs, check)):
            raise typer.Exit(1)
