"""The commands for following 3GPP's releases: `specs`, `diff` and `generate`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from sbilab.cli.terminal import plain_errors

specs = typer.Typer(name="specs", help="Keep sets of official OpenAPI files.", no_args_is_help=True)


class Format(StrEnum):
    TEXT = "text"
    MARKDOWN = "markdown"
    JSON = "json"


@specs.command("import")
def import_set(
    origin: Annotated[
        str, typer.Argument(metavar="DIR|ZIP|GIT-URL", help="Where the YAML files are.")
    ],
    name: Annotated[str, typer.Option("--name", metavar="NAME", help="What --specs will take.")],
    ref: Annotated[
        str | None,
        typer.Option("--ref", metavar="REF", help="Branch, tag or commit.", show_default="HEAD"),
    ] = None,
) -> None:
    """Copy a release's files into your data folder, and check them."""
    from sbilab.cli.sets import run_import

    with plain_errors():
        run_import(origin, ref, name)


@specs.command("list")
def list_sets() -> None:
    """Show the imported sets, and whether their files are still as imported."""
    from sbilab.cli.sets import run_list

    with plain_errors():
        run_list()


def diff(
    old: Annotated[Path, typer.Argument(metavar="OLD", help="DIR, ZIP, NAME or one document.")],
    new: Annotated[Path, typer.Argument(metavar="NEW", help="The same, of the later release.")],
    form: Annotated[
        Format, typer.Option("--format", help="How to write the report.")
    ] = Format.TEXT,
) -> None:
    """Compare two releases. Exits with 1 if a change breaks a client or a server."""
    from sbilab.cli.diff import run

    with plain_errors():
        raise typer.Exit(run(old, new, form))


def generate(
    specs: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR|ZIP|NAME|DOCUMENT",
            help="Official files, or one document such as NAME/Nudm_SDM, in place of our own.",
        ),
    ] = None,
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where to write.")] = Path("generated"),
    check: Annotated[
        bool, typer.Option("--check", help="Write nothing; exit with 1 if DIR is out of date.")
    ] = False,
) -> None:
    """Write Python types, signatures, and skeletons for the operations that have no handler."""
    from sbilab.cli.generate import run

    with plain_errors():
        if not run(specs, out, check=check):
            raise typer.Exit(1)
