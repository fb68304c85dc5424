"""`sbilab serve`: loads the settings, starts the HTTP engine, and prints the start-up message."""

import multiprocessing
import secrets
import shlex
from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any

from sbilab.cli.document_rows import start_up_rows
from sbilab.lab import logs
from sbilab.lab.app import ROOT, lab_endpoints
from sbilab.openapi.apis import Api
from sbilab.openapi.loading.bundle import Incomplete
from sbilab.runtime.outbound.address_rule import is_loopback
from sbilab.runtime.store.connection import without_credentials
from sbilab.server import provisioning
from sbilab.server.app import Application
from sbilab.server.core import LabSetup
from sbilab.server.http import engines
from sbilab.server.settings import SettingError, load_settings


def run(flags: Mapping[str, Any], config: Path | None) -> None:
    settings = load_settings(flags, config)
    made_token = settings.lab_token is None and not is_loopback(settings.host)
    if made_token:
        settings = settings.model_copy(update={"lab_token": secrets.token_hex(16)})
    logs.configure(settings.log_format)
    with engines.listen(settings.host, settings.port) as listener:
        try:
            setup = LabSetup.load(settings)
        except Incomplete as error:
            raise SettingError(error.with_remedy) from None
        provisioning.try_out(setup)
        url = engines.url_of(listener, "https" if settings.tls.certificate else "http")

        first_worker = multiprocessing.Semaphore()

        def print_start_up_message(store_is_new: bool) -> None:
            if first_worker.acquire(block=False):
                print(
                    _start_up_message(setup, url, store_is_new=store_is_new, show_token=made_token),
                    flush=True,
                )

        app = Application(setup, url, partial(lab_endpoints, settings), print_start_up_message)
        if settings.engine == "granian":
            engines.run_granian(app, listener, settings.tls)
        else:
            engines.run_gunicorn(app, listener, settings.keep_alive, settings.workers, settings.tls)


def _start_up_message(setup: LabSetup, url: str, *, store_is_new: bool, show_token: bool) -> str:
    settings, specs = setup.settings, setup.specs
    documents = f"official Release {specs.release}" if specs.official else "sbilab's own"
    mode = ", strict" if settings.strict else ", tolerant" if settings.tolerant else ""
    resumed = f", resumed (POST {ROOT}/reset starts the scenario afresh)"
    rows = [(api.nf_type, f"{url}{api.root}") for api in specs.documents]
    rows += [
        ("Lab API", f"{url}{ROOT}"),
        ("Console", f"{url}/"),
        ("API root", settings.api_root or ""),
        ("Documents", f"{documents}, {setup.dialect} dialect{mode}"),
        *start_up_rows(specs, url),
        ("Store", without_credentials(settings.store) + ("" if store_is_new else resumed)),
        (
            "Tokens",
            ""
            if settings.oauth2.tokens == "off"
            else f"{settings.oauth2.tokens}, from {url}/oauth2/token",
        ),
        ("Clock", settings.clock),
        ("Lab token", settings.lab_token or "" if show_token else ""),
    ]
    example_path = (
        "/nnrf-nfm/v1/nf-instances" if Api.NF_MANAGEMENT in specs.documents else f"{ROOT}/health"
    )
    tls = settings.tls
    curl = ["curl", *(["--cacert", str(tls.ca)] if tls.certificate and tls.ca else [])]
    if tls.client_certificates == "required":
        curl += ["--cert", str(tls.certificate), "--key", str(tls.key)]
    if settings.oauth2.tokens == "required":
        example_path = f"{ROOT}/health"
    return "\n".join(
        [
            f"sbilab is serving on {url} (HTTP/1.1 and HTTP/2)",
            *(f"  {label:<11} {text}" for label, text in rows if text),
            f"Try: {shlex.join([*curl, url + example_path])}",
        ]
    )
