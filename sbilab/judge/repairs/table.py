"""The table of repairs. Each row knows one kind of slip, and what its sender meant."""

import contextlib
import ipaddress
import re
import uuid
from collections.abc import Callable, Container
from datetime import UTC, datetime
from enum import Enum, auto
from typing import Any, Literal, NamedTuple

from sbilab.common.spelling import respelt
from sbilab.judge.repairs.records import is_empty
from sbilab.openapi.schemas.shapes import Shape
from sbilab.openapi.schemas.violations import Violation

# What may be left out if it is still invalid: nothing, a detail of an NF profile, or anything
# optional, which suits a mock.
Expendable = Literal["nothing", "details", "optional"]


class Outcome(Enum):
    LEFT_OUT = auto()
    KEPT = auto()


class Member(NamedTuple):
    """A row's result if it changes one member of the object at fault, and not the object."""

    name: str
    value: Any
    # A member that goes in exchange.
    replaces: str | None = None


class Site(NamedTuple):
    """Where a schema is broken. For a member that is missing, `value` is the object."""

    violation: Violation
    value: Any
    # The innermost member on the path, or else the parameter.
    name: str
    # If what is left out was required, the next round finds it missing, and the repair fails.
    may_go: bool
    # Whether it is empty only because what it held was left out.
    was_emptied: bool
    # None if the document does not describe the place.
    shape: Shape | None
    schema_names: Container[str]
    expendable: Expendable


class Row(NamedTuple):
    # The text of the finding.
    detail: str
    # What the value stands for, or None if the row does not apply.
    meant: Callable[[Site], Any]
    # Whether the sender's peers compare the text as it was sent.
    give_back: bool = False


# The members that hold an NF's own address. Nothing in the lab computes with them.
_ADDRESS_MEMBER = re.compile(r"ipv[46](Endpoint)?Address(es)?")
_HOST_NAME = re.compile(r"(?=.*[A-Za-z])\w[\w.-]{0,252}", re.ASCII)
# The number of hexadecimal digits, and of bits (TS 29.571 clauses 5.3.2 and 5.4.2).
_HEXADECIMAL = {
    "Sd": (6, 24),
    "AmfId": (6, 24),
    "AmfRegionId": (2, 8),
    "AmfSetId": (3, 10),
    "Tac": (6, 24),
}
# Where an object has all the members on the left, which exclude each other, the last one yields,
# unless another is empty.
# A range's bounds say more than a pattern, and the name of a service implies the type of its NF.
_YIELDING = (("start", "end", "pattern"), ("serviceName", "nfType"))
_ADDRESSES = {"ipv4Addresses": "ipv4Address", "ipv6Addresses": "ipv6Address"}


def _empty(site: Site) -> Any:
    lacks_member = site.violation.missing and site.value != {}
    if not (is_empty(site.value) and site.may_go) or lacks_member:
        return None
    # A list or a condition that held something was meant to restrict, however badly it was written.
    if site.was_emptied and site.expendable != "optional":
        is_blank_info = site.name.endswith("Info")
        if site.expendable == "nothing" or (_restricts(site) and not is_blank_info):
            return None
    return Outcome.LEFT_OUT


def _host_name(site: Site) -> Any:
    is_place = site.violation.form == "Fqdn" or _ADDRESS_MEMBER.fullmatch(site.name)
    is_text = isinstance(site.value, str) and site.violation.keyword != "type"
    return Outcome.KEPT if is_place and is_text and _HOST_NAME.fullmatch(site.value) else None


def _identifier(site: Site) -> Any:
    form, text = site.violation.form, site.value
    if form not in _HEXADECIMAL or not isinstance(text, str | int) or isinstance(text, bool):
        return None
    (digits, bits), text = _HEXADECIMAL[form], str(text)
    if isinstance(site.value, int) and len(text) == digits:
        return None  # It lacks only its quotes.
    # OAI writes them in decimal. A letter or a leading zero shows that the sender did not.
    if re.fullmatch(r"[1-9][0-9]{0,7}", text):
        number = int(text)
    elif re.fullmatch(r"(0[xX])?[0-9A-Fa-f]{1,8}", text):
        number = int(text, 16)
    elif form == "AmfId" and (
        parts := re.fullmatch(r"([0-9]{1,3}):([0-9]{1,4}):([0-9]{1,2})", text)
    ):
        region, amf_set, amf_pointer = map(int, parts.groups())
        if amf_set >= 1 << 10 or amf_pointer >= 1 << 6:
            return None
        number = region << 16 | amf_set << 6 | amf_pointer  # TS 23.003 clause 2.10.1
    else:
        return None
    return f"{number:0{digits}x}" if number < 1 << bits else None


def _other_notation(site: Site) -> Any:
    form, text = site.violation.form, site.value
    if not isinstance(text, str):
        return None
    with contextlib.suppress(ValueError, OverflowError):
        if form == "date-time" and re.search(r"[Tt ][0-9]", text):
            time = datetime.fromisoformat(text)
            return time.replace(tzinfo=time.tzinfo or UTC).astimezone(UTC).isoformat()[:-6] + "Z"
        if form == "uuid":
            return str(uuid.UUID(text))
        if form == "Ipv6Addr":
            return ipaddress.IPv6Address(text).compressed
        if form == "Ipv6Prefix" and "/" in text:
            return str(ipaddress.IPv6Interface(text))
    options = site.violation.expected if site.violation.keyword == "enum" else ()
    return respelt(text, (one for one in options if isinstance(one, str)))


def _other_type(site: Site) -> Any:
    value, types = site.value, site.violation.expected
    if site.violation.keyword != "type":
        return None
    if isinstance(value, str):
        if ("integer" in types or "number" in types) and re.fullmatch(r"-?[0-9]{1,18}", value):
            return int(value)
        if "number" in types and re.fullmatch(r"-?[0-9]{1,18}\.[0-9]{1,18}", value):
            return float(value)
        if "boolean" in types and value.lower() in ("true", "false"):
            return value.lower() == "true"
    if "integer" in types and isinstance(value, float) and value.is_integer():
        return int(value) if abs(value) < 2**53 else None
    return str(value) if "string" in types and type(value) is int else None


def _array_or_item(site: Site) -> Any:
    value, types = site.value, site.violation.expected
    if site.violation.keyword != "type" or value is None:
        return None
    if "array" in types:
        return [value]
    return value[0] if isinstance(value, list) and len(value) == 1 else None


def _wrapped_in_type_name(site: Site) -> Any:
    if not (site.violation.missing and len(site.value) == 1):
        return None
    [(name, inner)] = site.value.items()
    is_member = site.shape is not None and name in site.shape.members
    return (
        inner if name in site.schema_names and isinstance(inner, dict) and not is_member else None
    )


def _respelt_member(site: Site) -> Any:
    for name in site.violation.expected if site.violation.missing else ():
        other = respelt(name, site.value)
        if other and not (site.shape and other in site.shape.members):
            return Member(name, site.value[other], other)
    return None


def _exclusive_members(site: Site) -> Any:
    if site.violation.keyword != "oneOf" or not isinstance(site.value, dict):
        return None
    present = (names for names in _YIELDING if site.value.keys() >= set(names))
    yielding = (min(names[::-1], key=lambda one: site.value[one] != "") for names in present)
    return next((Member(name, Outcome.LEFT_OUT) for name in yielding), None)


def _address_of_services(site: Site) -> Any:
    if not (site.violation.missing and "ipv4Addresses" in site.violation.expected):
        return None
    services = _objects(site.value.get("nfServices")) + _objects(site.value.get("nfServiceList"))
    end_points = [one for service in services for one in _objects(service.get("ipEndPoints"))]
    for member, source in _ADDRESSES.items():
        if found := _texts(end_points, source):
            return Member(member, found)
    return next((Member("fqdn", name) for name in _texts(services, "fqdn")), None)


def _no_destination(site: Site) -> Any:
    """The SCEF serves such a request only if it can put the report into its reply."""
    lacks_it = site.violation.missing and site.violation.expected == ("notificationDestination",)
    if (
        lacks_it
        and "monitoringType" in site.value
        and site.value.get("maximumNumberOfReports") == 1
    ):
        return Member("notificationDestination", "")
    return None


def still_invalid(site: Site) -> Any:
    if not site.may_go or site.violation.missing or site.expendable == "nothing":
        return None
    return None if _restricts(site) and site.expendable == "details" else Outcome.LEFT_OUT


def _restricts(site: Site) -> bool:
    """Without a list, an info or a rule of access, an NF serves everything and everyone.

    Without a part of an identifier, it serves another slice or network.
    """
    path = site.violation.path
    return (
        site.name in ("sd", "nid")
        or isinstance(path[-1], int)
        or (site.shape is not None and site.shape.elements is not None)
        or str(path[-2:][0]).endswith("List")
        or site.name.endswith("Info")
        or any(str(name).startswith("allowed") for name in path)
    )


def _objects(container: Any) -> list[dict[str, Any]]:
    items = container.values() if isinstance(container, dict) else container
    is_container = isinstance(container, dict | list)
    return [one for one in items if isinstance(one, dict)] if is_container else []


def _texts(objects: list[dict[str, Any]], member: str) -> list[str]:
    values = (one.get(member) for one in objects)
    return list(dict.fromkeys(value for value in values if value and isinstance(value, str)))


# The first row that applies is taken.
REPAIRS = (
    Row("a null or empty value was left out", _empty),
    Row("a host name was taken for an address or an FQDN", _host_name),
    Row("an identifier was read as a number", _identifier, give_back=True),
    Row("a value was read in the notation that it has", _other_notation),
    Row("a value was converted to the type of its schema", _other_type),
    Row("a single value was taken for an array of one, or the other way round", _array_or_item),
    Row("an object was taken out of a member that has the name of its type", _wrapped_in_type_name),
    Row("a required member was read under another spelling", _respelt_member),
    Row("of members that exclude each other, one was left out", _exclusive_members),
    Row("the NF's address was taken from its services", _address_of_services),
    Row("a one-time request without a destination gets its report in the reply", _no_destination),
    Row("an optional member with an invalid value was left out", still_invalid),
)
