"""Serves the console's list and sequence views on a capture, on loopback and read-only."""

import socket
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import islice
from typing import Any

import flask
from werkzeug.serving import WSGIRequestHandler, make_server

from sbilab.common.files import FileError
from sbilab.common.jsontext import Json
from sbilab.inspection.inspector import Inspector
from sbilab.inspection.reports import sentences
from sbilab.inspection.reports.exchanges import shown_at
from sbilab.lab.pages import ASSETS, PAGE_HEADERS, asset, contains

_HOST = "127.0.0.1"
_MOST_ENTRIES = 30_000
_LEVELS = ("note", "warning", "error")
_FILTERS: dict[str, Callable[[Json, str], bool]] = {
    "kind": lambda entry, kind: entry["kind"] == kind,
    "api": lambda entry, root: entry["api"] == root,
    "client": lambda entry, name: name in (entry["client"], entry["server"]),
    "verdict": lambda entry, verdict: entry["verdict"] == verdict,
    "level": lambda entry, level: (
        level in _LEVELS
        and any(one["level"] in _LEVELS[_LEVELS.index(level) :] for one in entry["findings"])
    ),
    "heartbeats": lambda entry, wanted: (
        wanted != "false"
        or bool(entry["findings"])
        or not (entry["operation"] or "").startswith("PATCH /nnrf-nfm/v1/nf-instances/")
    ),
    "text": contains,
}


def serve_capture(inspector: Inspector, places: Sequence[int], report: Json, port: int) -> None:
    """Returns when the user presses Ctrl-C. `places` are those of the records to show."""
    try:
        listener = socket.create_server((_HOST, port))
    except OSError as error:
        raise FileError(f"port {port}", f"{error.strerror}; see --port") from None
    with listener, suppress(KeyboardInterrupt):
        app = _application(inspector, places, report)
        port = listener.getsockname()[1]
        server = make_server(_HOST, port, app, True, request_handler=_Quiet, fd=listener.fileno())
        print(f"The console is at http://{_HOST}:{port}/ until you press Ctrl-C.", flush=True)
        server.serve_forever()


class _Quiet(WSGIRequestHandler):
    def log(self, *_: Any) -> None:
        """The terminal has the report, which a line for each request would scroll away."""


def _application(inspector: Inspector, places: Sequence[int], report: Json) -> flask.Flask:
    app = flask.Flask(__name__)
    # This stops DNS rebinding.
    app.config["TRUSTED_HOSTS"] = [_HOST, "localhost"]
    app.json.sort_keys = False  # type: ignore[attr-defined]

    def entry_at(position: int) -> Json:
        shown = shown_at(inspector, places[position])
        return shown.exchange | {
            "id": position + 1,
            "kind": "notification" if shown.exchange["callback"] else "request",
            "request": shown.record["request"],
            "response": shown.record["response"],
        }

    def fitting(asked: dict[str, str]) -> Iterator[Json]:
        tests = [(test, asked[name]) for name, test in _FILTERS.items() if name in asked]
        for entry in map(entry_at, range(len(places))):
            if all(test(entry, value) for test, value in tests):
                yield entry | {"request": None, "response": None}

    @app.get("/")
    def page() -> tuple[str, dict[str, str]]:
        return flask.render_template("capture.html", report=report, say=sentences), PAGE_HEADERS

    @app.get("/lab/v1/summary")
    def summary() -> Json:
        roots = sorted({row["api"] for row in report["operations"]} - {None})
        return {"apis": [{"root": root, "title": root} for root in roots]}

    @app.get("/lab/v1/journal")
    def journal() -> list[Json]:
        first = min(max(flask.request.args.get("first", 300, int), 0), _MOST_ENTRIES)
        return list(islice(fitting(flask.request.args.to_dict()), first))

    @app.get("/lab/v1/journal/<int:number>")
    def one_entry(number: int) -> tuple[Json, int]:
        if not 0 < number <= len(places):
            return {"detail": f"the capture has no exchange {number}"}, 404
        return entry_at(number - 1), 200

    app.add_url_rule(f"{ASSETS}/<name>", "asset", asset)
    return app
