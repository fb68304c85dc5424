"""The HTTP side of POST /oauth2/token (TS 29.510 clause 6.3, RFC 6749), and the public keys."""

import base64
import contextlib
import secrets
from functools import partial
from http import HTTPStatus
from typing import cast
from urllib.parse import unquote_plus, unquote_to_bytes

import orjson
from starlette.types import Send

from sbilab.common import jsontext
from sbilab.common.jsontext import Json
from sbilab.common.refusal import Refusal, in_header, pointer, quoted
from sbilab.generated.nnrf_access_token import (
    AccessTokenClaims,
    AccessTokenErr,
    AccessTokenReq,
    AccessTokenRsp,
    GrantedClaims,
    RetrieveKeyReq,
    RetrieveKeyRsp,
    ScsAsTokenReq,
)
from sbilab.judge.parameters import split_query
from sbilab.judge.undescribed import Undescribed
from sbilab.judge.values import ValueCheck
from sbilab.nrf.tokens import TokenDenied
from sbilab.openapi.apis import Api
from sbilab.openapi.loading.bundle import bundle
from sbilab.openapi.loading.source import OWN_SPECS, Source
from sbilab.openapi.operations import Operation
from sbilab.openapi.specs import Document
from sbilab.runtime.request_context import current_context
from sbilab.server.core import Core
from sbilab.server.http.messages import JSON, Request, Response
from sbilab.server.http.routing import Endpoint, Mount
from sbilab.server.operations.decoding import Decoder
from sbilab.server.operations.middleware import Middleware
from sbilab.server.security.token_check import service_name

ROOT = "/oauth2"

_FORM = "application/x-www-form-urlencoded"
_OF_HEADER = ("kid", "alg", "typ")
_LONGEST_FORM = 100_000
_UNCACHED = {"Cache-Control": "no-store", "Pragma": "no-cache"}
_T8_SCOPES = [service_name(api.root) for api in Api if api.t8]
# RFC 6749 clause 5.2 allows no other characters in error_description.
_DESCRIPTION_TEXT = frozenset(map(chr, range(0x20, 0x7F))) - set('"\\')


def token_mounts(core: Core, middleware: Middleware) -> dict[str, tuple[None, Mount]]:
    """The gateway finds a mount by the first two segments of a path."""
    endpoints = _TokenEndpoints(core)
    mount = Mount(
        ROOT,
        endpoints.document,
        lambda one: middleware.wrap(ROOT, None, one, endpoints.endpoint(one), needs_token=False),
    )
    names = ("token", "retrieve-key", "keys", "ui", "openapi.json")
    return {f"{ROOT}/{name}": (None, mount) for name in names}


class _TokenEndpoints:
    def __init__(self, core: Core) -> None:
        self._core = core
        self._policy = core.settings.oauth2
        self.document = Document(bundle(Source(OWN_SPECS), "Nnrf_AccessToken.yaml"))
        self._members = self.document.shapes.of({"$ref": "AccessTokenReq"}).members
        self._nf_check = ValueCheck(self.document, {"$ref": "AccessTokenReq"})
        self._scs_as_check = ValueCheck(self.document, {"$ref": "ScsAsTokenReq"})

    def endpoint(self, operation: Operation) -> Endpoint:
        decoder = Decoder(self.document, operation, self._core.runtime.limits)
        if operation.path == "/retrieve-key":
            return partial(self._retrieve_key, decoder)
        return partial(self._token if operation.method == "POST" else self._keys, decoder)

    def _check_query(self, decoder: Decoder, request: Request) -> None:
        """No operation here has a query. OAuth 2.0 clients need not keep to the headers of SBI."""
        unknown = list(split_query(request.scope["query_string"]))
        decoder.check.harmless_breaches(ROOT, unknown, {}, self._core.runtime.findings.handling)

    async def _retrieve_key(self, decoder: Decoder, request: Request, send: Send) -> None:
        """An operation of Release 19."""
        runtime, keys = self._core.runtime, self._core.keys
        *_, body = await decoder.decode(request, runtime.findings.handling)
        self._check_query(decoder, request)
        wanted: RetrieveKeyReq = next(iter(body))
        if wanted["issuer"].lower() != runtime.instance_id("NRF"):
            raise Refusal(HTTPStatus.NOT_FOUND, "this NRF is not that issuer", "/issuer")
        [ours], named = keys.public_set()["keys"], wanted["headerParameters"]
        if other := [name for name in ("kid", "alg") if named.get(name, ours[name]) != ours[name]]:
            params = (pointer("headerParameters", name) for name in other)
            raise Refusal(HTTPStatus.NOT_FOUND, "this NRF has no such key", *params)
        if unread := [pointer("headerParameters", one) for one in named if one not in _OF_HEADER]:
            runtime.findings.note("only kid and alg choose the key", *unread)
        reply: RetrieveKeyRsp = {"rawPubKey": base64.b64encode(keys.public_der()).decode()}
        await Response(200, orjson.dumps(reply), JSON).send(request, send)

    async def _keys(self, decoder: Decoder, request: Request, send: Send) -> None:
        self._check_query(decoder, request)
        await Response(200, orjson.dumps(self._core.keys.public_set()), JSON).send(request, send)

    async def _token(self, decoder: Decoder, request: Request, send: Send) -> None:
        if context := current_context.get():
            context.operation = f"POST {ROOT}/token"
        content = await request.content(min(_LONGEST_FORM, self._core.runtime.limits.body_bytes))
        if request.headers.get("content-type", "").partition(";")[0].strip().lower() != _FORM:
            unsupported = HTTPStatus.UNSUPPORTED_MEDIA_TYPE
            raise Refusal(unsupported, f"send {_FORM}", in_header("Content-Type"))
        self._check_query(decoder, request)
        status, headers = 200, _UNCACHED
        body: AccessTokenRsp | AccessTokenErr
        try:
            body = self._issued(self._granted(request, content))
        except TokenDenied as denial:
            described = "".join(c if c in _DESCRIPTION_TEXT else "?" for c in denial.detail)
            status, body = 400, {"error": denial.error, "error_description": described}
            headers = headers | {"Server": f"NRF-{self._core.runtime.instance_id('NRF')}"}
            if denial.error == "invalid_client" and _basic_credentials(request):
                status, headers = 401, headers | {"WWW-Authenticate": 'Basic realm="sbilab"'}
            if context:
                # Only a malformed request counts against the client's verdict.
                malformed = denial.error in ("invalid_request", "unsupported_grant_type")
                blame = HTTPStatus.BAD_REQUEST if malformed else HTTPStatus.FORBIDDEN
                context.breaches.append(Refusal(blame, f"{denial.error}: {described}"))
        await Response(status, orjson.dumps(body), JSON, headers).send(request, send)

    def _granted(self, request: Request, content: bytes) -> GrantedClaims:
        try:
            form = self._form(content)
            if form.get("grant_type", "client_credentials") != "client_credentials":
                raise TokenDenied(
                    "unsupported_grant_type", "the grant has to be client_credentials"
                )
            credentials = _basic_credentials(request)
            if credentials is None and "client_id" in form and "nfInstanceId" not in form:
                credentials = form["client_id"], form.get("client_secret", "")
            form = self._checked(form, self._scs_as_check if credentials else self._nf_check)
        except Refusal as refusal:
            of_scope = list(refusal.invalid_params) == ["/scope"] and "scope" in form
            raise TokenDenied(
                "invalid_scope" if of_scope else "invalid_request", refusal.detail
            ) from None
        # The form has just been validated against the schema that it is cast to.
        if credentials:
            return self._for_scs_as(cast(ScsAsTokenReq, form), *credentials)
        return self._core.nrf.tokens.grant(cast(AccessTokenReq, form), request.headers)

    def _checked(self, form: Json, check: ValueCheck) -> Json:
        handling = self._core.runtime.findings.handling
        Undescribed(self.document).search(check.shape, form).report(handling)
        if violations := check.validator.violations(form):
            form, _ = check.resolve(form, violations, handling)
        return form

    def _for_scs_as(self, form: ScsAsTokenReq, client: str, secret: str) -> GrantedClaims:
        known = self._policy.clients.get(client)
        right = secrets.compare_digest(secret.encode(), (known or "").encode())
        if known is None or not right:
            raise TokenDenied(
                "invalid_client", "unknown SCS/AS or wrong secret (setting oauth2.clients)"
            )
        scopes = form["scope"].split() if "scope" in form else _T8_SCOPES
        if unknown := [scope for scope in scopes if scope not in _T8_SCOPES]:
            detail = f"{quoted(unknown[0])} is not one of {', '.join(_T8_SCOPES)}"
            raise TokenDenied("invalid_scope", detail)
        return {"sub": client, "client_id": client, "aud": "SCEF", "scope": " ".join(scopes)}

    def _issued(self, granted: GrantedClaims) -> AccessTokenRsp:
        runtime, lifetime = self._core.runtime, self._policy.token_lifetime
        claims: AccessTokenClaims = {
            **granted,
            "iss": runtime.instance_id("NRF"),
            "exp": int(runtime.clock.now()) + lifetime,
        }
        return {
            "access_token": self._core.keys.sign(dict(claims)),
            "token_type": "Bearer",
            "expires_in": lifetime,
            "scope": claims["scope"],
        }

    def _form(self, content: bytes) -> Json:
        """Decodes the form (clause 6.3.5.2.2).

        An object is sent as a JSON text, and a list of strings as one field for each string.
        """
        form: Json = {}
        for name, values in split_query(content).items():
            # An empty value counts as absent (RFC 6749 clause 3.2).
            if not (texts := [unquote_to_bytes(value) for value in values if value]):
                continue
            shape = self._members.get(name)
            inner = shape and (shape.elements or shape)
            if shape and shape.elements and "string" in shape.elements.types:
                form[name] = [text.decode(errors="replace") for text in texts]
            elif len(texts) > 1:
                raise TokenDenied("invalid_request", f"{quoted(name)} is given more than once")
            elif inner and "object" in inner.types:
                try:
                    form[name] = jsontext.parse(texts[0], self._core.runtime.limits, pointer(name))
                except Refusal as refusal:
                    raise TokenDenied("invalid_request", f"{name}: {refusal.detail}") from None
            else:
                form[name] = texts[0].decode(errors="replace")
        return form


def _basic_credentials(request: Request) -> tuple[str, str] | None:
    scheme, _, encoded = request.headers.get("authorization", "").partition(" ")
    if scheme.lower() != "basic":
        return None
    client = secret = ""
    with contextlib.suppress(ValueError):
        client, _, secret = base64.b64decode(encoded).decode().partition(":")
    return unquote_plus(client), unquote_plus(secret)  # RFC 6749 clause 2.3.1
