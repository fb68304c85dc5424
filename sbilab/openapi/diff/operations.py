"""What differs between two releases of one API's operations."""

from collections.abc import Callable, Iterator
from typing import Literal

from sbilab.common.jsontext import Json
from sbilab.openapi.codegen.names import operation_name
from sbilab.openapi.diff.schemas import (
    Difference,
    Effect,
    SchemaDiff,
    deprecation,
    presence_change,
)
from sbilab.openapi.document import Document
from sbilab.openapi.loading.dangling import MISSING
from sbilab.openapi.operations import Operation, Parameter

Party = Literal["client", "server"]
Key = tuple[str, str]
# Each difference comes with the party that sends the message in which it lies.
_Differences = Iterator[tuple[Difference, Party]]

OTHER: dict[Party, Party] = {"client": "server", "server": "client"}


def compare_documents(
    title: str, old: Document, new: Document, keys: set[Key]
) -> Iterator[tuple[Difference, Party, list[Operation]]]:
    """The differences in the operations with these keys, each with the operations it is in."""
    schemas = SchemaDiff(old, new)
    roots = [_root(document.content) for document in (old, new)]
    moved = Difference("api", title, f"root {roots[0]} became {roots[1]}", Effect.REMOVES)
    for first, second in _paired_operations(old, new):
        both = list({one.key: one for one in (first, second) if one}.values())
        if keys.isdisjoint(one.key for one in both):
            continue
        where = f"{title} {both[-1].label}"
        found = [*_compare_operations(schemas, first, second, where, "client")]
        if first and second:
            found += [(one, "client") for one in _compare_identities(first, second, where)]
        if first and roots[0] != roots[1]:
            found.append((moved, "client"))
        yield from ((difference, sender, both) for difference, sender in found)


def _paired_operations(
    old: Document, new: Document
) -> Iterator[tuple[Operation | None, Operation | None]]:
    """Pairs by method and path, and what is left over by its operationId."""
    added = [one for key, one in new.operations.items() if key not in old.operations]
    for key, first in old.operations.items():
        same = (one for one in added if _id(one) == _id(first))
        second = new.operations.get(key) or next(same, None)
        added = [one for one in added if one is not second]
        if second or not _may_hide(new, first):
            yield first, second
    yield from ((None, one) for one in added if not _may_hide(old, one))


def _may_hide(document: Document, operation: Operation) -> bool:
    """Whether the operation's path has a dangling reference there, so that nothing is known."""
    return MISSING in document.content["paths"].get(operation.path, ())


def _id(operation: Operation) -> str:
    return str(operation.definition["operationId"])


def _compare_identities(old: Operation, new: Operation, where: str) -> Iterator[Difference]:
    if old.key != new.key:
        yield Difference("operation", where, f"operation moved from {old.label}", Effect.REMOVES)
    elif _id(old) != _id(new):
        what, effect = f"operation renamed from {_id(old)} to {_id(new)}", Effect.NONE
        before, after = (operation_name(_id(one), one.method) for one in (old, new))
        if before != after:
            what, effect = f"{what}, so generated code calls it {after}", Effect.RENAMES
        yield Difference("operation", where, what, effect)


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
    if change := deprecation(*(one.definition.get("deprecated") for one in (old, new))):
        yield Difference("deprecation", where, f"{kind} {change}", Effect.NONE), caller
    yield from _compare_parameters(schemas, old, new, where, caller)
    if not any(MISSING in one.definition.get("requestBody", ()) for one in (old, new)):
        if found := presence_change(_body_required(old), _body_required(new)):
            yield Difference("body", f"{where} body", *found), caller
        yield from _compare_bodies(schemas, old.bodies, new.bodies, f"{where} body", caller)
    yield from _compare_replies(schemas, old, new, where, OTHER[caller])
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
            if change := deprecation(first.deprecated, second.deprecated):
                yield Difference("deprecation", at, change, Effect.NONE), sender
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
        if any(
            MISSING in one.definition.get("responses", {}).get(status, ()) for one in (old, new)
        ):
            continue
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
