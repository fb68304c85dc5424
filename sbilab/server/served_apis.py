"""Every API that a lab serves: its functions' own, the token endpoint, and the mocks."""

from functools import cache
from typing import NamedTuple

from sbilab.openapi.loading.bundle import bundle
from sbilab.openapi.loading.source import OWN_SPECS, Source
from sbilab.openapi.specs import Document, Specs
from sbilab.server.security import token_endpoint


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


@cache
def _token_document() -> Document:
    return Document(bundle(Source(OWN_SPECS), "Nnrf_AccessToken.yaml"))
