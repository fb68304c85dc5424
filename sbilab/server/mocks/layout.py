"""What a document's paths say of its resources (TS 29.501 clause 4.6.1 and Annex C)."""

from enum import Enum, auto

from sbilab.common.jsontext import Json
from sbilab.openapi.document import Document
from sbilab.openapi.operations import Operation
from sbilab.openapi.schemas.media import readable_schemas
from sbilab.openapi.schemas.variants import Variants

# The custom operations that stand in for DELETE and for PATCH.
_ENDING = ("release", "delete", "terminate")
_UPDATING = ("update", "modify")


class Role(Enum):
    """What an operation does to the resource at its path, or for END and UPDATE at its parent."""

    CREATE = auto()
    PUT = auto()
    READ = auto()
    LIST = auto()
    PATCH = auto()
    DELETE = auto()
    CLEAR = auto()
    END = auto()
    UPDATE = auto()
    OTHER = auto()


def template_of(operation: Operation) -> str:
    """The path with {} for each variable, and without a final slash."""
    return operation.key[1].rstrip("/")


def parent_of(path: str) -> str:
    return path.rpartition("/")[0]


class Layout:
    def __init__(self, document: Document) -> None:
        self._named = document.named
        self._variants = Variants(document.named)
        self._operations = {(o.method, template_of(o)): o for o in document.operations.values()}

    def operation(self, method: str, template: str) -> Operation | None:
        return self._operations.get((method, template))

    def role(self, operation: Operation) -> Role:
        template = template_of(operation)
        match operation.method:
            case "GET":
                return Role.LIST if self._is_collection(template) else Role.READ
            case "DELETE":
                return Role.CLEAR if self._is_collection(template) else Role.DELETE
            case "PUT" | "PATCH":
                return Role[operation.method]
            case "POST" if self._creates(operation):
                return Role.CREATE
            case "POST" if _is_custom_write(template):
                return Role.END if template.rpartition("/")[2] in _ENDING else Role.UPDATE
        return Role.OTHER

    def item_operation(self, template: str) -> Operation | None:
        """An operation on an item of this collection, or below one."""
        found = (o for (_, path), o in self._operations.items() if _is_below(path, template))
        return min(found, key=lambda one: len(template_of(one)), default=None)

    def created_template(self, operation: Operation) -> str:
        """Where a POST puts its resource. Some create a singleton at their own path."""
        template = template_of(operation)
        is_singleton = self.item_operation(template) is None and (
            any(self.operation(method, template) for method in ("PUT", "PATCH", "DELETE"))
        )
        return template if is_singleton else f"{template}/{{}}"

    def creator(self, template: str) -> Operation | None:
        """The POST that creates the resource."""
        for one in (self.operation("POST", path) for path in (parent_of(template), template)):
            if one and self._creates(one) and self.created_template(one) == template:
                return one
        return None

    def request_schema(self, operation: Operation | None) -> Json | None:
        schemas = readable_schemas(operation.bodies, self._named) if operation else {}
        return next(iter(schemas.values()), None)

    def written_schema(self, template: str) -> Json | None:
        """That of the request which creates the resource."""
        return self.request_schema(self.creator(template) or self.operation("PUT", template))

    def representation(self, template: str) -> Json | None:
        """The schema under which a resource is kept, and to which a patch applies."""
        written = self.request_schema(self.operation("PUT", template))
        written = written or self.written_schema(template)
        reading = self.operation("GET", template)
        replies = readable_schemas(reading.replies.get("200", {}), self._named) if reading else {}
        read = next(iter(replies.values()), None)
        if read and written and self._is_array(read) and not self._is_array(written):
            return written  # some documents wrap a single resource in an array
        return read or written

    def _creates(self, operation: Operation) -> bool:
        if "201" in operation.replies:
            return True
        template = template_of(operation)
        if any(operation.callbacks()) and not _is_custom_write(template):
            # Such as a paging or a deferred location: its callback needs the request.
            others = (self.operation(one, template) for one in ("GET", "PUT", "PATCH", "DELETE"))
            if not any(others):
                return True
        responses = operation.definition.get("responses", {})
        headers = (responses.get(status, {}).get("headers") or () for status in ("200", "202"))
        locates = any(name.lower() == "location" for each in headers for name in each)
        return locates and self.item_operation(template) is not None

    def _is_collection(self, template: str) -> bool:
        """Whether clients create items in it, and do not write it as a whole."""
        item = f"{template}/{{}}"
        if self.creator(item):
            return True
        is_written = self.operation("PUT", template) or self.creator(template)
        return self.operation("PUT", item) is not None and not is_written

    def _is_array(self, schema: Json) -> bool:
        return self._variants.of([schema])[0].type == "array"


def _is_custom_write(template: str) -> bool:
    resource, _, action = template.rpartition("/")
    return resource.endswith("/{}") and action in (*_ENDING, *_UPDATING)


def _is_below(path: str, collection: str) -> bool:
    return f"{path}/".startswith(f"{collection}/{{}}/")
