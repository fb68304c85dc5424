"""`sbilab serve`."""

import multiprocessing
import secrets
import shlex
from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any

from sbilab.cli.served import start_up_rows
from sbilab.lab import logs
from sbilab.lab.app import ROOT, lab_endpoints
from sbilab.openapi.apis import Api
from sbilab.runtime.outbound.address_rule import is_loopback
from sbilab.runtime.store.connection import without_credentials
from sbilab.server.app import Application
from sbilab.server.core import Plan
from sbilab.server.http import engines
from sbilab.server.settings import load_settings


def run(flags: Mapping[str, Any], config: Path | None) -> None:
    settings = load_settings(flags, config)
    made_token = settings.lab_token is None and not is_loopback(settings.host)
    if made_token:
        settings = settings.model_copy(update={"lab_token": secrets.token_hex(16)})
    logs.configure(settings.log_format)
    with engines.listen(settings.host, settings.port) as listener:
        plan = Plan.load(settings)
        url = engines.url_of(listener, "https" if settings.tls.certificate else "http")

        first_worker = multiprocessing.Semaphore()

        def announce(fresh: bool) -> None:
            if first_worker.acquire(block=False):
                print(_start_up_message(plan, url, fresh=fresh, show_token=made_token), flush=True)

        app = Application(plan, url, partial(lab_endpoints, settings), announce)
        if settings.engine == "granian":
            engines.run_granian(app, listener, settings.tls)
        else:
            engines.run_gunicorn(app, listener, settings.keep_alive, settings.workers, settings.tls)


def _start_up_message(plan: Plan, url: str, *, fresh: bool, show_token: bool) -> str:
    settings, specs = plan.settings, plan.specs
    documents = f"official Release {specs.release}" if specs.official else "sbilab's own"
    resumed = f", resumed (POST {ROOT}/reset starts the scenario afresh)"
    rows = [(api.nf_type, f"{url}{api.root}") for api in specs.documents]
    rows += [
        ("Lab API", f"{url}{ROOT}"),
        ("Console", f"{url}/"),
        ("Documents", f"{documents}, {plan.dialect} dialect{', strict' * settings.strict}"),
        *start_up_rows(specs, url),
        ("Store", without_credentials(settings.store) + ("" if fresh else resumed)),
        (
            "Tokens",
            ""
            if settings.oauth2.tokens == "off"
            else f"{settings.oauth2.tokens}, from {url}/oauth2/token",
        ),
        ("Clock", settings.clock),
        ("Lab token", settings.lab_token or "" if show_token else ""),
    ]
    first = (
        "/nnrf-nfm/v1/nf-instances" if Api.NF_MANAGEMENT in specs.documents else f"{ROOT}/health"
    )
    tls = settings.tls
    curl = ["curl", *(["--cacert", str(tls.ca)] if tls.certificate and tls.ca else [])]
    if tls.client_certificates == "required":
        curl += ["--cert", str(tls.certificate), "--key", str(tls.key)]
    if settings.oauth2.tokens == "required":
        first = f"{ROOT}/health"
    return "\n".join(
        [
            f"sbilab is serving on {url} (HTTP/1.1 and HTTP/2)",
            *(f"  {label:<11} {text}" for label, text in rows if text),
            f"Try: {shlex.join([*curl, url + first])}",
        ]
    )
