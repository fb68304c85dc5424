"""The operations to which a comparison is narrowed: ours, a user's handlers', or a journal's."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from sbilab.common.files import FileError
from sbilab.common.jsontext import Json
from sbilab.openapi.binding import ApiOperation
from sbilab.openapi.codegen.skeletons import untouched
from sbilab.openapi.codegen.user_code import UserFile, python_files
from sbilab.openapi.codegen.written import WrittenOperation, modules_in, read_module
from sbilab.openapi.diff.journals import requests_in
from sbilab.openapi.document import Document
from sbilab.openapi.loading.mocks import root_in
from sbilab.openapi.loading.source import OWN_SPECS
from sbilab.openapi.specs import handled_operations


class Selection:
    """Without any of the three, it has every operation. With several, it has those of each."""

    def __init__(
        self, *, handled: bool = False, handlers: Iterable[Path] = (), journals: Iterable[Path] = ()
    ) -> None:
        self.built_in = handled_operations()
        # The operations of the user's handlers, with the path as their module has it.
        self.in_code = {
            (one.title, one.key): one.label for folder in handlers for one in _handled_in(folder)
        }
        self._operations = {*self.in_code, *(self.built_in if handled else ())}
        self._requests = {request for file in journals for request in requests_in(file)}
        self._found: set[ApiOperation | tuple[str, str]] = set()
        self.is_narrow = bool(self._operations or self._requests)

    def may_concern(self, title: str, content: Json | None) -> bool:
        """Whether to load an API. `content` is its file as parsed, or None if that failed."""
        if not self.is_narrow or any(title == api for api, _ in self._operations):
            return True
        if content is None:
            return bool(self._requests)
        root = root_in(content, title)
        return any(f"{root}/" in f"{path}/" for _, path in self._requests)

    def keys_in(self, title: str, document: Document) -> set[tuple[str, str]]:
        """The keys of the document's operations that are selected."""
        if not self.is_narrow:
            return set(document.operations)
        keys = {key for key in document.operations if (title, key) in self._operations}
        self._found.update((title, key) for key in keys)
        root = root_in(document.content, title)
        operations = sorted(document.operations.values(), key=lambda one: one.precedence)
        for method, path in self._requests:
            # An API root may have a path of its own in front.
            below = f"{path}/".partition(f"{root}/")[2][:-1]
            fitting = (one for one in operations if one.method == method and one.fits(f"/{below}"))
            if f"{root}/" in f"{path}/" and (operation := next(fitting, None)):
                keys.add(operation.key)
                self._found.add((method, path))
        return keys

    def pass_over(self, title: str, content: Json | None) -> None:
        """An API could not be loaded. That is reported once, and not again for each operation."""
        self._found.update(one for one in self.in_code if one[0] == title)
        if content is not None and (root := root_in(content, title)):
            self._found.update(one for one in self._requests if f"{root}/" in f"{one[1]}/")

    def not_found(self) -> Iterator[str]:
        """What the handlers or the journals use, and no document had."""
        for (title, key), label in sorted(self.in_code.items()):
            if (title, key) not in self._found:
                yield f"{title} {label}"
        yield from map(" ".join, sorted(self._requests - self._found))


def _handled_in(folder: Path) -> list[WrittenOperation]:
    """`folder` is what `serve --handlers` takes. Its code is read, and not run."""
    if not folder.is_dir():
        raise FileError(folder, "--handlers needs a folder")
    top = folder if modules_in(folder) else folder.resolve().parent
    folders = {False: top, True: OWN_SPECS.with_name("generated")}
    names = {name for one in folders.values() for name in modules_in(one)}
    try:
        files = [UserFile(path) for path in python_files(folder) if not untouched(path)]
    except OSError as error:
        raise FileError(error.filename, error.strerror or str(error)) from None
    for error_in_file in filter(None, (file.error for file in files)):
        raise error_in_file
    found = [operation for file in files for operation in file.signatures()]
    uses = [use for file in files for use in file.uses(names)]
    for is_own, name in {(use.is_own, use.module) for use in uses}:
        module = read_module(folders[is_own], _same_api(folders[is_own], name))
        for use in (one for one in uses if (one.is_own, one.module) == (is_own, name)):
            if operation := module and module.operation(use.name):
                found.append(operation)
            elif use.function:
                cause = f"{name} has no {use.name}; `sbilab generate` says what to change"
                raise FileError(use.file, cause, use.line)
    if not found:
        raise FileError(folder, "has no handler; an untouched skeleton is none")
    return found


def _same_api(folder: Path, module: str) -> list[str]:
    titles = modules_in(folder)
    return [name for name, title in titles.items() if title == titles.get(module)]
