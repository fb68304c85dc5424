"""Loads the user's handlers that `--handlers` names, calls them, and checks their replies."""

import importlib
import inspect
import logging
import sys
import traceback
from collections.abc import Iterator
from contextlib import suppress
from http import HTTPStatus
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple, cast

import orjson

from sbilab.common.files import FileError
from sbilab.common.refusal import Cause, Refusal
from sbilab.openapi.apis import Api
from sbilab.openapi.binding import Handler, Problem, Reply, bound, is_built_in
from sbilab.openapi.codegen.names import HANDLERS
from sbilab.openapi.codegen.skeletons import untouched
from sbilab.openapi.codegen.user_code import UserFile, python_files
from sbilab.openapi.codegen.written import OUTDATED, is_generated, modules_in
from sbilab.openapi.document import Document
from sbilab.openapi.operations import Operation, is_json
from sbilab.openapi.schemas.media import RELATED, readable, readable_schemas
from sbilab.openapi.schemas.multipart import Multipart, references
from sbilab.openapi.specs import Specs
from sbilab.runtime.store.collection import Collection, Store

log = logging.getLogger("sbilab")

_PACKAGE = "sbilab_user"
# Why a handler is not served: regenerating has changed its parameters, or nothing imports it.
_set_aside: list[FileError] = []


def load_handlers(folder: Path, specs: Specs) -> None:
    """Imports the handlers in `folder`, and checks their signatures.

    `folder` is what `sbilab generate` wrote, or its handlers/, or any folder of modules.
    """
    if not folder.is_dir():
        raise FileError(folder, "--handlers needs a folder")
    top = folder = folder.resolve()
    if is_generated(folder / "__init__.py") and (folder / HANDLERS).is_dir():
        folder /= HANDLERS
    elif is_generated(folder.parent / "__init__.py"):
        top = folder.parent
    # Regenerating may have cleared away the last skeleton.
    if not (files := sorted(folder.glob("[!._]*.py"))) and folder == top:
        raise FileError(folder, "has no Python module; `sbilab generate` writes skeletons")
    # The folder is imported under our own package name, so one called `json` hides no real module.
    sys.modules[_PACKAGE] = ModuleType(_PACKAGE)
    sys.modules[_PACKAGE].__path__ = [str(top)]
    # An untouched skeleton handles nothing, and one of another release may not even import.
    for file in (file for file in files if not untouched(file)):
        _import(".".join((_PACKAGE, *file.relative_to(top).with_suffix("").parts)), file, top)
    _set_aside.extend(_not_imported(folder, top))
    documents = specs.by_title()
    for (title, key), handlers in _user_handlers().items():
        if len(handlers) > 1:
            first = _file_and_line(handlers[0])
            raise _handler_error(
                handlers[1], f"handles the same operation as {first[0]}, line {first[1]}"
            )
        if title in documents and key in documents[title].operations:
            document = documents[title]
            try:
                _check_signature(handlers[0], readable(document.operations[key], document.named))
            except FileError as error:
                if not _is_outdated((title, key)):
                    raise
                bound[title, key].remove(handlers[0])
                _set_aside.append(error)


def summary(specs: Specs) -> str:
    """The start-up message's line about the user's handlers. It is empty without --handlers."""
    served = {(title, key) for title, one in specs.by_title().items() for key in one.operations}
    operations = _user_handlers().keys()
    replaced = sum(any(map(is_built_in, bound[operation])) for operation in operations & served)
    # The user's only way to serve an API that is not ours is --mock.
    unmocked = {title for title, _ in operations} - {*specs.by_title(), *(api.title for api in Api)}
    unused = ", ".join(
        f"{title} {' '.join(key)}"
        for title, key in sorted(operations - served)
        if title not in unmocked
    )
    parts = (
        f"{len(operations & served)} bound" * (_PACKAGE in sys.modules),
        f"{replaced} in place of sbilab's own" * bool(replaced),
        unused and f"not in the loaded documents: {unused}",
        *(f"{title} is not served without --mock {title}" for title in sorted(unmocked)),
        *(f"not served: {error}" for error in _set_aside),
    )
    return "; ".join(filter(None, parts))


class UserHandler:
    """Calls a user's handler. The result is None if the handler raises NotImplementedError."""

    def __init__(self, handler: Handler, document: Document, operation: Operation) -> None:
        self._handler = handler
        self._name = "the handler at {}, line {},".format(*_file_and_line(handler))
        self._arity = _arity(operation)
        self._declared = operation.replies
        self._validators = {
            status: document.validator(schema, "reply")
            for status, bodies in operation.replies.items()
            for kind, schema in readable_schemas(bodies, document.named).items()
            if is_json(kind) or kind == RELATED
        }

    async def __call__(self, *arguments: Any) -> Reply | None:
        try:
            # The handler gets None for an optional body that was not sent.
            reply = await self._handler(*(*arguments, None)[: self._arity])
            self._check_reply(reply)
        except NotImplementedError:
            return None
        except Problem as problem:
            raise _refusal(problem) from None
        except Refusal:
            raise
        except Exception as error:
            log.error("%s failed", self._name, exc_info=error)
            detail = "a handler from --handlers failed; the lab's log has the details"
            raise Refusal(Cause.SYSTEM_FAILURE, detail) from None
        return cast(Reply, reply)

    def _check_reply(self, reply: object) -> None:
        """Logs a reply that breaks the document. It is still sent, since a test may want that."""
        if not isinstance(reply, Reply):
            raise TypeError(f"it returned {type(reply).__name__}, not a reply from sbilab.sdk")
        status, sent = str(reply.status), reply.body
        if isinstance(sent, Multipart):
            for _, content_id in references(sent.json):
                if content_id not in sent.parts:
                    log.warning("%s refers to a part %r that it lacks", self._name, content_id)
            sent = sent.json
        # Bytes are sent as they are, and are not checked.
        body = sent if isinstance(sent, bytes) else orjson.loads(orjson.dumps(sent))
        if status not in self._declared:
            log.warning("%s answered %s, which the document does not list", self._name, status)
        elif body is None and not status.startswith("2"):
            return  # An error or a redirect may come without its body.
        elif status in self._validators and not isinstance(body, bytes):
            for one in self._validators[status].violations(body, thorough=False):
                log.warning("%s broke the schema: %r %s", self._name, one.pointer, one.reason)


class HandlerStore:
    """The `call.store` of one API's handlers."""

    def __init__(self, store: Store, title: str) -> None:
        self._store = store
        self._values: Collection[Any] = store.collection(f"handlers of {title}")

    def get(self, key: str) -> Any:
        return self._values.get(key)

    def put(self, key: str, value: object) -> None:
        with self._store.transaction():
            self._values.put(key, value)

    def delete(self, key: str) -> bool:
        with self._store.transaction():
            return self._values.delete(key)

    def keys(self) -> list[str]:
        return self._values.keys()


def _user_handlers() -> dict[Any, list[Handler]]:
    found = {
        operation: [one for one in each if not is_built_in(one)]
        for operation, each in bound.items()
    }
    return {operation: handlers for operation, handlers in found.items() if handlers}


def _import(module: str, file: Path, top: Path) -> None:
    try:
        importlib.import_module(module)
    except SyntaxError as error:
        raise FileError(error.filename or file, error.msg, error.lineno) from None
    except Exception as error:
        frames = traceback.extract_tb(error.__traceback__)
        user_frames = [frame for frame in frames if Path(frame.filename).is_relative_to(top)]
        where, line = (
            (user_frames[-1].filename, user_frames[-1].lineno) if user_frames else (str(file), None)
        )
        cause = f"{type(error).__name__}: {error}{_remedy(error)}"
        raise FileError(where, cause, line) from None


def _not_imported(folder: Path, top: Path) -> Iterator[FileError]:
    """The handlers in subfolders that no module has imported."""
    if not (modules := modules_in(top)):
        return
    with suppress(OSError):
        for file in python_files(folder):
            parts = file.relative_to(top).with_suffix("").parts
            module = ".".join((_PACKAGE, *parts)).removesuffix(".__init__")
            if file.parent == folder or module in sys.modules or "._" in module:
                continue
            for use in [one for one in UserFile(file).uses(modules) if one.function][:1]:
                yield FileError(file, f"no module of {folder.name} imports it", use.line)


def _remedy(error: Exception) -> str:
    """What to do about a name that a generated module lacks."""
    file = getattr(error, "path", None) or getattr(getattr(error, "obj", None), "__file__", None)
    is_lacking = isinstance(error, AttributeError | ImportError) and isinstance(file, str)
    return "; `sbilab generate` says what to change" * (
        is_lacking and is_generated(Path(str(file)))
    )


def _is_outdated(operation: object) -> bool:
    """Whether `sbilab generate` has changed the operation's parameters under its handler."""
    modules = [one for one in list(sys.modules.values()) if type(one) is ModuleType]
    return any(operation in vars(module).get(OUTDATED, ()) for module in modules)


def _check_signature(handler: Handler, operation: Operation) -> None:
    wanted = ["call", *operation.variables, "body"][: _arity(operation)]
    try:
        inspect.signature(handler).bind(*wanted)
    except TypeError:
        raise _handler_error(
            handler, f"a handler of {operation.label} takes {', '.join(wanted)}"
        ) from None
    if not inspect.iscoroutinefunction(handler):
        raise _handler_error(handler, "a handler has to be `async def`")


def _arity(operation: Operation) -> int:
    return 1 + len(operation.variables) + bool(operation.bodies)


def _file_and_line(handler: Handler) -> tuple[str, int | None]:
    code = getattr(inspect.unwrap(handler), "__code__", None)
    return (code.co_filename, code.co_firstlineno) if code else (repr(handler), None)


def _handler_error(handler: Handler, cause: str) -> FileError:
    file, line = _file_and_line(handler)
    return FileError(file, cause, line)


class _CustomCause(NamedTuple):
    name: str
    status: int


def _refusal(problem: Problem) -> Refusal:
    status = HTTPStatus(problem.status)
    refusal = Refusal(
        status, problem.detail, reasons=problem.invalid_params, headers=problem.headers
    )
    if problem.cause is not None:
        # A handler may name a cause that `Cause` lacks. Only the cause's name is rendered.
        refusal.cause = cast(Cause, _CustomCause(problem.cause, status))
    return refusal
