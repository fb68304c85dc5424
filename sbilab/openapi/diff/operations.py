"""What changes between two releases of an API, and whom each change breaks.

A change breaks a client or a server if one that was written for the old document can fail with a
peer that follows the new.
"""

from collections.abc import Callable, Container, Iterator
from dataclasses import dataclass, field
from typing import Literal

from sbilab.common.files import FileError
from sbilab.common.jsontext import Json
from sbilab.openapi.diff.schemas import Difference, Effect, SchemaDiff, presence_change
from sbilab.openapi.document import Document, is_api, load_official
from sbilab.openapi.loading.source import Source, title_of
from sbilab.openapi.loading.well_formed import well_formed
from sbilab.openapi.operations import Operation, Parameter

Party = Literal["client", "server"]
Key = tuple[str, str]
_Differences = Iterator[tuple[Difference, Party]]

_OTHER: dict[Party, Party] = {"client": "server", "server": "client"}


@dataclass
class ApiChange:
    """One line of the report: a difference, whom it breaks, and the operations that it affects."""

    kind: str
    where: str
    what: str
    breaks: set[Party] = field(default_factory=set)
    # Each operation is written as its API's title, its method and its path.
    operations: set[str] = field(default_factory=set)
    # Those of the operations that sbilab has a handler for.
    handled: set[str] = field(default_factory=set)


class Diff:
    """Collects the changes. A change in a shared type is listed once, with all its operations."""

    def __init__(self, handled: Container[tuple[str, Key]]) -> None:
        self._handled = handled
        self._changes: dict[tuple[str, str, str], ApiChange] = {}
        # The errors of the documents that could not be compared.
        self.errors: list[FileError] = []

    @property
    def changes(self) -> list[ApiChange]:
        return sorted(self._changes.values(), key=lambda one: (one.where.lower(), one.what))

    def add_files(self, old: Source, before: str | None, new: Source, after: str | None) -> None:
        title = title_of(after or before or "")
        try:
            if before and after:
                first, second = load_official(old, before), load_official(new, after)
                with well_formed(
                    (old.location / before, first.content), (new.location / after, second.content)
                ):
                    self.add(title, first, second)
            elif before:
                gone = Difference("api", title, "API removed", Effect.REMOVES)
                self._record(gone, "client", title, None)
                for operation in load_official(old, before).operations.values():
                    self._record(gone, "client", title, operation)
            else:
                self._record(
                    Difference("api", title, "API added", Effect.NONE), "client", title, None
                )
        except FileError as error:
            self.errors.append(error)

    def add(self, title: str, old: Document, new: Document) -> None:
        schemas = SchemaDiff(old.described, new.described)
        roots = [_root(document.content) for document in (old, new)]
        moved = Difference("api", title, f"root {roots[0]} became {roots[1]}", Effect.REMOVES)
        for key, operation in (old.operations | new.operations).items():
            first, second = old.operations.get(key), new.operations.get(key)
            where = f"{title} {operation.label}"
            found = [*_compare_operations(schemas, first, second, where, "client")]
            if first and roots[0] != roots[1]:
                found.append((moved, "client"))
            for difference, sender in found:
                self._record(difference, sender, title, operation)

    def _record(
        self, found: Difference, sender: Party, title: str, operation: Operation | None
    ) -> None:
        change = self._changes.get(found[:3])
        if change is None:
            change = self._changes[found[:3]] = ApiChange(*found[:3])
        if found.effect:
            broken_party: dict[Effect, Party] = {
                Effect.NARROWS: sender,
                Effect.WIDENS: _OTHER[sender],
                Effect.REMOVES: "client",
            }
            change.breaks.update(broken_party[effect] for effect in found.effect)
        if operation and (name := f"{title} {operation.label}") not in change.operations:
            change.operations.add(name)
            if (title, operation.key) in self._handled:
                change.handled.add(name)


def pair_files(old: Source, new: Source) -> list[tuple[str | None, str | None]]:
    """Pairs the API documents of two sets by file name, or by title if one moved to another TS."""
    before, after = (list(filter(lambda file: _may_be_api(one, file), one)) for one in (old, new))
    moved = {title_of(file): file for file in after if file not in before}
    pairs = [(file, file if file in after else moved.pop(title_of(file), None)) for file in before]
    paired = {file for _, file in pairs}
    return [*pairs, *((None, file) for file in after if file not in paired)]


def _may_be_api(source: Source, file: str) -> bool:
    try:
        return is_api(source.load(file))
    except FileError:
        return True  # the comparison will report the error


def _root(content: Json) -> str:
    return str((content.get("servers") or [{}])[0].get("url", "")).split("}", 1)[-1] or "/"


def _compare_operations(
    schemas: SchemaDiff, old: Operation | None, new: Operation | None, where: str, caller: Party
) -> _Differences:
    """`caller` sends the request: the client, or for a callback the server."""
    kind = "operation" if caller == "client" else "callback"
    if old is None or new is None:
        what, effect = ("removed", Effect.REMOVES) if old else ("added", Effect.NONE)
        yield Difference(kind, where, f"{kind} {what}", effect), caller
        return
    yield from _compare_parameters(schemas, old, new, where, caller)
    required = (_body_required(old), _body_required(new))
    if found := presence_change(*required):
        yield Difference("body", f"{where} body", *found), caller
    yield from _compare_bodies(schemas, old.bodies, new.bodies, f"{where} body", caller)
    yield from _compare_replies(schemas, old, new, where, _OTHER[caller])
    for name, first, second in _paired_callbacks(old, new):
        at = f"{where} callback {name}"
        if first and second and _target(first) != _target(second):
            what = f"{first.label} became {second.label}"
            yield Difference("callback", at, what, Effect.NARROWS | Effect.WIDENS), "server"
        yield from _compare_operations(schemas, first, second, at, "server")


def _target(callback: Operation) -> Key:
    """The method, and the path after the callback URI. Releases often respell the URI's part."""
    method, path = callback.key
    return method, path.rpartition("}")[2]


def _paired_callbacks(
    old: Operation, new: Operation
) -> Iterator[tuple[str, Operation | None, Operation | None]]:
    """Pairs old and new callbacks, trying the most exact match first.

    The name alone is not enough. It is not sent, so a release may change it, and one name can have
    several requests.
    """
    before, after = list(old.callbacks()), list(new.callbacks())
    match_keys: tuple[Callable[[str, Operation], object], ...] = (
        lambda name, one: (name, one.label),
        lambda name, one: (name, _target(one)),
        lambda name, one: name,
        lambda name, one: one.path,
    )
    for match_key in match_keys:
        for first in before.copy():
            if second := next((one for one in after if match_key(*one) == match_key(*first)), None):
                before.remove(first)
                after.remove(second)
                yield second[0], first[1], second[1]
    yield from ((name, one, None) for name, one in before)
    yield from ((name, None, one) for name, one in after)


def _body_required(operation: Operation) -> bool | None:
    """True if the body is required, False if it is optional, and None if there is none."""
    body = operation.definition.get("requestBody")
    return None if body is None else bool(body.get("required"))


def _compare_parameters(
    schemas: SchemaDiff, old: Operation, new: Operation, where: str, sender: Party
) -> _Differences:
    before, after = _parameters_by_key(old, new.variables), _parameters_by_key(new, new.variables)
    for key in before | after:
        first, second, at = before.get(key), after.get(key), f"{where} {key[0]} {key[1]}"
        required = (None if one is None else one.required for one in (first, second))
        if key[0] != "path" and (found := presence_change(*required)):
            yield Difference("parameter", at, *found), sender
        if first and second:
            if first.is_json != second.is_json:
                what = f"is {'now' if second.is_json else 'no longer'} sent as JSON"
                yield Difference("parameter", at, what, Effect.NARROWS | Effect.WIDENS), sender
            yield from _compare_schemas(schemas, first.schema, second.schema, at, sender)


def _parameters_by_key(operation: Operation, variables: list[str]) -> dict[Key, Parameter]:
    """Keys the parameters so that path variables match by position, and headers in any case."""
    renamed = dict(zip(operation.variables, variables, strict=False))
    found = {}
    for one in operation.parameters:
        names = {"path": renamed.get(one.name, one.name), "header": one.name.lower()}
        found[one.location, names.get(one.location, one.name)] = one
    return found


def _compare_replies(
    schemas: SchemaDiff, old: Operation, new: Operation, where: str, sender: Party
) -> _Differences:
    before, after = old.replies, new.replies
    for status in before | after:
        at = f"{where} status {status}"
        if status in before and status in after:
            yield from _compare_bodies(schemas, before[status], after[status], at, sender)
            if bool(before[status]) != bool(after[status]):
                what, effect = (
                    ("lost", Effect.WIDENS) if before[status] else ("has", Effect.NARROWS)
                )
                effect = effect if status.startswith("2") else Effect.NONE
                yield Difference("body", at, f"{what} a body", effect), sender
            yield from _compare_headers(
                schemas, _reply_headers(old, status), _reply_headers(new, status), at, sender
            )
        else:
            # Everybody has to cope with any error or redirect (TS 29.500 clause 5.2.7.3).
            what, effect = (
                ("added", Effect.WIDENS) if status in after else ("removed", Effect.NARROWS)
            )
            yield (
                Difference("status", at, what, effect if status[0] == "2" else Effect.NONE),
                sender,
            )


def _reply_headers(operation: Operation, status: str) -> Json:
    headers = operation.definition["responses"][status].get("headers") or {}
    return {name.lower(): header for name, header in headers.items()}


def _compare_headers(
    schemas: SchemaDiff, old: Json, new: Json, where: str, sender: Party
) -> _Differences:
    for name in old | new:
        at = f"{where} header {name}"
        required = (
            bool(each[name].get("required")) if name in each else None for each in (old, new)
        )
        if found := presence_change(*required):
            yield Difference("header", at, *found), sender
        if "schema" in old.get(name, ()) and "schema" in new.get(name, ()):
            yield from _compare_schemas(
                schemas, old[name]["schema"], new[name]["schema"], at, sender
            )


def _compare_bodies(
    schemas: SchemaDiff, old: dict[str, Json], new: dict[str, Json], where: str, sender: Party
) -> _Differences:
    if not (old and new):
        return
    for kind in old | new:
        if kind in old and kind in new:
            yield from _compare_schemas(schemas, old[kind], new[kind], where, sender)
        elif kind in old:
            yield Difference("media type", where, f"{kind} removed", Effect.NARROWS), sender
        else:
            effect = Effect.NONE if old.keys() & new.keys() else Effect.WIDENS
            yield Difference("media type", where, f"{kind} added", effect), sender
    if len(old) == len(new) == 1 and old.keys() != new.keys():
        [first], [second] = old.values(), new.values()
        yield from _compare_schemas(schemas, first, second, where, sender)


def _compare_schemas(
    schemas: SchemaDiff, old: Json, new: Json, where: str, sender: Party
) -> _Differences:
    for found in schemas.compare(old, new, where, "request" if sender == "client" else "reply"):
        yield found, sender
