"""Builds a value that fits a schema from what was sent and what is known, and makes up the rest."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import orjson

from sbilab.common.jsontext import Json, clone
from sbilab.openapi.document import Document
from sbilab.openapi.loading.bundle import SCHEMAS, plain_name
from sbilab.openapi.schemas.multipart import references
from sbilab.openapi.schemas.samples import OptionalMember, Sampler
from sbilab.openapi.schemas.validation import Direction, compiling
from sbilab.openapi.schemas.variants import Variant, Variants
from sbilab.server.mocks import map_keys
from sbilab.server.mocks.known import Known, folded

# The schemas call these optional, but an AMF, an SMF or an AUSF cannot go on without them.
_NEEDED_IN_PRACTICE = frozenset(
    (
        *("subscribedUeAmbr", "nssai", "subscribedSnssaiInfos", "dnnConfigurations"),
        *("sessionAmbr", "5gQosProfile", "sessRules", "authSessAmbr", "authDefQos", "5qi", "arp"),
        *("defaultSessionType", "authenticationVector", "kseaf", "href"),
    )
)
# How many optional members data gets if it has no mandatory one.
_FEW = 3

_IsValid = Callable[[], bool]


class Typed(NamedTuple):
    """A value, and the schema that it came under."""

    schema: Json
    value: Any


class Values:
    """Makes the values of one document that go in one direction."""

    def __init__(self, document: Document, direction: Direction) -> None:
        self._document = document
        self._direction = direction
        self._variants = Variants(document.named)
        self._samplers: dict[bytes, Sampler] = {}

    def sampler(self, schema: Json) -> Sampler:
        if (key := orjson.dumps(schema)) not in self._samplers:
            with compiling("this operation cannot be mocked"):
                self._samplers[key] = Sampler(self._document, schema, self._direction)
        return self._samplers[key]

    def fits(self, schema: Json, value: Any) -> bool:
        return not self.sampler(schema).validator.violations(value, thorough=False)

    def variant(self, schemas: Sequence[Json], value: Any = None) -> Variant:
        """The alternative that describes the value best, or the first."""

        def score(variant: Variant) -> tuple[bool, int]:
            if isinstance(value, dict):
                is_object = variant.type in ("object", None)
                return is_object, sum(name in value for name in variant.members)
            return isinstance(value, list) and variant.type == "array", 0

        return max(self._variants.of(schemas), key=score)

    def is_a(self, schemas: Sequence[Json], other: Json) -> bool:
        """Whether the schemas are the other one, extend it, or have it as an alternative."""
        return _type_name(other) in self._type_names(schemas)

    def whole(self, schema: Json, sources: Sequence[Typed]) -> Typed | None:
        """The first source that is of this schema, or else such a member of a source."""
        found = (one for one in (*sources, *self._inner(sources)) if one.value is not None)
        return next((one for one in found if not schema or self.is_a([schema], one.schema)), None)

    def make(
        self, schema: Json, seed: str, sources: Sequence[Typed], known: Known, *, data: bool = False
    ) -> Any:
        """Raises NoSample if there is no such value. `data` is read for its own sake: never {}."""
        source = self.whole(schema, sources)
        if source and (value := self.completed(schema, source.value, seed, known)) is not None:
            return value
        variant = self.variant([schema])
        if (items := variant.all("items")) and self.whole(items[0], sources):
            value = [self.make(items[0], seed, sources, known)]
            if self.fits(schema, value):
                return value
        value = self._made_up(schema, seed, known)
        if data and value in ({}, [{}]):
            value = self._made_up(schema, seed, known, data=True)
        return self._with_echo(schema, value, sources, known) if isinstance(value, dict) else value

    def completed(self, schema: Json, sent: Any, seed: str, known: Known) -> Any:
        """What was sent, with what only a server adds and without secrets. None if invalid."""
        value = clone(sent)
        if self._direction == "reply":
            value = self._document.shapes.of(schema).without_write_only(value)
        if not self.fits(schema, value):
            self._add_required(value, [schema], seed, known)
            if not self.fits(schema, value):
                return None
        if isinstance(value, dict):
            for name in self.variant([schema], value).members:
                if folded(name) in known.own and (name == "self" or name not in value):
                    _try(value, name, known.own[folded(name)], lambda: self.fits(schema, value))
        return value

    def _add_required(self, node: Any, schemas: Sequence[Json], seed: str, known: Known) -> None:
        variant = self.variant(schemas, node)
        for key, inner in _children(node, variant):
            if isinstance(node[key], dict | list):
                self._add_required(node[key], inner, seed, known)
        for name in variant.required if isinstance(node, dict) else ():
            inner = variant.members.get(name, [])
            if name not in node and not any(self.variant(inner).all("writeOnly")):
                node[name] = self._made_up({"allOf": [{}, *inner]}, seed, known, name=name)

    def _made_up(
        self, schema: Json, seed: str, known: Known, *, data: bool = False, name: str = ""
    ) -> Any:
        # The objects that have got a report. One is enough for each.
        reporting: set[int] = set()

        def is_wanted(member: OptionalMember) -> bool:
            if member.name in _NEEDED_IN_PRACTICE or folded(member.name) in known.wanted:
                return True
            lacks_report = known.events and id(member.parent) not in reporting
            if lacks_report and self._reports(member, known.events):
                reporting.add(id(member.parent))
                return True
            room = _FEW if member.depth == 1 else 1
            return data and len(member.parent) < room and self._says_something(member)

        holder = {name: self.sampler(schema).sample(seed, is_wanted=is_wanted, plain=True)}
        self._use_known(
            holder, name, [schema], seed, known, lambda: self.fits(schema, holder[name])
        )
        return holder[name]

    def _reports(self, member: OptionalMember, events: set[str]) -> bool:
        """Whether the member is such an event, or a report or a list of reports at the top."""
        variant = self.variant(member.schemas)
        report = self.variant(variant.all("items") or member.schemas)
        inner = report.members.values() if member.depth == 1 else ()
        return any(self._type_names(one) & events for one in (member.schemas, *inner))

    def _says_something(self, member: OptionalMember) -> bool:
        """A flag or a feature that is set at random would change what the client does."""
        names = self._type_names(member.schemas)
        is_flag = self.variant(member.schemas).type == "boolean"
        return not (is_flag or names & {"SupportedFeatures", "RefToBinaryData"})

    def _use_known(
        self,
        parent: Any,
        key: str | int,
        schemas: Sequence[Json],
        seed: str,
        known: Known,
        is_valid: _IsValid,
    ) -> None:
        """Replaces made-up values by known ones, at `parent[key]` and below."""
        node = parent[key]
        variant = self.variant(schemas, node)
        names = [plain_name(name).removesuffix("Rm") for name in variant.names]
        candidates = [known.by_type[name] for name in names if name in known.by_type]
        if isinstance(key, str) and folded(key) in known.by_name:
            candidates.insert(0, known.by_name[folded(key)])
        usable = (one for one in candidates if not any(references(one)))
        if any(_try(parent, key, one, is_valid) for one in usable):
            return
        for inner_key, inner in _children(node, variant):
            self._use_known(node, inner_key, inner, seed, known, is_valid)
        if isinstance(node, dict) and variant.values and not variant.members and len(node) == 1:
            self._rename_entry(str(key), node, variant, seed, known, is_valid)

    def _rename_entry(
        self, name: str, node: Json, variant: Variant, seed: str, known: Known, is_valid: _IsValid
    ) -> None:
        [(old_key, entry)] = node.items()
        entry_id, described = None, self.variant(variant.values, entry)
        if isinstance(entry, dict) and (member := map_keys.id_member(variant, described)):
            if member not in entry:
                schema = {"allOf": described.members.get(member, [{}])}
                _try(entry, member, self._made_up(schema, seed, known, name=member), is_valid)
            entry_id = entry.get(member)
        node[map_keys.key_for(name, variant, entry_id, known, seed) or old_key] = node.pop(old_key)

    def _with_echo(self, schema: Json, made: Json, sources: Sequence[Typed], known: Known) -> Json:
        variant = self.variant([schema], made)
        echo = dict(self._echoed(variant, sources, known))
        if self._direction == "reply":
            echo = self._document.shapes.of(schema).without_write_only(echo)
        # Under "exactly one of", the member that was sent has to displace the made-up one.
        required = {name: made[name] for name in variant.required if name in made}
        for base in (made, required):
            if self.fits(schema, value := base | echo):
                return clone(value)
        for name, item in echo.items():
            _try(made, name, item, lambda: self.fits(schema, made))
        return made

    def _echoed(
        self, variant: Variant, sources: Sequence[Typed], known: Known
    ) -> Iterator[tuple[str, Any]]:
        objects = [one for one in sources if isinstance(one.value, dict)]
        for name, schemas in variant.members.items():
            # A binary part of the request is no answer to it.
            alike = [
                one.value[name]
                for one in objects
                if one.value.get(name) is not None and not any(references(one.value[name]))
            ]
            wrapped = [one.value for one in objects if self.is_a(schemas, one.schema)]
            own, offered = (
                [table[folded(name)]] if folded(name) in table else []
                for table in (known.own, known.offered)
            )
            if candidates := (*own, *wrapped, *alike, *offered):
                yield name, candidates[0]

    def _inner(self, sources: Sequence[Typed]) -> Iterator[Typed]:
        for schema, value in sources:
            if isinstance(value, dict):
                for name, schemas in self.variant([schema], value).members.items():
                    if isinstance(value.get(name), dict):
                        yield Typed(schemas[0], value[name])

    def _type_names(self, schemas: Sequence[Json]) -> set[str]:
        followed = (name for variant in self._variants.of(schemas) for name in variant.names)
        return {*map(plain_name, followed), *map(_type_name, schemas)}


def _type_name(schema: Json) -> str:
    """A schema without a name is known by its text."""
    if "$ref" in schema:
        return plain_name(schema["$ref"].removeprefix(SCHEMAS))
    if len(schema.get("allOf", ())) == 1 and "properties" not in schema:
        return _type_name(schema["allOf"][0])
    return orjson.dumps(schema).decode()


def _children(node: Any, variant: Variant) -> list[tuple[Any, Sequence[Json]]]:
    if isinstance(node, list):
        return [(index, variant.all("items")) for index in range(len(node))]
    if isinstance(node, dict):
        return [(name, variant.members.get(name, variant.values)) for name in node]
    return []


def _try(parent: Any, key: str | int, value: Any, is_valid: _IsValid) -> bool:
    """Sets a member, and undoes that if the whole is then invalid."""
    was_absent = isinstance(parent, dict) and key not in parent
    old = None if was_absent else parent[key]
    parent[key] = clone(value)
    if is_valid():
        return True
    if was_absent:
        del parent[key]
    else:
        parent[key] = old
    return False
