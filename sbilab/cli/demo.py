"""`sbilab demo`."""

import contextlib
import signal
import sys
from typing import Annotated

import typer


def demo(
    keep: Annotated[
        bool, typer.Option("--keep", help="Leave the lab running, to look at it in the console.")
    ] = False,
) -> None:
    """Tour all the APIs on a lab of its own, with real requests and their notifications."""
    from sbilab.cli.tour import Narrator, Surprise, tour
    from sbilab.testing import LabError, LocalLab, Sink

    typer.echo("Starting a lab with a manual clock, and a receiver for its notifications…")
    try:
        with LocalLab() as lab, Sink() as sink:
            tour(Narrator(lab, sink, pause=0.5 if sys.stdout.isatty() else 0))
            if not keep:
                typer.echo("\n`sbilab demo --keep` lets you look at all this in the console.")
                typer.echo("`sbilab serve` starts a lab of your own.")
                return
            typer.echo(f"\nThe console is waiting on {lab.url}/ until you press Ctrl-C.")
            with contextlib.suppress(KeyboardInterrupt):
                signal.pause()
    except (LabError, Surprise) as error:
        typer.echo(f"sbilab: {error}", err=True)
        raise typer.Exit(1) from None
