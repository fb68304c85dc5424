"""Makes up values that fit a schema. The same seed gives the same value."""

import base64
import math
import re
import uuid
from collections import deque
from collections.abc import Callable, Sequence
from random import Random
from typing import Any, NamedTuple, TypeVar

from rstr.xeger import Xeger

from sbilab.common.jsontext import Json
from sbilab.openapi.document import Document
from sbilab.openapi.loading.bundle import plain_name
from sbilab.openapi.schemas.validation import Direction
from sbilab.openapi.schemas.variants import Variant, Variants, clauses_of, is_met

T = TypeVar("T")

_ATTEMPTS = 60
_DEEPEST = 24
_LONGEST = 4096
# A name under .invalid never resolves (RFC 6761), so a client that follows it reaches nobody.
_HOST = "mock.invalid"
MADE_UP_URI = f"http://{_HOST}/"
_BY_SCHEMA_NAME = (
    (re.compile("(Uri|Url|Link)(Rm)?$", re.IGNORECASE), MADE_UP_URI),
    (re.compile("Fqdn(Rm)?$"), _HOST),
    (re.compile("^SupportedFeatures$"), "0"),
    (re.compile("^Ipv4Addr(Rm)?$"), "192.0.2.1"),
    (re.compile("^Ipv6Addr(Rm)?$"), "2001:db8::1"),
    (re.compile("^Ipv6Prefix(Rm)?$"), "2001:db8::/64"),
)
# Many addresses are declared as plain strings, and only the member's name says what they are.
_BY_MEMBER_NAME = tuple(
    (re.compile(rule, re.IGNORECASE), text)
    for rule, text in (
        ("(ur[il]|link|href|^self|apiRoot|notificationDestination)s?$", MADE_UP_URI),
        ("(fqdn|domainName|hostName)s?$", _HOST),
        ("ipv6Prefix(es)?$", "2001:db8::/64"),
        ("ipv6(Addr(ess)?)?(e?s)?$", "2001:db8::1"),
        ("(ipv4(Addr(ess)?)?|ipAddr(ess)?)(e?s)?$", "192.0.2.1"),
        ("^path$", "/mock"),
        ("macAddr(ess)?(e?s)?$", "02-00-00-00-00-00"),
    )
)
_BY_FORMAT: dict[str, Callable[[Random], str]] = {
    # Far enough ahead that nothing has expired.
    "date-time": lambda random: f"2050-01-{random.randint(1, 28):02}T12:00:00Z",
    "date": lambda random: f"2050-01-{random.randint(1, 28):02}",
    "uuid": lambda random: str(uuid.UUID(int=random.getrandbits(128), version=4)),
    "byte": lambda random: base64.b64encode(random.randbytes(6)).decode(),
    "uri": lambda _: MADE_UP_URI,
}


class NoSample(Exception):
    """No valid value was found. The message says what was wrong with the last attempt."""


class OptionalMember(NamedTuple):
    """An optional member that a value does not have yet."""

    parent: Json
    name: str
    schemas: list[Json]
    depth: int


class Sampler:
    def __init__(self, document: Document, schema: Json, direction: Direction) -> None:
        self.validator = document.validator(schema, direction)
        self._variants = Variants(document.named)
        self._schema = schema
        self._excluded_by = "readOnly" if direction == "request" else "writeOnly"

    def sample(
        self,
        seed: str,
        *,
        optional: int = 40,
        is_wanted: Callable[[OptionalMember], bool] = lambda _: True,
        plain: bool = False,
    ) -> Any:
        """Makes a minimal valid value, then tries to add up to `optional` wanted members.

        A `plain` value has the first of each choice if it can. That is mostly the ordinary case.
        """
        generator, last_error = _Generator(self._variants, Random(seed), self._excluded_by), ""
        for attempt in range(_ATTEMPTS):
            generator.optional_members.clear()
            generator.takes_first = plain and attempt == 0
            try:
                value = generator.make([self._schema], 0)
            except NoSample as error:
                last_error = str(error)
                continue
            if not (violations := self.validator.violations(value, thorough=False)):
                self._add_optional_members(value, generator, optional, is_wanted)
                return value
            last_error = f"{violations[0].pointer} {violations[0].reason}".strip()
        raise NoSample(last_error)

    def _add_optional_members(
        self,
        value: Any,
        generator: "_Generator",
        optional: int,
        is_wanted: Callable[[OptionalMember], bool],
    ) -> None:
        while optional and generator.optional_members:
            member = generator.optional_members.popleft()
            if not is_wanted(member):
                continue
            optional -= 1
            known = len(generator.optional_members)
            try:
                member.parent[member.name] = generator.make(
                    member.schemas, member.depth, member.name
                )
                if self.validator.is_valid(value):
                    continue
                del member.parent[member.name]
            except NoSample:
                pass
            while len(generator.optional_members) > known:
                generator.optional_members.pop()


class _Generator:
    def __init__(self, variants: Variants, random: Random, excluded_by: str) -> None:
        self._variants = variants
        self._random = random
        self._excluded_by = excluded_by
        self.optional_members: deque[OptionalMember] = deque()
        self.takes_first = False

    def make(self, schemas: Sequence[Json], depth: int, name: str = "") -> Any:
        if depth > _DEEPEST:
            raise NoSample("the schema requires itself without end")
        variants = self._variants.of(schemas)
        if self.takes_first and len(variants) > 1:
            variants = [*filter(self._is_named_by_its_tag, variants), *variants]
        variant = self._choose(variants)
        if variant.enum:
            return self._choose([one for one in variant.enum if one is not None] or [None])
        match variant.type:
            case "array":
                count = min(max([1, *variant.all("minItems")]), _LONGEST, *variant.all("maxItems"))
                return [self.make(variant.all("items"), depth + 1, name) for _ in range(count)]
            case "integer" | "number":
                return self._number(variant)
            case "boolean":
                return self._random.random() < 0.5
            case "string":
                return self._string(variant, name)
            case None if not (variant.required or variant.conditions or variant.values):
                return self._string(variant, name)
        return self._object(variant, depth + 1)

    def _is_named_by_its_tag(self, variant: Variant) -> bool:
        """Clients tell branches apart by a member: an Av5GHeAka has the avType 5G_HE_AKA."""
        name = plain_name(variant.names[-1] if variant.names else "").lower()
        members = (self._variants.of(variant.members.get(one, ()))[0] for one in variant.required)
        tags = (str(one.enum[0]).replace("_", "").lower() for one in members if one.enum)
        return any(map(name.endswith, tags))

    def _choose(self, choices: Sequence[T]) -> T:
        return choices[0] if self.takes_first else self._random.choice(choices)

    def _object(self, variant: Variant, depth: int) -> Json:
        members = variant.members
        needed = [name for name in variant.required if self._may_be_sent(members.get(name, ()))]
        needed += self._members_for_conditions(variant, needed)
        needed += [name for name in members if name not in needed][
            : max(0, *(minimum - len(needed) for minimum in [0, *variant.all("minProperties")]))
        ]
        value = {name: self.make(members.get(name, ()), depth, name) for name in needed}
        if not members:
            for key in range(min(max([bool(variant.values), *variant.all("minProperties")]), 99)):
                value[str(key + 1)] = self.make(variant.values, depth)
        self.optional_members.extend(
            OptionalMember(value, name, schemas, depth)
            for name, schemas in members.items()
            if name not in value and self._may_be_sent(schemas)
        )
        return value

    def _may_be_sent(self, schemas: Sequence[Json]) -> bool:
        """False for a readOnly member in a request, and for a writeOnly member in a reply."""
        return not any(self._variants.of(schemas)[0].all(self._excluded_by))

    def _members_for_conditions(self, variant: Variant, present: list[str]) -> list[str]:
        """The members to add so that conditions such as "exactly one of" are met."""
        rule = {"allOf": list(variant.conditions)}
        lists = [clause["required"] for clause in clauses_of(rule) if clause.get("required")]
        members = variant.members
        lists = [each for each in lists if all(self._may_be_sent(members.get(n, ())) for n in each)]
        for attempt in range(_ATTEMPTS if lists else 0):
            chosen = self._random.sample(lists, min(len(lists), (attempt + 7) // 8))
            names = [*dict.fromkeys(n for each in chosen for n in each if n not in present)]
            if is_met(rule, frozenset((*present, *names))):
                return names
        return []

    def _number(self, variant: Variant) -> float:
        highest = min(variant.all("maximum"), default=math.inf)
        low = max(variant.all("minimum"), default=min(1, highest - 1))
        high = min(highest, max(low, 0) + 100)
        first = math.floor(low) + 1 if any(variant.all("exclusiveMinimum")) else math.ceil(low)
        last = math.ceil(high) - 1 if any(variant.all("exclusiveMaximum")) else math.floor(high)
        if first > last:
            return float(low + high) / 2
        step: float = next(iter(variant.all("multipleOf")), 1)
        return self._random.randint(first, last) // step * step

    def _string(self, variant: Variant, name: str) -> str:
        patterns = variant.all("pattern")
        least, most = (
            max([0, *variant.all("minLength")]),
            min([_LONGEST, *variant.all("maxLength")]),
        )

        def fits(text: str) -> bool:
            return least <= len(text) <= most and all(re.search(one, text) for one in patterns)

        candidates = [
            _BY_FORMAT[one](self._random) for one in variant.all("format") if one in _BY_FORMAT
        ]
        names = [plain_name(one) for one in variant.names]
        candidates += [text for rule, text in _BY_SCHEMA_NAME if any(map(rule.search, names))]
        if not patterns:
            candidates += [text for rule, text in _BY_MEMBER_NAME if rule.search(name)]
            candidates.append(
                f"mock{self._random.randrange(1000)}".ljust(min(least, most), "x")[:most]
            )
        try:
            for text in filter(fits, candidates):
                return text
            for _ in range(_ATTEMPTS if patterns else 0):
                text = matching(
                    self._random.choice(patterns), _ReadableRandom(self._random.getrandbits(64))
                )
                if text and fits(text):
                    return text
        except (re.error, KeyError, IndexError):
            pass  # ECMA-262 has syntax that Python lacks
        raise NoSample(f"found no text of {least} to {most} characters that matches {patterns}")


def matching(pattern: str, random: Random) -> str:
    """A random text that matches the pattern."""
    return Xeger(random, star_plus_limit=8).xeger(pattern)


class _ReadableRandom(Random):
    """Makes Xeger prefer letters, digits and a pattern's first branch: imsi-… and not `.+`."""

    def choice(self, seq: Any) -> Any:
        if not isinstance(seq[0], str):
            return seq[0] if self.random() < 0.9 else super().choice(seq)
        # Sorted, because Xeger takes some characters from a set, whose order varies by process.
        characters = sorted(seq)
        return super().choice([one for one in characters if one.isalnum()] or characters)

    def randint(self, a: int, b: int) -> int:
        return super().randint(a, max(a, min(b, a + 12)))
