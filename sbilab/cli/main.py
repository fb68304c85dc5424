"""The `sbilab` command and its flags. A command imports its module late, so --help is quick."""

import gc
import warnings
from importlib.metadata import version
from pathlib import Path
from typing import Annotated, Any

import typer

from sbilab.cli import releases
from sbilab.cli.terminal import plain_errors

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)

Text = str | None
Texts = list[str] | None
Number = int | None
File = Path | None
Switch = bool | None


def _option(metavar: str, about: str, *names: str, default: str = "", **more: Any) -> Any:
    """A flag. `default` only shows in the help: an absent flag is None, so a file can set it."""
    shown = f"{about}  [default: {default}]" if default else about
    return typer.Option(*names, metavar=metavar, help=shown, **more)


def _switch(name: str, about: str, **more: Any) -> Any:
    return typer.Option(name, help=about, **more)


Specs = Annotated[File, _option("DIR|ZIP|NAME", "Official OpenAPI files, in place of our own.")]


def _print_version(asked: bool) -> None:
    if asked:
        typer.echo(f"sbilab {version('sbilab')}")
        raise typer.Exit


@app.callback()
def main(
    _version: Annotated[
        bool, _switch("--version", "Print the version.", callback=_print_version)
    ] = False,
) -> None:
    """A 3GPP lab server: NRF, NWDAF and SCEF over a simulated network."""
    # connexion imports Starlette's test client, whose warning does not concern our users.
    warnings.filterwarnings("ignore", message=".*starlette.testclient")


@app.command()
def serve(
    host: Annotated[Text, _option("ADDRESS", "Where to listen.", default="127.0.0.1")] = None,
    port: Annotated[Number, _option("N", "0 takes a free port.", default="8000")] = None,
    config: Annotated[File, _option("FILE.toml", "Settings.", envvar="SBILAB_CONFIG")] = None,
    store: Annotated[
        Text,
        _option(
            "memory|FILE|URL", "Where state is kept; a URL is PostgreSQL's.", default="sbilab.db"
        ),
    ] = None,
    scenario: Annotated[
        File, _option("FILE.yaml", "The simulated network.", default="20 UEs in 9 cells")
    ] = None,
    clock: Annotated[
        Text, _option("real|manual", "A manual clock moves only when told.", default="real")
    ] = None,
    specs: Specs = None,
    allow_dangling_refs: Annotated[
        Switch,
        _switch("--allow-dangling-refs", "Serve an API that lacks a schema, with it unchecked."),
    ] = None,
    dialect: Annotated[
        Text,
        _option(
            "draft|published",
            "Follow the change requests, or what 3GPP published.",
            default="published with --specs, else draft",
        ),
    ] = None,
    strict: Annotated[Switch, _switch("--strict", "Also refuse harmless breaches.")] = None,
    tolerant: Annotated[
        Switch, _switch("--tolerant", "Serve breaches whose intent is plain, and record them.")
    ] = None,
    mock: Annotated[
        Texts, _option("DOCUMENT", "Also answer this API, as a mock. Repeatable.")
    ] = None,
    register_mocks: Annotated[
        Switch, _switch("--register-mocks", "Register the mocks in the lab's NRF.")
    ] = None,
    handlers: Annotated[File, _option("DIR", "Your own handlers; see `sbilab generate`.")] = None,
    api_root: Annotated[
        Text,
        _option(
            "URL",
            "The root of the lab's URIs. If it has a path, everything is also served below that.",
            default="as the client calls it",
        ),
    ] = None,
    allow_callbacks: Annotated[
        Text,
        _option(
            "LIST",
            "Where notifications may go: hosts or CIDRs with commas, each with an optional :port.",
            default="loopback, when listening there",
        ),
    ] = None,
    engine: Annotated[
        Text, _option("gunicorn|granian", "The HTTP server.", default="gunicorn")
    ] = None,
    workers: Annotated[Number, _option("N", "More than 1 needs PostgreSQL.", default="1")] = None,
    log_format: Annotated[
        Text, _option("text|json", "json also logs all traffic.", default="text")
    ] = None,
) -> None:
    """Serve the NRF, the NWDAF and the SCEF.

    Each flag is also a variable, such as SBILAB_API_ROOT, and a key of the settings file.
    """
    flags = {name: value for name, value in locals().items() if name != "config"}
    # Starting makes little garbage. The application turns the collector on again.
    gc.disable()
    from sbilab.cli.serve import run

    with plain_errors():
        run(flags, config)


@app.command()
def listen(
    host: Annotated[str, _option("ADDRESS", "Where to listen.")] = "127.0.0.1",
    port: Annotated[int, _option("N", "0 takes a free port.", min=0, max=65535)] = 9000,
    specs: Specs = None,
) -> None:
    """Receive, print and validate notifications.

    Any path will do. The answer is 204, or 400 to a body that fits no callback.
    """
    from sbilab.cli.listen import run

    with plain_errors():
        run(host, port, specs)


@app.command()
def demo(
    keep: Annotated[bool, _switch("--keep", "Leave the lab running, for the console.")] = False,
) -> None:
    """Tour every API on a lab of its own."""
    from sbilab.cli.demo import run

    run(keep=keep)


@app.command()
def check(
    url: Annotated[Text, typer.Argument(metavar="URL", help="The server's API root.")] = None,
    # Which cases
    api: Annotated[
        Texts, _option("NAME", "nrf, nwdaf, monitoring, network-status or ecr. Repeatable.")
    ] = None,
    case: Annotated[
        Texts, _option("ID", "Run only these cases: an id, its start, or a glob. Repeatable.")
    ] = None,
    skip: Annotated[Texts, _option("ID", "Leave these cases out. Repeatable.")] = None,
    listing: Annotated[bool, _switch("--list", "List the cases and exit.")] = False,
    specs: Specs = None,
    strict: Annotated[Switch, _switch("--strict", "Also fail ignored query parameters.")] = None,
    fuzz: Annotated[bool, _switch("--fuzz", "Also fuzz every operation.")] = False,
    fuzz_examples: Annotated[
        Number, _option("N", "Fuzzed requests for each operation.", default="20")
    ] = None,
    fuzz_seed: Annotated[Number, _option("N", "The fuzzer's seed.", default="0")] = None,
    # The server
    config: Annotated[File, _option("FILE.toml", "Settings, with the test identities.")] = None,
    http: Annotated[Text, _option("auto|2|1.1", "The HTTP version.", default="auto")] = None,
    token: Annotated[
        Text, _option("TOKEN", "The server's bearer token.", "--token", envvar="SBILAB_CHECK_TOKEN")
    ] = None,
    cacert: Annotated[File, _option("FILE", "A CA to trust.")] = None,
    cert: Annotated[File, _option("FILE", "A client certificate.")] = None,
    key: Annotated[File, _option("FILE", "Its private key.")] = None,
    insecure: Annotated[Switch, _switch("--insecure", "Accept any server certificate.")] = None,
    listen: Annotated[
        Text,
        _option(
            "HOST[:PORT]",
            "Where to receive notifications.",
            default="our address towards the server",
        ),
    ] = None,
    advertise: Annotated[Text, _option("URL", "That address as the server reaches it.")] = None,
    driver: Annotated[
        Text, _option("lab|URL|MODULE:CLASS", "What makes things happen in the network.")
    ] = None,
    driver_token: Annotated[
        Text, _option("TOKEN", "The lab API's token.", envvar="SBILAB_CHECK_DRIVER_TOKEN")
    ] = None,
    # The verdict
    junit: Annotated[File, _option("FILE", "Write a report as JUnit XML.")] = None,
    json: Annotated[File, _option("FILE", "Write a report as JSON.")] = None,
    html: Annotated[File, _option("FILE", "Write a report as one page.")] = None,
    known_failures: Annotated[File, _option("FILE", "Ids of the cases that may fail.")] = None,
    write_known_failures: Annotated[
        File, _option("FILE", "Write such a file from this run.")
    ] = None,
) -> None:
    """Give a conformance verdict on any NRF, NWDAF or SCEF.

    Exits with 1 if a case fails, and with 2 if there is no verdict.
    """
    flags = dict(locals())
    from sbilab.cli.check import run

    raise typer.Exit(run(flags))


@app.command()
def inspect(
    files: Annotated[
        list[str],
        typer.Argument(
            metavar="FILE…", help="pcap, pcapng or HAR, plain or gzip. - is standard input."
        ),
    ],
    specs: Annotated[
        list[Path] | None,
        _option("DIR|ZIP|NAME", "Official OpenAPI files, to judge every API. Repeatable."),
    ] = None,
    keylog: Annotated[
        list[Path] | None, _option("FILE", "An SSLKEYLOGFILE, to read TLS. Repeatable.")
    ] = None,
    nf: Annotated[
        Texts, _option("NF", "Only this NF: its type, instance id or address. Repeatable.")
    ] = None,
    api: Annotated[
        Texts, _option("NAME", "Only this API, such as nudm-sdm or Nudm_SDM. Repeatable.")
    ] = None,
    subscriber: Annotated[
        Text, _option("ID", "Only this subscriber: a SUPI, an IMSI, a SUCI or a GPSI.")
    ] = None,
    notes: Annotated[bool, _switch("--notes", "Also print the notes, which blame nobody.")] = False,
    junit: Annotated[File, _option("FILE", "Write a report as JUnit XML.")] = None,
    json: Annotated[File, _option("FILE", "Write a report as JSON.")] = None,
    html: Annotated[File, _option("FILE", "Write a report as one page.")] = None,
    console: Annotated[
        bool, _switch("--console", "Then show the capture in the console, until Ctrl-C.")
    ] = False,
    port: Annotated[
        int, _option("N", "The console's port. 0 takes a free one.", min=0, max=65535)
    ] = 0,
) -> None:
    """Give a verdict on the 3GPP traffic in a packet capture.

    Exits with 1 if a message has an error, and with 2 if nothing could be judged.
    """
    flags = dict(locals())
    from sbilab.cli.inspect import Flags, run

    raise typer.Exit(run(Flags(**flags)))


@app.command()
def certs(
    out: Annotated[Path, typer.Argument(metavar="DIR", help="Where to write.")] = Path("certs"),
    host: Annotated[
        Texts, _option("NAME", "A name or address of the lab, beside loopback's. Repeatable.")
    ] = None,
    nf: Annotated[
        Texts, _option("TYPE,UUID[,HOST…]", "Also certify this NF instance. Repeatable.")
    ] = None,
) -> None:
    """Make a lab CA and certificates for TLS.

    It also writes a settings file that uses them, and overwrites nothing.
    """
    from sbilab.cli.certs import run

    with plain_errors():
        run(out, host or [], nf or [])


app.add_typer(releases.specs)
app.command()(releases.diff)
app.command(short_help="Write Python types and handler skeletons for a release.")(releases.generate)
