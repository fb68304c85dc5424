"""The documents that the lab serves, and what rules may ask about them."""

import re
from pathlib import Path
from typing import Any

import orjson

from sbilab.common.files import FileError
from sbilab.common.jsontext import clone
from sbilab.openapi.apis import Api
from sbilab.openapi.bundle import SCHEMAS, Json, bundle
from sbilab.openapi.corrections import correct
from sbilab.openapi.operations import operation_key, operations
from sbilab.openapi.shapes import Shape, Shapes
from sbilab.openapi.source import OWN_SPECS, Source
from sbilab.openapi.validation import Direction, Validator

OWN_RELEASE = 18

_OURS = "sbilab."
_SINGLE_LABEL = {"type": "string", "pattern": "^[0-9A-Za-z_][-0-9A-Za-z_]{0,62}$"}


class Document:
    """One API, bundled. `content` is what is served; `named` is what is validated against."""

    def __init__(self, content: Json, own: Json | None = None) -> None:
        self.content = content
        self.operations = {found.key: found for found in operations(content["paths"])}
        self.described: Json = content["components"]["schemas"]
        self.named = dict(self.described)
        self.shapes = Shapes(self.described)
        if own is not None:
            self._add_what_rules_read(own["components"]["schemas"])

    def validator(self, schema: Json, direction: Direction = "request") -> Validator:
        return Validator(schema, self.named, direction)

    def _add_what_rules_read(self, own: Json) -> None:
        # An older release lets any value through in a member that it does not know. Our rules
        # read such members, so our own schema for them applies.
        text = orjson.dumps(own).replace(SCHEMAS.encode(), (SCHEMAS + _OURS).encode())
        for name, ours in orjson.loads(text).items():
            self.named[_OURS + name] = ours
            theirs = self.named.setdefault(name, ours)
            if theirs is not ours and (known := self.shapes.of(theirs).members):
                members = ours.get("properties", {}).items()
                if added := {member: schema for member, schema in members if member not in known}:
                    if "$ref" in theirs:
                        theirs = {"allOf": [theirs]}
                    self.named[name] = theirs | {"properties": theirs.get("properties", {}) | added}


class Specs:
    def __init__(self, location: Path | None = None, *, single_label_fqdn: bool = False) -> None:
        own = Source(OWN_SPECS)
        source = own if location is None else Source(location)
        self.official = location is not None
        self.documents: dict[Api, Document] = {}
        self.corrections: list[str] = []
        self._validators: dict[tuple[Api, str], Validator] = {}
        for api in Api:
            if file := source.find(api.title):
                self.documents[api] = self._load(source, file, own, api)
        if not self.documents:
            wanted = ", ".join(api.title for api in Api)
            raise FileError(source.location, f"has no OpenAPI file for any of {wanted}")
        self.release = max(map(_release, self.documents.values())) or OWN_RELEASE
        if single_label_fqdn:
            for named in (document.named for document in self.documents.values()):
                for name in named.keys() & {"Fqdn", _OURS + "Fqdn"}:
                    named[name] = {"anyOf": [named[name], _SINGLE_LABEL]}

    def has_operation(self, api: Api, method: str, path: str) -> bool:
        document = self.documents.get(api)
        return document is not None and operation_key(method, path) in document.operations

    def describes(self, api: Api, schema: str, member: str | None = None) -> bool:
        """Whether the loaded release has the schema, and in it the member."""
        shape = self._shape(api, schema)
        return shape is not None and (member is None or member in shape.members)

    def members(self, api: Api, schema: str) -> list[str]:
        shape = self._shape(api, schema)
        return list(shape.members) if shape else []

    def enum(self, api: Api, schema: str) -> list[Any]:
        shape = self._shape(api, schema)
        return shape.enum if shape else []

    def prune(self, api: Api, schema: str, value: Any) -> Any:
        """A copy without the members, at any depth, that the loaded release does not describe."""
        shape = self._shape(api, schema)
        return shape.pruned(value) if shape else clone(value)

    def check(self, api: Api, schema: str, value: Any, *, at: str = "") -> None:
        """Refuses a value that breaks the named schema. `at` is its JSON Pointer in the body."""
        if (api, schema) not in self._validators:
            self._validators[api, schema] = self.documents[api].validator({"$ref": schema})
        self._validators[api, schema].check(value, at=at, thorough=False)

    def _shape(self, api: Api, schema: str) -> Shape | None:
        document = self.documents.get(api)
        if document is None or schema not in document.described:
            return None
        return document.shapes.of(document.described[schema])

    def _load(self, source: Source, file: str, own: Source, api: Api) -> Document:
        content = bundle(source, file)
        if source is own:
            return Document(content)
        try:
            self.corrections += [name for name in correct(content) if name not in self.corrections]
            return Document(content, bundle(own, f"{api.title}.yaml"))
        except (AttributeError, KeyError, TypeError) as error:
            cause = f"is not a well-formed OpenAPI 3.0 document: {error!r}"
            raise FileError(source.location / file, cause) from None


def lab_document() -> Json:
    """The lab API: specs/lab/lab.yaml with the paths of the files beside it."""
    topics = sorted(path.name for path in (OWN_SPECS / "lab").glob("*.yaml"))
    return bundle(Source(OWN_SPECS), "lab.yaml", *(name for name in topics if name != "lab.yaml"))


def _release(document: Document) -> int:
    # Official files name their specification's version, whose first number is the release.
    about = str(document.content.get("externalDocs", {}).get("description", ""))
    match = re.search(r"\bV([0-9]{2})\.[0-9]", about)
    return int(match[1]) if match else 0
