"""GET /bootstrapping, which has no API name or version in its path (TS 29.510 clause 6.4)."""

from functools import cache, partial

import orjson
from starlette.types import Send

from sbilab.common.features import to_hex
from sbilab.common.jsontext import Json
from sbilab.nrf.etags import conditional_reply
from sbilab.nrf.peers import TOKEN_PATH
from sbilab.openapi.apis import Api
from sbilab.openapi.loading.bundle import bundle
from sbilab.openapi.loading.source import OWN_SPECS, Source
from sbilab.openapi.operations import Operation
from sbilab.openapi.specs import Document
from sbilab.server.core import Core
from sbilab.server.http.messages import Request, Response
from sbilab.server.http.routing import Endpoint, Mount
from sbilab.server.operations.decoding import Decoder
from sbilab.server.operations.middleware import Middleware
from sbilab.server.security.token_check import service_name

PATH = "/bootstrapping"

_LINKS = {
    "self": PATH,
    "manage": f"{Api.NF_MANAGEMENT.root}/nf-instances",
    "subscribe": f"{Api.NF_MANAGEMENT.root}/subscriptions",
    "discover": f"{Api.NF_DISCOVERY.root}/nf-instances",
    "authorize": TOKEN_PATH,
}


@cache
def bootstrapping_document() -> Document:
    return Document(bundle(Source(OWN_SPECS), "Nnrf_Bootstrapping.yaml"))


def bootstrapping_mount(core: Core, middleware: Middleware) -> dict[str, tuple[None, Mount]]:
    """There is none if the user mocks this API."""
    if core.runtime.specs.mock_at(PATH) is not None:
        return {}
    document = bootstrapping_document()

    def endpoint(operation: Operation) -> Endpoint:
        serve = partial(_serve, core, Decoder(document, operation, core.runtime.limits))
        return middleware.wrap("", None, operation, serve, needs_token=False)

    return {PATH: (None, Mount("", document, endpoint))}


async def _serve(core: Core, decoder: Decoder, request: Request, send: Send) -> None:
    handling = core.runtime.findings.handling
    unknown = (await decoder.decode(request, handling)).unknown_query
    decoder.check.harmless_breaches(PATH, unknown, request.headers, handling)
    max_age = core.nrf.policy.discovery_validity
    reply = conditional_reply(request.headers, _info(core), max_age=max_age)
    response = Response(reply.status, headers=reply.headers, knows_gzip_etag=True)
    if reply.body is not None:
        response.content, response.media_type = orjson.dumps(reply.body), "application/3gppHal+json"
    await response.send(request, send)


def _info(core: Core) -> Json:
    runtime, apis = core.runtime, (Api.NF_MANAGEMENT, Api.NF_DISCOVERY)
    features = {service_name(api.root): to_hex(runtime.served_features[api]) for api in apis}
    info: Json = {
        "status": "OPERATIVE",
        "_links": {name: {"href": runtime.api_root() + path} for name, path in _LINKS.items()},
    }
    if runtime.specs.release < 17:
        return info
    return {
        **info,
        "nrfFeatures": {**features, "nnrf-oauth2": "0"},
        "oauth2Required": dict.fromkeys(features, core.settings.oauth2.tokens == "required"),
        "nrfInstanceId": runtime.instance_id("NRF"),
    }
