"""The document that Swagger UI loads, changed so that Execute sends a lawful request to the lab.

Swagger UI fills every empty box with a sample of its own, which ignores patterns and then fails
its own check. Its samples of 3GPP's bodies are so large that the page stalls. It also crashes on
a JSON parameter that is left empty.
"""

import contextlib
from collections.abc import Iterator
from typing import Any

import orjson

from sbilab.common.jsontext import Json, clone
from sbilab.common.refusal import Refusal
from sbilab.openapi.apis import Api
from sbilab.openapi.document import Document
from sbilab.openapi.loading.bundle import bundle
from sbilab.openapi.loading.source import OWN_SPECS, Source
from sbilab.openapi.operations import is_json, operations
from sbilab.openapi.schemas.media import FORM
from sbilab.openapi.schemas.samples import NoSample, Sampler
from sbilab.openapi.schemas.validation import Direction, compiling
from sbilab.openapi.schemas.variants import Variants

# A document can name other hosts, for pictures, examples or tokens. The browser asks none of them.
CONTENT_SECURITY_POLICY = "default-src 'self' 'unsafe-inline'; img-src 'self' data:"

_EXAMPLE_KEYS = {"example", "examples"}


def document_for_swagger_ui(document: Document, api_prefix: str, root: str) -> Json:
    content: Json = clone(document.content)
    content["servers"] = [{"url": api_prefix + root or "/"}]
    _take_tokens_from(f"{api_prefix}/oauth2/token", content)
    for api in (api for api in Api if api.root == root):
        _borrow_examples(document, content, bundle(Source(OWN_SPECS), f"{api.title}.yaml"))
    boxes = _Boxes(document)
    for item in content["paths"].values():
        item.pop("servers", None)
        for declared in item.get("parameters", ()):
            boxes.fill_parameter(declared)
    for operation in operations(content["paths"]):
        definition = operation.definition
        definition.pop("servers", None)
        for declared in definition.get("parameters", ()):
            boxes.fill_parameter(declared)
        boxes.fill_body(definition.get("requestBody", {}), "request")
        for reply in definition.get("responses", {}).values():
            boxes.fill_body(reply, "reply")
    return content


def _take_tokens_from(token_url: str, content: Json) -> None:
    for scheme in content["components"].get("securitySchemes", {}).values():
        with contextlib.suppress(KeyError, TypeError):
            scheme["flows"]["clientCredentials"]["tokenUrl"] = token_url


def _borrow_examples(document: Document, content: Json, own: Json) -> None:
    """Official files have no examples. Ours make sense to the rules, as made-up ones may not."""
    examples = {}
    for place, holder in _inputs(own):
        if "example" in holder:
            examples[place] = holder["example"]
        elif "examples" in holder:
            examples[place] = next(iter(holder["examples"].values()))["value"]
    for place, holder in _inputs(content):
        is_wanted = place in examples and "schema" in holder and not holder.keys() & _EXAMPLE_KEYS
        if is_wanted and document.validator(holder["schema"]).is_valid(examples[place]):
            holder["example"] = examples[place]


def _inputs(content: Json) -> Iterator[tuple[object, Json]]:
    """Each parameter and request body, with a name for its place that is alike in all releases."""
    for operation in operations(content["paths"]):
        definition, variables = operation.definition, operation.variables
        shared = content["paths"][operation.path].get("parameters", ())
        for declared in (*shared, *definition.get("parameters", ())):
            name = declared["name"]
            yield (operation.key, variables.index(name) if name in variables else name), declared
        for media_type, media in definition.get("requestBody", {}).get("content", {}).items():
            yield (operation.key, media_type), media or {}


class _Boxes:
    """What is required gets an example that fits its schema. What is optional stays empty."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._variants = Variants(document.named)
        self._samples: dict[bytes, Any] = {}

    def fill_parameter(self, declared: Json) -> None:
        is_required = declared.get("required") or declared["in"] == "path"
        if media := next(iter(declared.pop("content", {}).values()), None):
            example = media.get("example", declared.pop("example", None))
            shown = self._sample(media.get("schema", {})) if example is None else example
            text = orjson.dumps(shown).decode()
            hint = "JSON." if shown is None else f"JSON, such as `{text}`."
            declared["description"] = f"{declared.get('description', '')}\n\n{hint}".strip()
            declared["schema"] = {"type": "string"}
            if shown is not None and (is_required or example is not None):
                declared["example"] = text
        elif declared.keys() & _EXAMPLE_KEYS:
            return
        elif is_required:
            if (sample := self._sample(declared.get("schema", {}))) is not None:
                declared["example"] = sample
        elif self._is_prefilled(declared.get("schema", {})):
            declared["example"] = ""

    def fill_body(self, message: Json, direction: Direction) -> None:
        for media_type, media in (message.get("content") or {}).items():
            schema = (media or {}).get("schema")
            if not schema or not (is_json(media_type) or media_type == FORM):
                continue
            has_example = media.keys() & _EXAMPLE_KEYS
            if not has_example and (sample := self._sample(schema, direction)) is not None:
                media["example"] = sample
            if media_type == FORM and direction == "request":
                self._fill_form(media)

    def _fill_form(self, media: Json) -> None:
        """A box for each field of the example. Swagger UI would find no field behind an anyOf.

        It sends an empty box too. So each other field is a list, which starts with no items.
        """
        example = media.pop("example", None)
        given = example if isinstance(example, dict) else {}
        names = [name for one in self._variants.of([media["schema"]]) for name in one.members]
        others = [name for name in names if name not in given]
        fields = {name: {"type": "string", "example": _text(one)} for name, one in given.items()}
        lists = {name: {"type": "array", "items": {"type": "string"}} for name in others}
        media["schema"] = {"type": "object", "properties": fields | lists}
        media["encoding"] = {name: {"style": "form", "explode": True} for name in others}

    def _is_prefilled(self, schema: Json) -> bool:
        return any(
            one.type == "object" or one.all("example") or one.all("default")
            for one in self._variants.of([schema])
        )

    def _sample(self, schema: Json, direction: Direction = "request") -> Any:
        """None if there is none. A mock may have schemas that cannot be compiled."""
        key = orjson.dumps([schema, direction])
        if key not in self._samples:
            self._samples[key] = None
            with contextlib.suppress(NoSample, Refusal), compiling():
                sampler = Sampler(self._document, schema, direction)
                least = sampler.sample("", optional=0)
                # An object without members shows nothing, and leaves no trace in a query.
                self._samples[key] = sampler.sample("", optional=3) if least == {} else least
        return self._samples[key]


def _text(value: Any) -> str:
    return value if isinstance(value, str) else orjson.dumps(value).decode()
