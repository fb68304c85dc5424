"""The network that a request came from, as a SEPP marks it (TS 29.500 clause 5.2.3.2.15)."""

import re
from collections.abc import Callable, Mapping, Sequence
from http import HTTPStatus

from sbilab.common.refusal import Cause, Refusal, in_header, quoted
from sbilab.generated.nf_management import PlmnId, PlmnIdNid
from sbilab.nrf.policy import NrfPolicy
from sbilab.nrf.profile.identifiers import plmn_key, snpn_key
from sbilab.runtime.findings import RequestFindings

ORIGIN_HEADER = "3gpp-Sbi-Originating-Network-Id"
_NETWORK = re.compile(r"\s*([0-9]{3})-([0-9]{2,3})\b(?:-([0-9A-Fa-f]{11})\b)?")
_WELL_FORMED = re.compile(rf"{_NETWORK.pattern}(;\s*src:\s+(SCP|SEPP)-[-.A-Z0-9]{{4,}})?\s*", re.I)


def check_origin_header(findings: RequestFindings, headers: Mapping[str, str]) -> None:
    header = headers.get(ORIGIN_HEADER.lower())
    if header is not None and not _WELL_FORMED.fullmatch(header):
        found = _network(headers)
        outcome = f"it is read as {found[0].strip()}" if found else "it is ignored"
        detail = f"{quoted(header)} is not MCC-MNC[-NID][; src: ...], and {outcome}"
        param, clause = in_header(ORIGIN_HEADER), "TS 29.500 clause 5.2.3.2.15"
        findings.tolerate(Refusal(Cause.OPTIONAL_IE_INCORRECT, detail, param, clause=clause))


def refuse_other_plmns(policy: NrfPolicy, headers: Mapping[str, str], what: str) -> None:
    """For profiles, shared data and SCP domains (TS 29.510 clauses 5.2.2.1 and 5.3.2.1)."""
    if plmn := _other_plmn(policy, headers):
        detail = (
            f"{what} are not open to {plmn_key(plmn)}, which is another PLMN (setting nrf.plmns)"
        )
        raise Refusal(HTTPStatus.FORBIDDEN, detail, in_header(ORIGIN_HEADER))


def unnamed_origin(
    policy: NrfPolicy,
    headers: Mapping[str, str],
    plmns: Sequence[PlmnId],
    snpns: Sequence[PlmnIdNid],
    is_served: Callable[[str], bool],
) -> tuple[PlmnId | None, PlmnIdNid | None]:
    """The other PLMN and the SNPN that a requester is in, if it names no network itself.

    `plmns` and `snpns` are those that it names. None of them can then be ours.
    """
    plmn, claimed = _other_plmn(policy, headers), [*plmns, *snpns]
    snpn = _snpn(headers)
    if plmn and (
        any(plmn_key(one) in policy.plmns for one in claimed)
        or any(_is_out_of_reach(one, plmn, snpn, is_served) for one in snpns)
    ):
        origin = snpn_key(snpn) if snpn else plmn_key(plmn)
        detail = f"the request came from {origin}, but its requester claims to be in our network"
        raise Refusal(HTTPStatus.FORBIDDEN, detail, in_header(ORIGIN_HEADER))
    return (None, None) if claimed else (plmn, snpn)


def _is_out_of_reach(
    claimed: PlmnIdNid, plmn: PlmnId, snpn: PlmnIdNid | None, is_served: Callable[[str], bool]
) -> bool:
    """Whether it is an SNPN of ours that a request from that origin cannot be in.

    Unrelated SNPNs may have one PLMN id, so that id is enough only if the origin has no NID.
    """
    is_other = plmn_key(claimed) != plmn_key(plmn) or (snpn and not is_served(snpn_key(snpn)))
    return bool(is_other) and is_served(snpn_key(claimed))


def _snpn(headers: Mapping[str, str]) -> PlmnIdNid | None:
    found = _network(headers)
    return {"mcc": found[1], "mnc": found[2], "nid": found[3]} if found and found[3] else None


def _network(headers: Mapping[str, str]) -> re.Match[str] | None:
    header = headers.get(ORIGIN_HEADER.lower())
    return _NETWORK.match(header) if header else None


def _other_plmn(policy: NrfPolicy, headers: Mapping[str, str]) -> PlmnId | None:
    found = _network(headers)
    if found is None or f"{found[1]}-{found[2]}" in policy.plmns:
        return None
    return {"mcc": found[1], "mnc": found[2]}
