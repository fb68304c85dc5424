"""Refusals as ProblemDetails (TS 29.500 clause 5.2.7), and redirects."""

import logging
from http import HTTPStatus
from typing import Any

import orjson

from sbilab.common.features import to_hex
from sbilab.common.refusal import Cause, Redirection, Refusal
from sbilab.runtime.store.database import StoreError
from sbilab.server.http.messages import JSON, PROBLEM_JSON, Response

log = logging.getLogger("sbilab")


def as_refusal(error: Exception) -> Refusal:
    """Whatever went wrong, in the form that a client gets."""
    if isinstance(error, Refusal):
        return error
    if isinstance(error, StoreError):
        log.error("the store failed: %s", error)
        return Refusal(HTTPStatus.SERVICE_UNAVAILABLE, "the store failed; the log has the cause")
    log.error("a request failed", exc_info=error)
    return Refusal(Cause.SYSTEM_FAILURE, "a fault in sbilab; its log has the details")


def problem(
    refusal: Refusal, *, t8: bool = False, server: str | None = None, features: int | None = None
) -> Response:
    details: dict[str, Any] = {
        "title": HTTPStatus(refusal.status).phrase,
        "status": refusal.status,
        "detail": f"{refusal.detail} ({refusal.clause})" if refusal.clause else refusal.detail,
        **refusal.extensions,
    }
    if refusal.cause is not None:
        details["cause"] = refusal.cause.name
    if refusal.invalid_params:
        details["invalidParams"] = [
            {"param": _t8_param(param) if t8 else param, "reason": reason}
            for param, reason in refusal.invalid_params.items()
        ]
    if refusal.cause is Cause.INVALID_QUERY_PARAM and features is not None:
        details["supportedFeatures"] = to_hex(features)  # TS 29.500 clause 5.2.9
    headers = {**refusal.headers, "Server": server} if server else refusal.headers
    return Response(refusal.status, orjson.dumps(details), PROBLEM_JSON, headers)


def redirect(redirection: Redirection, *, t8: bool) -> Response:
    headers = {"Location": redirection.location}
    if t8:
        return Response(redirection.status, headers=headers)  # TS 29.122 clause 5.2.10
    if redirection.target_nf_id is not None:
        headers["3gpp-Sbi-Target-Nf-Id"] = f"nfinst={redirection.target_nf_id}"
    # A RedirectResponse has members only for redirects to a proxy.
    return Response(redirection.status, b"{}", JSON, headers)


def _t8_param(param: str) -> str:
    # TS 29.122 clause 5.2.1.2.13 knows no prefixes.
    return param.removeprefix("query: ").removeprefix("header: ")
