"""One request to a mock: what it does to the kept resources, and the reply that follows."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from http import HTTPStatus
from random import Random
from typing import Any
from urllib.parse import unquote, urlsplit

from sbilab.common.jsontext import Json
from sbilab.common.refusal import Cause, Refusal, in_query, pointer, quoted
from sbilab.network.network import Network
from sbilab.openapi.operations import Operation
from sbilab.openapi.schemas.multipart import Part, references
from sbilab.openapi.schemas.samples import NoSample
from sbilab.runtime.runtime import Runtime
from sbilab.server.mocks import ids, listing, parts, patches, placing
from sbilab.server.mocks.api import MockedApi
from sbilab.server.mocks.callbacks import callbacks_of
from sbilab.server.mocks.known import Known, folded, gather
from sbilab.server.mocks.layout import Role, parent_of, template_of
from sbilab.server.mocks.replies import Choice
from sbilab.server.mocks.resources import Resource, Resources, canonical
from sbilab.server.mocks.values import Typed

_PATCH_RESULT = {"$ref": "PatchResult"}


@dataclass(frozen=True)
class MockRequest:
    operation: Operation
    # From the API root on, as it was sent.
    path: str
    variables: Json
    query: Json
    headers: Mapping[str, str]
    body: Any
    parts: Mapping[str, Part]
    # The body as it came, unless it is JSON, a form or multipart.
    raw: Part | None = None


@dataclass(frozen=True)
class Answer:
    status: int
    # A Part is sent as it is.
    body: Any
    # Whether it is about a resource that is kept.
    is_kept: bool = False
    location: str | None = None
    parts: Mapping[str, Part] = field(default_factory=dict)


class Exchange:
    def __init__(
        self,
        runtime: Runtime,
        network: Network,
        resources: Resources,
        api: MockedApi,
        request: MockRequest,
        choice: Choice,
    ) -> None:
        self._runtime = runtime
        self._network = network
        self._resources = resources
        self._api = api
        self._request = request
        self._choice = choice
        self._layout, self._values = api.layout, api.reply_values
        self._replies = api.replies(request.operation)
        self._template = template_of(request.operation)
        self._path = canonical(request.path)
        # The same request gets the same made-up values, from any lab and at any time.
        self._seed = f"{request.operation.method} {self._path}"
        self._sent = Typed(self._layout.request_schema(request.operation) or {}, request.body)
        self._nearest: Resource | None = None

    def serve(self) -> Answer:
        """Changes the resources as the request says. Refuses it if its resource was deleted."""
        role = self._layout.role(self._request.operation)
        if role in (Role.READ, Role.LIST, Role.OTHER):
            self._find_resource(role)
            return {Role.READ: self._read, Role.LIST: self._list}.get(role, self._act)()
        writes = {
            Role.CREATE: self._create,
            Role.PUT: self._put,
            Role.PATCH: self._patch,
            Role.DELETE: lambda: self._delete(self._path),
            Role.CLEAR: self._clear,
            Role.END: lambda: self._delete(parent_of(self._path)),
            Role.UPDATE: self._update,
        }
        with self._runtime.store.transaction():
            self._find_resource(role)
            return writes[role]()

    def answer_only(self, why: str) -> Answer:
        """The chosen reply, with no effect on any resource. `why` is the detail of an error."""
        status = self._choice.status or self._replies.success()
        if status >= HTTPStatus.BAD_REQUEST and self._choice.body is None:
            return Answer(status, self._replies.error_body(status, self._seed, self._known(), why))
        return self._answer(status, [self._sent], self._known())

    # Reading

    def _find_resource(self, role: Role) -> None:
        found = self._resources.nearest(self._path)
        if found is None or "deleted" not in found:
            self._nearest = found
        elif not (found["path"] == self._path and self._may_create_again(role)):
            is_subscription = "subsc" in parent_of(found["path"]).rpartition("/")[2].lower()
            raise Refusal(
                Cause.SUBSCRIPTION_NOT_FOUND if is_subscription else HTTPStatus.NOT_FOUND,
                f"{quoted(found['path'], 300)} was deleted",
            )

    def _may_create_again(self, role: Role) -> bool:
        # A stub or a handler that accepts a PUT has decided that the resource is there.
        if role is Role.PUT and self._choice.status is None:
            return self._replies.lists(201) or not self._layout.creator(self._template)
        return role in (Role.CREATE, Role.PUT)

    def _kept_at(self, path: str) -> Resource | None:
        return self._nearest if self._nearest and self._nearest["path"] == path else None

    def _read(self) -> Answer:
        self._note_ignored_query(list(self._request.query))
        if kept := self._kept_at(self._path):
            if (raw := kept.get("raw")) and self._choice.body is None:
                [part] = parts.from_stored({"": raw}).values()
                if self._replies.allows(self._status(200), part.content_type):
                    return Answer(self._status(200), part, True)
            return self._answer(self._status(200), self._sources(kept), self._known(), kept)
        self._note_never_created()
        return self._answer(self._status(200), [], self._known(), data=True)

    def _list(self) -> Answer:
        status, item = self._status(200), f"{self._template}/{{}}"
        children = self._resources.children(self._path)
        schema, kept_as = self._replies.schema(status), self._layout.representation(item) or {}
        if schema is None or self._choice.body is not None:
            return self._answer(status, [], self._known())
        items = self._selected(children)
        value = listing.as_reply(self._values, schema, kept_as, items, self._seed, Known())
        if value is not None:
            at_hand = {key: one for i in items for key, one in i["parts"].items()}
            return Answer(status, value, True, parts=parts.from_stored(at_hand))
        if items:
            detail = "the kept resources do not fit the reply's schema, so the reply is made up"
            self._runtime.findings.note(detail)
        elif self._replies.lists(204) and self._choice.status is None:
            return Answer(204, None, True)
        elif children:
            detail = "no resource here matches, and the document allows no empty reply"
            raise Refusal(HTTPStatus.NOT_FOUND, detail)
        else:
            self._note_never_created()
        return self._answer(status, [], self._known(), data=True)

    def _selected(self, children: Sequence[Resource]) -> list[Resource]:
        kept_as = self._layout.representation(f"{self._template}/{{}}") or {}
        items, ignored = listing.select(
            [one for one in children if "deleted" not in one],
            self._request.query,
            self._api.mock.document.shapes.of(kept_as),
            ids.variable_of(self._api, self._template)[0],
        )
        self._note_ignored_query(ignored)
        return items

    def _act(self, *rather: int) -> Answer:
        """A custom operation. Of a kept resource it returns only what has the reply's schema."""
        status, sources = self._status(*rather), [self._sent]
        if self._nearest and (schema := self._replies.schema(status)):
            sources += filter(None, [self._values.whole(schema, self._sources(self._nearest))])
        return self._answer(status, sources, self._known())

    # Writing

    def _create(self) -> Answer:
        template = self._layout.created_template(self._request.operation)
        path, variables = self._path, dict(self._request.variables)
        if chosen := self._chosen_path():
            path = chosen
            if template != self._template:
                name = ids.variable_of(self._api, self._template)[0]
                variables[name] = unquote(path.rpartition("/")[2])
        elif template != self._template:
            path, name, value = ids.new_item(
                self._api, self._resources, self._template, path, self._request.body
            )
            variables[name] = value
        status = self._status()
        locates = status in (201, 302, 303) or "location" in self._replies.header_schemas(status)
        resource = self._new(path, template, variables)
        resource["sent"] = self._request.body
        is_reachable = locates or chosen or template == self._template
        if not (is_reachable or any(c.uri for c in callbacks_of(self._api, resource).values())):
            return self._act()
        return self._keep(status, resource, locates=locates)

    def _chosen_path(self) -> str | None:
        """Where the Location of a stub or a handler puts the new resource."""
        location = self._choice.header("location")
        path = location and path_below_root(location, self._runtime.api_root())
        return path if path and path.startswith(f"{self._api.mock.root}/") else None

    def _put(self) -> Answer:
        old = self._kept_at(self._path)
        status = self._status(200, 204) if old else self._status()
        resource = old or self._new(self._path, self._template, self._request.variables)
        return self._keep(status, resource, locates=status == HTTPStatus.CREATED)

    def _new(self, path: str, template: str, variables: Json) -> Resource:
        return {
            "path": path,
            "url": self._runtime.api_root() + path,
            "title": self._api.mock.title,
            "api": self._api.mock.root,
            "template": template,
            "client": self._runtime.findings.client(),
            "variables": variables,
            "parts": {},
        }

    def _keep(self, status: int, resource: Resource, *, locates: bool) -> Answer:
        """Stores the request's body as the whole of the resource."""
        resource["sent"] = self._request.body
        known, sources = self._known(resource), []
        schema, sent = self._sent
        if isinstance(sent, dict) and self._request.operation.method == "POST":
            # The id that the client proposed may have been taken.
            own = {name: known.own[folded(name)] for name in sent if folded(name) in known.own}
            sent = sent | own if self._values.fits(schema, sent | own) else sent
        if self._request.operation.method == "POST" and (reply := self._replies.schema(status)):
            variant = self._values.variant([reply])
            known.spell_id_as(variant.members, variant.required)
        if sent is not None:
            echo = self._values.make(schema, self._seed, [Typed(schema, sent)], known)
            sources = [Typed(schema, echo)]
        body = self._body(status, sources, known)
        if body is not None:
            sources.insert(0, Typed(self._replies.schema(status) or {}, body))
        kept_as = self._layout.representation(resource["template"])
        resource["body"] = (
            None if kept_as is None else self._values.make(kept_as, self._seed, sources, known)
        )
        if kept_as is not None and isinstance(sent, dict) and self._choice.body is None:
            self._place_the_rest(resource, kept_as, sent, known)
        needed = {content_id for _, content_id in references(resource["body"])}
        at_hand = {**self._request.parts, **self._choice.parts}
        resource["parts"] = parts.to_stored({k: v for k, v in at_hand.items() if k in needed})
        raw = self._request.raw
        resource["raw"] = parts.to_stored({"": raw})[""] if raw else None
        self._resources.put(resource)
        return Answer(status, body, True, resource["url"] if locates else None, at_hand)

    def _place_the_rest(self, resource: Resource, kept_as: Json, sent: Json, known: Known) -> None:
        schema = self._sent.schema
        public = Typed(schema, self._api.mock.document.shapes.of(schema).without_write_only(sent))
        resource["body"], lacking = placing.placed(
            self._values, Typed(kept_as, resource["body"]), public, self._seed, known
        )
        if lacking and self._layout.operation("GET", resource["template"]):
            detail = "the resource has no place for this member, so a GET does not return it"
            self._runtime.findings.note(detail, *map(pointer, lacking))

    def _patch(self) -> Answer:
        kept_as, kept = self._layout.representation(self._template), self._kept_at(self._path)
        # A PatchResult lists the operations that failed (TS 29.571 clause 5.2.4.14).
        schema = self._replies.schema(200)
        reports = schema is not None and self._values.is_a([schema], _PATCH_RESULT)
        status = self._status(204) if reports else self._status()
        if kept_as is None:
            kept = None
        elif kept:
            self._apply_patch(kept, kept_as)
        else:
            kept = self._patched_made_up(kept_as)
        if kept is None:
            self._runtime.findings.note("no resource was created here, so the patch is not kept")
            return self._answer(status, [self._sent], self._known())
        self._resources.put(kept)
        return self._answer(status, self._sources(kept), self._known(), kept)

    def _patched_made_up(self, kept_as: Json) -> Resource | None:
        """What a GET would have made up, with the patch. None if the patch does not fit that."""
        reading = self._layout.operation("GET", self._template)
        if reading is None or self._layout.role(reading) is not Role.READ:
            return None
        resource = self._new(self._path, self._template, self._request.variables)
        resource["sent"] = {}
        try:
            known = self._known(with_body=False)
            resource["body"] = self._values.make(kept_as, f"GET {self._path}", [], known, data=True)
            self._apply_patch(resource, kept_as, is_made_up=True)
        except (Refusal, NoSample):
            return None
        self._runtime.findings.note("no resource was created here, so a made-up one is patched")
        return resource

    def _apply_patch(self, kept: Resource, kept_as: Json, *, is_made_up: bool = False) -> None:
        shape, before = self._api.mock.document.shapes.of(kept_as), kept["body"]
        required, limits = self._values.variant([kept_as], before).required, self._runtime.limits
        after, ignored = patches.patched(
            before, self._request.body, shape, required, limits, is_made_up=is_made_up
        )
        # The patch may have reached into objects whose mandatory members were never made up.
        whole = is_made_up and self._values.completed(kept_as, after, self._seed, Known())
        self._values.sampler(kept_as).validator.check_change(before, whole or after)
        if ignored:
            detail = "the resource has no place for this part of the patch, so it is ignored"
            self._runtime.findings.note(detail, *ignored)
        kept["sent"] = patches.carried_over(kept["sent"], before, after)
        kept["body"] = shape.without_write_only(whole or after)

    def _update(self) -> Answer:
        kept, update = self._kept_at(parent_of(self._path)), self._request.body
        if kept is None:
            self._note_never_created()
            return self._act()
        if isinstance(update, dict):
            # A binary part is a message to pass on, and no state.
            update = {name: one for name, one in update.items() if not any(references(one))}
        written = self._layout.written_schema(kept["template"]) or {}
        kept["sent"] = patches.updated(self._api.callback_values, written, kept["sent"], update)
        if kept_as := self._layout.representation(kept["template"]):
            # A representation may wrap what was sent, as an SM policy wraps its context.
            members = self._values.variant([kept_as], kept["body"]).members
            wrapped = {n: kept["sent"] for n, s in members.items() if self._values.is_a(s, written)}
            for changes in (update, wrapped):
                kept["body"] = patches.updated(self._values, kept_as, kept["body"], changes)
        self._resources.put(kept)
        if isinstance(update, dict):
            taken = [one for one in (kept["sent"], kept["body"]) if isinstance(one, dict)]
            if left := [n for n in update if all(one.get(n) != update[n] for one in taken)]:
                detail = "the resource has no such member, so the mock does not keep it"
                self._runtime.findings.note(detail, *map(pointer, left))
        return self._act()

    def _delete(self, path: str) -> Answer:
        self._note_ignored_query(list(self._request.query))
        if self._kept_at(path) is None:
            self._note_never_created()
        answer = self._act(204)
        self._resources.delete(path)
        return Answer(answer.status, answer.body, self._kept_at(path) is not None)

    def _clear(self) -> Answer:
        for item in self._selected(self._resources.children(self._path)):
            self._resources.delete(item["path"])
        return replace(self._act(204), is_kept=True)

    # Replying

    def _status(self, *rather: int) -> int:
        return self._choice.status or self._replies.success(*rather)

    def _sources(self, resource: Resource) -> list[Typed]:
        # Another document under the same root may have created it.
        return [Typed(self._layout.representation(resource["template"]) or {}, resource["body"])]

    def _known(self, resource: Resource | None = None, *, with_body: bool = True) -> Known:
        request, about = self._request, resource or self._kept_at(self._path)
        bodies = [request.body] * with_body
        bodies += [one["sent"] for one in (resource, self._nearest) if one]
        known = gather(self._network, request.variables | request.query, bodies)
        if about:
            known.locate(about["url"], about["template"], about["variables"])
        else:
            known.locate(self._runtime.api_root() + self._path, self._template, request.variables)
        return known

    def _body(self, status: int, sources: Sequence[Typed], known: Known, data: bool = False) -> Any:
        if self._choice.body is not None:
            return self._choice.body
        return self._replies.body(status, self._seed, sources, known, data=data)

    def _answer(
        self,
        status: int,
        sources: Sequence[Typed],
        known: Known,
        kept: Resource | None = None,
        *,
        data: bool = False,
    ) -> Answer:
        url, location = self._runtime.api_root() + self._path, None
        if status in (307, 308) or (status == 201 and self._request.operation.method == "PUT"):
            location = url
        elif status in (201, 302, 303):
            location = f"{url}/mock{Random(self._seed).randrange(10**8)}"
        at_hand = parts.from_stored(kept["parts"]) if kept else {}
        body = self._body(status, sources, known, data)
        return Answer(status, body, kept is not None, location, at_hand)

    def _note_never_created(self) -> None:
        if self._choice.body is None:
            self._runtime.findings.note("no resource was created here, so the reply is made up")

    def _note_ignored_query(self, names: Sequence[str]) -> None:
        if names:
            detail = "a mock does not select by this parameter"
            self._runtime.findings.note(detail, *map(in_query, names))


def path_below_root(location: str, api_root: str) -> str | None:
    """The canonical path of a Location, whichever host it names. None if it is no URI."""
    try:
        path = urlsplit(location).path
    except ValueError:
        return None
    prefix = urlsplit(api_root).path
    return canonical(path.removeprefix(prefix) if path.startswith(f"{prefix}/") else path)
