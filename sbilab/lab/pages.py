"""What the console of a lab and that of a capture share."""

from typing import Any

import flask

ASSETS = "/lab/console"
# The console shows text that clients sent. If it ever treated that as markup, no script would run.
PAGE_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; base-uri 'none'; form-action 'none';"
    " frame-ancestors 'none'; require-trusted-types-for 'script'",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-cache",
}


def asset(name: str) -> flask.Response:
    response = flask.send_from_directory("console", name)
    response.headers.update(PAGE_HEADERS)
    return response


def contains(described: Any, text: str) -> bool:
    """Only what is shown is searched, so that a search cannot reveal a hidden credential."""

    def strings(value: Any) -> list[str]:
        if isinstance(value, dict):
            value = list(value.values())
        if isinstance(value, list):
            return [one for item in value for one in strings(item)]
        return [] if value is None or isinstance(value, bool) else [str(value)]

    return text.lower() in "\n".join(strings(described)).lower()
