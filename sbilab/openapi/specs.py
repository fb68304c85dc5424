"""The documents that the lab serves, and what rules may ask about them."""

from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

from sbilab.common.files import FileError
from sbilab.common.jsontext import Json, clone
from sbilab.openapi.apis import Api
from sbilab.openapi.document import OWN_SCHEMA_PREFIX, load_official, specification
from sbilab.openapi.document import Document as Document
from sbilab.openapi.loading import sets
from sbilab.openapi.loading.bundle import bundle
from sbilab.openapi.loading.corrections import STRAY_TABS
from sbilab.openapi.loading.mocks import Mock, load_mocks
from sbilab.openapi.loading.source import OWN_SPECS, Source, TwoVersions
from sbilab.openapi.loading.well_formed import well_formed
from sbilab.openapi.operations import operation_key
from sbilab.openapi.schemas.shapes import Shape
from sbilab.openapi.schemas.validation import Validator
from sbilab.openapi.schemas.violations import SINGLE_LABEL_PATTERN

T = TypeVar("T")

OWN_RELEASE = 18

_SINGLE_LABEL = {"type": "string", "pattern": SINGLE_LABEL_PATTERN}


class Specs:
    """The loaded documents of our APIs and of the mocks.

    `location` is a folder, a zip or the name of an imported set. Without it, our own documents are
    used.
    """

    def __init__(
        self,
        location: Path | Source | None = None,
        *,
        single_label_fqdn: bool = False,
        mocks: Iterable[str] = (),
        allow_dangling: bool = False,
    ) -> None:
        own = Source(OWN_SPECS)
        source = Source(location) if isinstance(location, Path) else location
        self.official = source is not None
        self.documents: dict[Api, Document] = {}
        # Why an API whose file is in the set cannot be served.
        self.load_errors: dict[Api, FileError] = {}
        self._validators: dict[tuple[Api, str], Validator] = {}
        if source is None:
            self.documents = {api: Document(bundle(own, f"{api.title}.yaml")) for api in Api}
        else:
            self._load(source, own, allow_dangling)
        self.mocks: list[Mock] = load_mocks(mocks, source, allow_dangling=allow_dangling)
        if source is not None and not (self.documents or self.mocks):
            wanted = ", ".join(api.title for api in Api)
            cause = f"has no OpenAPI file for any of {wanted}"
            if source.location.exists() and str(source.location) in sets.names():
                cause += f"; this path hides the imported set {sets.home() / source.location}"
            not_found = FileError(source.location, cause)
            raise next(iter(self.load_errors.values()), not_found)
        releases = (specification(document.content)[1] for document in self.documents.values())
        self.release = max(filter(None, releases), default=OWN_RELEASE)
        # A mock takes the place of our own rules.
        self.mocked = {api for api in Api if any(mock.root == api.root for mock in self.mocks)}
        for api in self.mocked:
            self.documents.pop(api, None)
            self.load_errors.pop(api, None)
        loaded = [*self.documents.values(), *(mock.document for mock in self.mocks)]
        applied = [name for document in loaded for name in document.corrections]
        applied += source.corrected if source else ()
        self.needless_corrections = source.needless_corrections if source else []
        self.corrections = [STRAY_TABS] * bool(source and source.with_tabs) + [
            *dict.fromkeys(applied)
        ]
        if single_label_fqdn:
            for named in (document.named for document in loaded):
                for name in named.keys() & {"Fqdn", OWN_SCHEMA_PREFIX + "Fqdn"}:
                    named[name] = {"anyOf": [named[name], _SINGLE_LABEL]}

    def by_title(self) -> dict[str, Document]:
        """Every document that is served, mocks included."""
        ours = {api.title: document for api, document in self.documents.items()}
        return {mock.title: mock.document for mock in self.mocks} | ours

    def mock_at(self, path: str) -> Mock | None:
        """The mock that best matches a request's path. Of equal matches, the first wins."""
        scores = [(mock.match_score(path), -n) for n, mock in enumerate(self.mocks)]
        score, position = max(scores, default=(0, 0))
        return self.mocks[-position] if score else None

    def has_operation(self, api: Api, method: str, path: str) -> bool:
        document = self.documents.get(api)
        return document is not None and operation_key(method, path) in document.operations

    def describes(self, api: Api, schema: str, member: str | None = None) -> bool:
        """Whether the loaded release has the schema, and the member in it if one is named."""
        shape = self._shape(api, schema)
        return shape is not None and (member is None or member in shape.members)

    def members(self, api: Api, schema: str) -> list[str]:
        shape = self._shape(api, schema)
        return list(shape.members) if shape else []

    def enum(self, api: Api, schema: str) -> list[Any]:
        shape = self._shape(api, schema)
        return shape.enum if shape else []

    def prune(self, api: Api, schema: str, value: T) -> T:
        """A copy without the members, at any depth, that the loaded release does not describe."""
        shape = self._shape(api, schema)
        return cast(T, shape.pruned(value)) if shape else clone(value)

    def check(self, api: Api, schema: str, value: Any, *, at: str = "") -> None:
        """Refuses a value that breaks the named schema. `at` is its JSON Pointer in the body."""
        self._validator(api, schema).check(value, at=at, thorough=False)

    def _validator(self, api: Api, schema: str) -> Validator:
        if (api, schema) not in self._validators:
            self._validators[api, schema] = self.documents[api].validator({"$ref": schema})
        return self._validators[api, schema]

    def _shape(self, api: Api, schema: str) -> Shape | None:
        document = self.documents.get(api)
        return None if document is None else document.shapes.named(schema)

    def _load(self, source: Source, own: Source, allow_dangling: bool) -> None:
        for api in Api:
            if file := source.find(api.title):
                ours = bundle(own, f"{api.title}.yaml")
                try:
                    document = load_official(source, file, ours, allow_dangling=allow_dangling)
                    with well_formed((source.location / file, document.content)):
                        document.compile_requests()
                    self.documents[api] = document
                except TwoVersions:
                    raise
                except FileError as error:
                    self.load_errors[api] = error


@cache
def handled_operations() -> frozenset[tuple[str, tuple[str, str]]]:
    """The title and key of each operation that we handle, which are all those in our documents."""
    documents = Specs().by_title().items()
    return frozenset((title, key) for title, one in documents for key in one.operations)


def lab_document() -> Json:
    """The lab API: specs/lab/lab.yaml with the paths of the files beside it."""
    topics = sorted(path.name for path in (OWN_SPECS / "lab").glob("*.yaml"))
    return bundle(Source(OWN_SPECS), "lab.yaml", *(name for name in topics if name != "lab.yaml"))
