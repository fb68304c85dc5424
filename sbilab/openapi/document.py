"""One API's document: bundled, corrected, and ready to validate against."""

import re
from typing import Any

import orjson

from sbilab.common.jsontext import Json
from sbilab.openapi.loading import dangling
from sbilab.openapi.loading.bundle import SCHEMAS, Incomplete, bundle_what_exists
from sbilab.openapi.loading.corrections import correct
from sbilab.openapi.loading.source import Source
from sbilab.openapi.loading.well_formed import well_formed
from sbilab.openapi.operations import operations
from sbilab.openapi.schemas.shapes import Shape, Shapes
from sbilab.openapi.schemas.validation import Direction, Validator

OWN_SCHEMA_PREFIX = "sbilab."
OWN_DOCUMENTS = "sbilab's own documents"


class Document:
    """The bundled document of one API.

    `content` is the document as it is served, and `described` holds its schemas by name. `named`
    holds the schemas used for validation: the same, plus what `own`, our document for that API,
    adds to an older release.
    """

    def __init__(self, content: Json, own: Json | None = None) -> None:
        self.content = content
        self.corrections: list[str] = []
        # Of an official document: the file of each named schema, the files that need each absent
        # file or schema, and the places that are unchecked for the lack of each target.
        self.origins: dict[str, str] = {}
        self.missing: dict[str, set[str]] = {}
        self.unchecked: dict[str, list[str]] = {}
        self.operations = {found.key: found for found in operations(content["paths"])}
        self.described: Json = content["components"]["schemas"]
        self.named = dict(self.described)
        self.shapes = Shapes(self.described)
        self.official = False
        # Our own document's operations, where this is the official one of an API that we serve.
        self.own_operations = {one.key: one for one in operations(own["paths"])} if own else None
        self._named_shapes = Shapes(self.named)
        if own is not None:
            self._add_own_schemas(own["components"]["schemas"])

    @property
    def name(self) -> str:
        """How a finding or a verdict refers to it, such as "TS 29.510 V18.5.0"."""
        if not self.official:
            return OWN_DOCUMENTS
        return specification(self.content)[0] or str(self.content.get("info", {}).get("title"))

    def own_shape(self, schema: str) -> Shape | None:
        """The schema of that name in our own document for this API."""
        return self._named_shapes.named(OWN_SCHEMA_PREFIX + schema if self.official else schema)

    def validator(self, schema: Json, direction: Direction = "request") -> Validator:
        return Validator(schema, self.named, direction)

    def compile_requests(self) -> None:
        """Compiles all request schemas, so that a defective one raises now and not later."""
        operations = self.operations.values()
        schemas = [schema for operation in operations for schema in operation.bodies.values()]
        schemas += [one.schema for operation in operations for one in operation.parameters]
        self.validator({"allOf": [{}, *schemas]})

    def _add_own_schemas(self, own: Json) -> None:
        # An older release accepts any value in a member that it does not know. Our rules read such
        # members, so they are validated against our own schemas.
        text = orjson.dumps(own).replace(SCHEMAS.encode(), (SCHEMAS + OWN_SCHEMA_PREFIX).encode())
        for name, ours in orjson.loads(text).items():
            self.named[OWN_SCHEMA_PREFIX + name] = ours
            theirs = self.named.setdefault(name, ours)
            if dangling.MISSING in theirs:
                self.named[name] = ours
            elif theirs is not ours and (described := self.shapes.of(theirs).members):
                known = {
                    member
                    for member, shape in described.items()
                    if not (shape.missing or (shape.elements and shape.elements.missing))
                }
                members = ours.get("properties", {}).items()
                if added := {member: schema for member, schema in members if member not in known}:
                    if "$ref" in theirs:
                        theirs = {"allOf": [theirs]}
                    self.named[name] = theirs | {"properties": theirs.get("properties", {}) | added}


def load_official(
    source: Source, file: str, own: Json | None = None, *, allow_dangling: bool = False
) -> Document:
    """With `allow_dangling`, any value is admitted where a reference leads nowhere."""
    with well_formed((source.location / file, source.load(file))):
        content, origins, missing = bundle_what_exists(source, file)
    if missing and not allow_dangling:
        raise Incomplete(source, missing)
    with well_formed((source.location / file, content)):
        unchecked = dangling.open_up(content) if missing else {}
        corrections = correct(content)
        document = Document(content, own)
    document.corrections, document.official = corrections, True
    document.origins, document.missing, document.unchecked = origins, missing, unchecked
    return document


def is_api(content: Any) -> bool:
    """Whether a parsed file has operations, and not only data types."""
    return isinstance(content, dict) and bool(content.get("paths"))


def specification(content: Json) -> tuple[str | None, int | None]:
    """The specification and release of a document, such as ("TS 29.510 V18.5.0", 18)."""
    about = content.get("externalDocs")
    text = str(about.get("description")) if isinstance(about, dict) else ""
    found = re.search(r"([0-9]{2}\.[0-9]{3})\b.*?\b[Vv]?(([0-9]{2})\.[0-9]+\.[0-9]+)", text, re.S)
    return (f"TS {found[1]} V{found[2]}", int(found[3])) if found else (None, None)
