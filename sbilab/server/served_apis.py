"""Every API that a lab serves: its functions' own, the token endpoint, and the mocks."""

from functools import cache
from typing import NamedTuple

from sbilab.openapi.loading.bundle import bundle
from sbilab.openapi.loading.source import OWN_SPECS, Source
from sbilab.openapi.specs import Document, Specs
from sbilab.server import bootstrapping
from sbilab.server.security import token_endpoint

LAB_ROOT = "/lab/v1"


class ServedApi(NamedTuple):
    root: str
    title: str
    # The NF type that serves it, or None for a mock.
    function: str | None
    document: Document


def served_apis(specs: Specs) -> list[ServedApi]:
    return [
        *(ServedApi(api.root, api.title, api.nf_type, one) for api, one in specs.documents.items()),
        ServedApi(token_endpoint.ROOT, "Nnrf_AccessToken", "NRF", _token_document()),
        *(ServedApi(mock.root, mock.title, None, mock.document) for mock in specs.mocks),
    ]


def served_roots(specs: Specs) -> list[str]:
    """Where the APIs begin, the lab API too. For a mock with no root, its paths stand in."""
    roots: list[str] = []
    for api in served_apis(specs):
        roots += [api.root] if api.root else api.document.content["paths"]
    return [*dict.fromkeys([*roots, bootstrapping.PATH]), LAB_ROOT]


@cache
def _token_document() -> Document:
    return Document(bundle(Source(OWN_SPECS), "Nnrf_AccessToken.yaml"))
