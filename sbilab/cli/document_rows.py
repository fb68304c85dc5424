"""The rows about the loaded documents that `serve` and `specs import` print."""

from collections.abc import Iterator

from sbilab.common.files import FileError
from sbilab.common.sanitize import printable
from sbilab.openapi.apis import Api
from sbilab.openapi.binding import handler_for
from sbilab.openapi.document import Document
from sbilab.openapi.loading.bundle import Incomplete
from sbilab.openapi.specs import Specs, handled_operations
from sbilab.server.operations import user_handlers

Rows = list[tuple[str, str]]


def start_up_rows(specs: Specs, url: str) -> Rows:
    rows = [("Mock", f"{url}{one.root} ({one.title}: made-up replies)") for one in specs.mocks]
    rows += [
        ("Handlers", user_handlers.summary(specs)),
        ("Corrected", ", ".join(specs.corrections)),
        ("Not needed", needless_corrections(specs.needless_corrections)),
        *(("Unchecked", line) for one in specs.by_title().items() for line in unchecked(*one)),
    ]
    return [(label, printable(text)) for label, text in (*rows, *coverage_gaps(specs))]


def needless_corrections(names: list[str]) -> str:
    return f"your {', '.join(names)} found nothing to mend" if names else ""


def unchecked(title: str, document: Document) -> Iterator[str]:
    """What the dangling references of a document leave unchecked, a line for each target."""
    for what, places in document.unchecked.items():
        yield f"{title}: {', '.join(places)}, for the lack of {what}"


def reason(error: FileError) -> str:
    return error.with_remedy if isinstance(error, Incomplete) else str(error)


def coverage_gaps(specs: Specs) -> Rows:
    """Our APIs that an official set cannot serve, and its operations that have no handler."""
    if not specs.official:
        return []
    found = {*specs.documents, *specs.load_errors, *specs.mocked}
    absent = [api.title for api in Api if api not in found]
    rows = [("Not found", ", ".join(absent))]
    rows += [
        ("Not served", f"{api.title}: {reason(error)}") for api, error in specs.load_errors.items()
    ]
    handled = handled_operations()
    for api, document in specs.documents.items():
        for key, operation in document.operations.items():
            if (api.title, key) not in handled and handler_for(api.title, key) is None:
                rows.append(("Answers 501", f"{operation.method} {api.root}{operation.path}"))
    return rows
