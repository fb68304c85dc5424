"""What changes between two releases of an API, and whom each change breaks.

A change breaks a client or a server if one that was written for the old document can fail with a
peer that follows the new.
"""

from collections.abc import Callable, Container, Iterator
from dataclasses import dataclass, field
from typing import Literal

from sbilab.common.files import FileError
from sbilab.common.jsontext import Json
from sbilab.openapi.diff.schemas import Difference, Effect, SchemaDiff, presence
from sbilab.openapi.document import Document, is_api, load_official
from sbilab.openapi.loading.source import Source, title_of
from sbilab.openapi.loading.well_formed import well_formed
from sbilab.openapi.operations import Operation, Parameter

Party = Literal["client", "server"]
Key = tuple[str, str]
_Found = Iterator[tuple[Difference, Party]]

_OTHER: dict[Party, Party] = {"client": "server", "server": "client"}


@dataclass
class Change:
    kind: str
    where: str
    what: str
    breaks: set[Party] = field(default_factory=set)
    # Each as its API's title, its method and its path.
    operations: set[str] = field(default_factory=set)
    handled: set[str] = field(default_factory=set)


class Diff:
    """A change in a shared type is one change, with every operation that it touches."""

    def __init__(self, handled: Container[tuple[str, Key]]) -> None:
        self._handled = handled
        self._changes: dict[tuple[str, str, str], Change] = {}
        # The documents that could not be compared.
        self.faults: list[FileError] = []

    @property
    def changes(self) -> list[Change]:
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
        except FileError as fault:
            self.faults.append(fault)

    def add(self, title: str, old: Document, new: Document) -> None:
        schemas = SchemaDiff(old.described, new.described)
        roots = [_root(document.content) for document in (old, new)]
        moved = Difference("api", title, f"root {roots[0]} became {roots[1]}", Effect.REMOVES)
        for key, operation in (old.operations | new.operations).items():
            first, second = old.operations.get(key), new.operations.get(key)
            where = f"{title} {operation.label}"
            found = [*_operation(schemas, first, second, where, "client")]
            if first and roots[0] != roots[1]:
                found.append((moved, "client"))
            for difference, sender in found:
                self._record(difference, sender, title, operation)

    def _record(
        self, found: Difference, sender: Party, title: str, touched: Operation | None
    ) -> None:
        change = self._changes.get(found[:3])
        if change is None:
            change = self._changes[found[:3]] = Change(*found[:3])
        if found.effect:
            victims: dict[Effect, Party] = {
                Effect.NARROWS: sender,
                Effect.WIDENS: _OTHER[sender],
                Effect.REMOVES: "client",
            }
            change.breaks.update(victims[effect] for effect in found.effect)
        if touched and (name := f"{title} {touched.label}") not in change.operations:
            change.operations.add(name)
            if (title, touched.key) in self._handled:
                change.handled.add(name)


def pair_files(old: Source, new: Source) -> list[tuple[str | None, str | None]]:
    """The API documents of two sets: by name, or by title if one moved to another TS."""
    before, after = (list(filter(lambda file: _may_be_api(one, file), one)) for one in (old, new))
    moved = {title_of(file): file for file in after if file not in before}
    pairs = [(file, file if file in after else moved.pop(title_of(file), None)) for file in before]
    paired = {file for _, file in pairs}
    return [*pairs, *((None, file) for file in after if file not in paired)]


def _may_be_api(source: Source, file: str) -> bool:
    try:
        return is_api(source.load(file))
    except FileError:
        return True  # and comparing it reports the fault


def _root(content: Json) -> str:
    return str((content.get("servers") or [{}])[0].get("url", "")).split("}", 1)[-1] or "/"


def _operation(
    schemas: SchemaDiff, old: Operation | None, new: Operation | None, where: str, caller: Party
) -> _Found:
    """`caller` sends the request: the client, or for a callback the server."""
    kind = "operation" if caller == "client" else "callback"
    if old is None or new is None:
        what, effect = ("removed", Effect.REMOVES) if old else ("added", Effect.NONE)
        yield Difference(kind, where, f"{kind} {what}", effect), caller
        return
    yield from _parameters(schemas, old, new, where, caller)
    needs = (_needs_body(old), _needs_body(new))
    if found := presence(*needs):
        yield Difference("body", f"{where} body", *found), caller
    yield from _bodies(schemas, old.bodies, new.bodies, f"{where} body", caller)
    yield from _replies(schemas, old, new, where, _OTHER[caller])
    for name, first, second in _paired_callbacks(old, new):
        at = f"{where} callback {name}"
        if first and second and _target(first) != _target(second):
            what = f"{first.label} became {second.label}"
            yield Difference("callback", at, what, Effect.NARROWS | Effect.WIDENS), "server"
        yield from _operation(schemas, first, second, at, "server")


def _target(callback: Operation) -> Key:
    """The method, and what follows the client's URI. Drops often respell the expression."""
    method, path = callback.key
    return method, path.rpartition("}")[2]


def _paired_callbacks(
    old: Operation, new: Operation
) -> Iterator[tuple[str, Operation | None, Operation | None]]:
    """A name is not on the wire, so it can change; and one name can hold several requests."""
    before, after = list(old.callbacks()), list(new.callbacks())
    likenesses: tuple[Callable[[str, Operation], object], ...] = (
        lambda name, one: (name, one.label),
        lambda name, one: (name, _target(one)),
        lambda name, one: name,
        lambda name, one: one.path,
    )
    for likeness in likenesses:
        for first in before.copy():
            if second := next((one for one in after if likeness(*one) == likeness(*first)), None):
                before.remove(first)
                after.remove(second)
                yield second[0], first[1], second[1]
    yield from ((name, one, None) for name, one in before)
    yield from ((name, None, one) for name, one in after)


def _needs_body(operation: Operation) -> bool | None:
    body = operation.definition.get("requestBody")
    return None if body is None else bool(body.get("required"))


def _parameters(
    schemas: SchemaDiff, old: Operation, new: Operation, where: str, sender: Party
) -> _Found:
    before, after = _on_the_wire(old, new.variables), _on_the_wire(new, new.variables)
    for key in before | after:
        first, second, at = before.get(key), after.get(key), f"{where} {key[0]} {key[1]}"
        needs = (None if one is None else one.required for one in (first, second))
        if key[0] != "path" and (found := presence(*needs)):
            yield Difference("parameter", at, *found), sender
        if first and second:
            if first.is_json != second.is_json:
                what = f"is {'now' if second.is_json else 'no longer'} sent as JSON"
                yield Difference("parameter", at, what, Effect.NARROWS | Effect.WIDENS), sender
            yield from _schema(schemas, first.schema, second.schema, at, sender)


def _on_the_wire(operation: Operation, variables: list[str]) -> dict[Key, Parameter]:
    """Of a path variable only the position counts, and of a header's name not the case."""
    renamed = dict(zip(operation.variables, variables, strict=False))
    found = {}
    for one in operation.parameters:
        names = {"path": renamed.get(one.name, one.name), "header": one.name.lower()}
        found[one.location, names.get(one.location, one.name)] = one
    return found


def _replies(
    schemas: SchemaDiff, old: Operation, new: Operation, where: str, sender: Party
) -> _Found:
    before, after = old.replies, new.replies
    for status in before | after:
        at = f"{where} status {status}"
        if status in before and status in after:
            yield from _bodies(schemas, before[status], after[status], at, sender)
            if bool(before[status]) != bool(after[status]):
                what, effect = (
                    ("lost", Effect.WIDENS) if before[status] else ("has", Effect.NARROWS)
                )
                effect = effect if status.startswith("2") else Effect.NONE
                yield Difference("body", at, f"{what} a body", effect), sender
            yield from _headers(schemas, _declared(old, status), _declared(new, status), at, sender)
        else:
            # Everybody has to cope with any error or redirect (TS 29.500 clause 5.2.7.3).
            what, effect = (
                ("added", Effect.WIDENS) if status in after else ("removed", Effect.NARROWS)
            )
            yield (
                Difference("status", at, what, effect if status[0] == "2" else Effect.NONE),
                sender,
            )


def _declared(operation: Operation, status: str) -> Json:
    headers = operation.definition["responses"][status].get("headers") or {}
    return {name.lower(): header for name, header in headers.items()}


def _headers(schemas: SchemaDiff, old: Json, new: Json, where: str, sender: Party) -> _Found:
    for name in old | new:
        at = f"{where} header {name}"
        needs = (bool(each[name].get("required")) if name in each else None for each in (old, new))
        if found := presence(*needs):
            yield Difference("header", at, *found), sender
        if "schema" in old.get(name, ()) and "schema" in new.get(name, ()):
            yield from _schema(schemas, old[name]["schema"], new[name]["schema"], at, sender)


def _bodies(
    schemas: SchemaDiff, old: dict[str, Json], new: dict[str, Json], where: str, sender: Party
) -> _Found:
    if not (old and new):
        return
    for kind in old | new:
        if kind in old and kind in new:
            yield from _schema(schemas, old[kind], new[kind], where, sender)
        elif kind in old:
            yield Difference("media type", where, f"{kind} removed", Effect.NARROWS), sender
        else:
            effect = Effect.NONE if old.keys() & new.keys() else Effect.WIDENS
            yield Difference("media type", where, f"{kind} added", effect), sender
    if len(old) == len(new) == 1 and old.keys() != new.keys():
        [first], [second] = old.values(), new.values()
        yield from _schema(schemas, first, second, where, sender)


def _schema(schemas: SchemaDiff, old: Json, new: Json, where: str, sender: Party) -> _Found:
    for found in schemas.compare(old, new, where, "request" if sender == "client" else "reply"):
        yield found, sender
