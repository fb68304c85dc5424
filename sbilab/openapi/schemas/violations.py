"""Says in plain words, and in 3GPP's terms, how a value breaks its schema."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import jsonschema_rs
import orjson

from sbilab.common.refusal import Cause, Refusal, pointer, quoted
from sbilab.common.sanitize import is_secret_name
from sbilab.common.spelling import respelt
from sbilab.openapi.loading.bundle import plain_name

Path = tuple[str | int, ...]

MOST_VIOLATIONS = 20
NEEDS_ONE_OF = "needs one of"
# What the library's messages have in place of the value, which may be huge.
MASK = "the value"
UUID_PATTERN = "^[0-9A-Fa-f]{8}(-[0-9A-Fa-f]{4}){3}-[0-9A-Fa-f]{12}$"
BASE64_PATTERN = "^([A-Za-z0-9+/]{4})*([A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?$"
SINGLE_LABEL_PATTERN = "^[0-9A-Za-z_][-0-9A-Za-z_]{0,62}$"

_LONGEST_VALUE = 60
_NAMED_IN_DETAIL = 3
# In a larger object, we look for other spellings of a number only if the plain one is absent.
_LARGEST_SEARCHED = 100
# The pattern of FQDNs from Release 17 on ends like this, however a document spells the rest.
_FQDN_ENDING = r"+[A-Za-z]{2,63}\.?$"
# What a text has to be, by the name of its type in TS 29.571, its member or its format.
_FORMS = {
    "Ipv4Addr": "an IPv4 address, which is four numbers from 0 to 255 with dots between them"
    " and no leading zeros",
    "Ipv6Addr": "an IPv6 address in lower case, without leading zeros or a dotted ending",
    "Ipv6Prefix": "an IPv6 prefix, which is an address in lower case, a slash and a length",
    "Fqdn": "an FQDN",
    "Sd": "an SD, which is 6 hexadecimal digits",
    "AmfId": "an AMF id, which is 6 hexadecimal digits for the region, the set and the pointer",
    "AmfRegionId": "an AMF region id, which is 2 hexadecimal digits",
    "AmfSetId": "an AMF set id, which is 3 hexadecimal digits from 000 to 3FF",
    "Mcc": "an MCC, which is 3 digits",
    "Mnc": "an MNC, which is 2 or 3 digits",
    "Tac": "a TAC, which is 4 or 6 hexadecimal digits",
    "Nid": "a NID, which is 11 hexadecimal digits",
    "NrCellId": "an NR cell id, which is 9 hexadecimal digits",
    "EutraCellId": "an E-UTRA cell id, which is 7 hexadecimal digits",
    "SupportedFeatures": "a bit mask in hexadecimal digits",
    "BitRate": "a bit rate such as 1.5 Mbps",
    "uuid": "a UUID",
    "byte": "base64",
    "date-time": "a date-time with its zone, such as 2030-01-31T12:00:00Z",
}
_EXCLUDED = {"NoAccessLists": "a list such as allowedNfTypes, of its own or in a service,"}
_TEXT_KEYWORDS = ("pattern", "format", "minLength", "maxLength")


class Violation(NamedTuple):
    path: Path
    reason: str
    # The keyword of JSON Schema that is broken, and what it asks for: the types, the values of
    # an enumeration, or the members of which one is needed.
    keyword: str = ""
    expected: tuple[Any, ...] = ()
    # The name of the value's type, or else of its member or its format, such as "Ipv4Addr".
    form: str = ""

    @property
    def pointer(self) -> str:
        return pointer(*self.path)

    @property
    def missing(self) -> bool:
        return self.keyword == "required"

    @property
    def params(self) -> list[str]:
        """The body itself has no useful pointer, so the members that it lacks are named."""
        if self.missing and not self.path:
            return [pointer(name) for name in self.expected]
        return [self.pointer]


def refusal_for(violations: Sequence[Violation], at: str = "", *, more: str = "") -> Refusal:
    """`at` prefixes the pointers. `more` ends the text if the list may not be complete."""
    reasons = {at + found.pointer: found.reason for found in violations}
    named = [f"{quoted(where) if where else 'the body'}: {why}" for where, why in reasons.items()]
    if len(violations) >= MOST_VIOLATIONS:
        more = f" (and at least {len(named) - _NAMED_IN_DETAIL} more)"
    elif len(named) > _NAMED_IN_DETAIL:
        more = f" (and {len(named) - _NAMED_IN_DETAIL} more)"
    missing = all(found.missing for found in violations)
    return Refusal(
        Cause.MANDATORY_IE_MISSING if missing else Cause.INVALID_MSG_FORMAT,
        "; ".join(named[:_NAMED_IN_DETAIL]) + more,
        reasons={at + param: found.reason for found in violations for param in found.params},
    )


def shown(value: Any, path: Path = ()) -> str:
    """A client's value for use in a message: short, on one line, and never a credential."""
    if any(isinstance(name, str) and is_secret_name(name) for name in path):
        return MASK
    if isinstance(value, str):
        return quoted(value, _LONGEST_VALUE)
    if isinstance(value, dict | list) and value:
        return "the object" if isinstance(value, dict) else "the array"
    if type(value) is int and not -(2**63) <= value < 2**64:  # orjson cannot write it
        return "the integer"
    return orjson.dumps(value).decode()


def explain(error: jsonschema_rs.ValidationError, root: Any) -> Iterator[Violation]:
    """`root` is the value that was validated."""
    path, value = _locate(root, error)
    kinds, keyword = jsonschema_rs.ValidationErrorKind, error.kind.name
    match error.kind:
        case kinds.Required(name):
            other = respelt(name, value)
            reason = f"is required, and {quoted(other)} is not it" if other else "is required"
            yield Violation((*path, name), reason, keyword, (name,))
        case kinds.AnyOf(branches) | kinds.OneOfNotValid(branches):
            explained = [
                [one for each in errors for one in explain(each, root)] for errors in branches
            ]
            yield from _likeliest_branch(path, explained)
        case kinds.OneOfMultipleValid():
            yield Violation(path, "has members that exclude each other", "oneOf")
        # Whatever is not an object passes `required`, and so fails its negation.
        case kinds.Not({"required": list()}) if not isinstance(value, dict):
            reason = f'{shown(value, path)} is not of type "object"'
            yield Violation(path, reason, "type", ("object",))
        case kinds.Not({"required": list(names)}):
            reason = f"{' with '.join(map(str, names))} is not allowed here"
            yield from (Violation((*path, str(name)), reason, keyword) for name in names)
        # The library would quote the whole schema.
        case kinds.Not() if isinstance(value, dict):
            what = _EXCLUDED.get(_form_of(error), "a member")
            yield Violation(path, f"has {what} that is not allowed here", keyword)
        case kinds.AdditionalProperties(names):
            yield from (
                Violation((*path, name), "is not a known member", keyword) for name in names
            )
        case _:
            form, facts = _form_of(error), error.kind.as_dict()
            if keyword in _TEXT_KEYWORDS and form in _FORMS:
                reason = f"{shown(value, path)} is not {_FORMS[form]}{_remedy(form, value)}"
            else:
                reason = error.message.replace(MASK, shown(value, path), 1)
            expected: Any = facts.get("types") or facts.get("options") or ()
            yield Violation(path, reason, keyword, tuple(expected), form)


def _locate(root: Any, error: jsonschema_rs.ValidationError) -> tuple[Path, Any]:
    """The true path and the value there.

    The library turns a name of digits into a number and skips an empty name, so several places
    can fit its path.
    """
    places = list(_places(root, error.instance_path, ()))
    if len(places) > 1:
        places = [one for one in places if one[1] == error.instance] or places
    return places[0] if places else ((), root)


def _places(value: Any, tokens: Sequence[str | int], path: Path) -> Iterator[tuple[Path, Any]]:
    if not tokens:
        yield path, value
    elif isinstance(value, list):
        if isinstance(index := tokens[0], int) and index < len(value):
            yield from _places(value[index], tokens[1:], (*path, index))
    elif isinstance(value, dict):
        token = str(tokens[0])
        names = [token] if token in value else []
        if isinstance(tokens[0], int) and (not names or len(value) <= _LARGEST_SEARCHED):
            names = [one for one in value if one and one.lstrip("+0") == token.lstrip("0")]
        for name in names:
            yield from _places(value[name], tokens[1:], (*path, name))
    if isinstance(value, dict) and "" in value:
        yield from _places(value[""], tokens, (*path, ""))


def _form_of(error: jsonschema_rs.ValidationError) -> str:
    facts = error.kind.as_dict()
    pattern = str(facts.get("pattern", ""))
    if pattern.endswith(_FQDN_ENDING):
        return "Fqdn"
    if pattern in (UUID_PATTERN, BASE64_PATTERN):
        return "uuid" if pattern == UUID_PATTERN else "byte"
    steps = pairwise(error.schema_path)
    names = [name for keyword, name in steps if keyword in ("definitions", "properties")]
    # What our own documents add to an older release has a prefix that ends in a dot.
    name = plain_name(str(facts.get("format") or (names[-1] if names else ""))).rpartition(".")[2]
    return "Sd" if name == "sd" else name  # The official documents give it no type of its own.


def _remedy(form: str, value: str) -> str:
    if form == "Fqdn" and re.fullmatch(SINGLE_LABEL_PATTERN, value):
        return "; the setting allow_single_label_fqdn admits a name without a dot"
    return ""


def _likeliest_branch(path: Path, branches: list[list[Violation]]) -> list[Violation]:
    """The violations of the branch that the sender most likely meant."""

    def lacking(violations: list[Violation]) -> list[str]:
        """The members that this very object lacks. Of a choice, the first stands for all."""
        return [
            one.expected[0]
            for one in violations
            if one.missing and (one.path if len(one.expected) > 1 else one.path[:-1]) == path
        ]

    of_this_type = [
        each for each in branches if all(one.path != path or one.missing for one in each)
    ]
    if complete := [each for each in of_this_type if not lacking(each)]:
        return min(complete, key=len)
    is_array = any(
        (one.path, one.keyword, one.expected) == (path, "type", ("array",))
        for each in branches
        for one in each
    )
    if len(of_this_type) == 1 and is_array:
        # More often than not, it is one element of the array that was meant.
        reason = f"is neither an array nor an object with {lacking(of_this_type[0])[0]}"
        return [Violation(path, reason, "oneOf")]
    if len(of_this_type) < 2:
        return (of_this_type or branches)[0]
    choices = tuple(dict.fromkeys(lacking(each)[0] for each in of_this_type))
    if len(choices) == 1:
        return [Violation((*path, choices[0]), "is required", "required", choices)]
    return [Violation(path, f"{NEEDS_ONE_OF} {', '.join(choices)}", "required", choices)]
