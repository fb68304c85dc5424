"""The `sbilab` command. Each command imports what it needs, so that --help is quick."""

import warnings
from importlib.metadata import version
from pathlib import Path
from typing import Annotated

import typer

from sbilab.cli import releases
from sbilab.cli.certs import certs
from sbilab.cli.check import check
from sbilab.cli.demo import demo
from sbilab.cli.errors import plain_errors

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)

Text = str | None
Specs = Annotated[
    Path | None,
    typer.Option(metavar="DIR|ZIP|NAME", help="Official OpenAPI files to use in place of our own."),
]


def _print_version(asked: bool) -> None:
    if asked:
        typer.echo(f"sbilab {version('sbilab')}")
        raise typer.Exit


@app.callback()
def main(
    _version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """A 3GPP lab server: NRF, NWDAF and SCEF over a simulated network."""
    # Importing connexion imports Starlette's test client, which has advice for its own users.
    warnings.filterwarnings("ignore", message=".*starlette.testclient")


@app.command()
def serve(
    host: Annotated[
        Text, typer.Option(help="Address to listen on.", show_default="127.0.0.1")
    ] = None,
    port: Annotated[
        int | None, typer.Option(help="0 takes a free one.", show_default="8000")
    ] = None,
    specs: Specs = None,
    dialect: Annotated[
        Text,
        typer.Option(
            metavar="draft|published",
            help="Follow the change requests, or what 3GPP published.",
            show_default="published with --specs, else draft",
        ),
    ] = None,
    strict: Annotated[
        bool | None, typer.Option("--strict", help="Also refuse harmless breaches of the prose.")
    ] = None,
    store: Annotated[
        Text,
        typer.Option(
            metavar="memory|FILE|postgresql://…",
            help="Where state is kept.",
            show_default="sbilab.db",
        ),
    ] = None,
    config: Annotated[
        Path | None,
        typer.Option(metavar="FILE.toml", envvar="SBILAB_CONFIG", help="Settings file."),
    ] = None,
    scenario: Annotated[
        Path | None, typer.Option(metavar="FILE.yaml", help="The simulated network.")
    ] = None,
    clock: Annotated[
        Text,
        typer.Option(
            metavar="real|manual", help="A manual clock moves only when told.", show_default="real"
        ),
    ] = None,
    engine: Annotated[
        Text, typer.Option(metavar="gunicorn|granian", help="HTTP server.", show_default="gunicorn")
    ] = None,
    workers: Annotated[int | None, typer.Option(help="More than 1 needs PostgreSQL.")] = None,
    api_root: Annotated[
        Text,
        typer.Option(
            metavar="URL", help="Root of our URIs.", show_default="as the client calls us"
        ),
    ] = None,
    allow_callbacks: Annotated[
        Text,
        typer.Option(
            metavar="LIST",
            help="Hosts or CIDRs, each with an optional :port, that notifications may go to.",
            show_default="loopback, when listening there",
        ),
    ] = None,
    mock: Annotated[
        list[str] | None,
        typer.Option(metavar="DOCUMENT", help="Also answer this API, with made-up replies."),
    ] = None,
    handlers: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Your filled-in skeletons.")
    ] = None,
    log_format: Annotated[
        Text,
        typer.Option(metavar="text|json", help="JSON also logs all traffic.", show_default="text"),
    ] = None,
) -> None:
    """Serve the NRF, the NWDAF and the SCEF. Each flag is also an SBILAB_* variable."""
    flags = {name: value for name, value in locals().items() if name != "config"}
    from sbilab.cli.serve import run

    with plain_errors():
        run(flags, config)


@app.command()
def listen(
    host: Annotated[str, typer.Option(help="Address to listen on.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes a free one.")] = 9000,
    specs: Specs = None,
) -> None:
    """Receive notifications at any path, print them and check them against the documents."""
    from sbilab.cli.listen import run

    with plain_errors():
        run(host, port, specs)


app.command()(demo)
app.command()(check)
app.command()(certs)
app.add_typer(releases.specs)
app.command()(releases.generate)
app.command()(releases.diff)
