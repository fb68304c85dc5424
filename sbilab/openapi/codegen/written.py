"""Reads a generated module without running it: its API, its operations and its types."""

import ast
from collections.abc import Iterable
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from sbilab.openapi.operations import operation_key

NOTICE = "Written by `sbilab generate`. Do not edit."
# A module's variable with the operations whose handlers have yet to follow new parameters.
OUTDATED = "_SBILAB_OUTDATED"


class WrittenOperation(NamedTuple):
    title: str
    method: str
    path: str
    # The type of its handlers. It is absent where only the name is kept.
    handler: ast.expr | None = None

    @property
    def key(self) -> tuple[str, str]:
        return operation_key(self.method, self.path)

    @property
    def label(self) -> str:
        return f"{self.method} {self.path}"

    @property
    def parameters(self) -> list[str] | None:
        match self.handler:
            case ast.Subscript(slice=ast.Tuple(elts=[ast.List(elts=types), _])):
                return list(map(ast.unparse, types))
        return None


class Written:
    def __init__(self, code: str) -> None:
        self.operations: dict[str, WrittenOperation] = {}
        self.types: dict[str, ast.stmt] = {}
        # What the document no longer has, and the module keeps for the user's code.
        self.kept_operations: dict[str, WrittenOperation] = {}
        self.kept_types: set[str] = set()
        self.outdated: set[tuple[str, str]] = set()
        for statement in ast.parse(code).body:
            if isinstance(statement, ast.If):
                self._read_kept(statement.body)
            else:
                self._read(statement)

    @cached_property
    def names(self) -> dict[tuple[str, str], str]:
        """The name of each operation, by its key. An alias comes after the name, and loses."""
        return {one.key: name for name, one in reversed(self.operations.items())}

    def operation(self, name: str) -> WrittenOperation | None:
        return self.operations.get(name) or self.kept_operations.get(name)

    def types_of(self, operation: WrittenOperation) -> dict[str, str]:
        """The code of each type that the operation's handlers meet, at any depth."""
        found: dict[str, str] = {}
        queue: list[ast.AST] = [operation.handler] if operation.handler else []
        for node in queue:
            for name in (one.id for one in ast.walk(node) if isinstance(one, ast.Name)):
                if name in self.types and name not in found:
                    found[name] = _essence(self.types[name])
                    queue.append(self.types[name])
        return found

    def _read(self, statement: ast.stmt) -> None:
        match statement:
            case ast.ClassDef(name=name) | ast.AnnAssign(target=ast.Name(id=name)):
                self.types[name] = statement
            case ast.Assign(targets=[ast.Name(id=name)], value=value):
                if isinstance(value, ast.Name) and value.id in self.operations:
                    self.operations[name] = self.operations[value.id]
                elif operation := signature_in(value):
                    self.operations[name] = operation
                else:
                    self.types[name] = statement

    def _read_kept(self, statements: Iterable[ast.stmt]) -> None:
        for statement in statements:
            match statement:
                case ast.Assign(targets=[ast.Name(id=name)], value=value):
                    if name == OUTDATED:
                        self.outdated = {key for _, key in ast.literal_eval(value)}
                    elif operation := signature_in(value):
                        self.kept_operations[name] = operation
                    else:
                        self.kept_types.add(name)


def signature_in(node: ast.AST) -> WrittenOperation | None:
    """The operation, if the node is a call of `Signature`."""
    match node:
        case ast.Call(
            func=called,
            args=[ast.Constant(str(title)), ast.Constant(str(method)), ast.Constant(str(path))],
        ) if ast.unparse(called).partition("[")[0].endswith("Signature"):
            handler = called.slice if isinstance(called, ast.Subscript) else None
            return WrittenOperation(title, method, path, handler)
    return None


def is_generated(file: Path) -> bool:
    return title_in(file) is not None


def title_in(file: Path) -> str | None:
    """The API of a generated file. None if sbilab did not write it."""
    if not file.is_file():
        return None
    with file.open(encoding="utf-8-sig", errors="replace") as stream:
        head, notice, _ = stream.readline().partition(NOTICE)
    return head.removeprefix('"""').removesuffix(". ") if notice else None


def modules_in(folder: Path) -> dict[str, str]:
    """The API of each generated module in a folder, by the module's name."""
    titles = {file.stem: title_in(file) for file in sorted(folder.glob("[!_]*.py"))}
    return {name: title for name, title in titles.items() if title is not None}


def read_module(folder: Path, names: Iterable[str]) -> Written | None:
    """The first of these modules that is more than another name for one of them."""
    for file in (folder / f"{name}.py" for name in names):
        try:
            module = Written(file.read_text(encoding="utf-8-sig")) if is_generated(file) else None
        except (SyntaxError, ValueError):
            continue  # Somebody edited it, and it is about to be rewritten.
        if module and (module.operations or module.kept_operations or module.kept_types):
            return module
    return None


def _essence(definition: ast.stmt) -> str:
    """Its code without the further statuses, which come and go and which sbilab 0.1 left out."""
    return ast.unparse(definition).partition(" | Reply[Literal[")[0]
