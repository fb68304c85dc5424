"""Finds where a user's files use the names of generated modules, without running those files."""

import ast
import builtins
import re
from collections.abc import Container, Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from sbilab.common.files import FileError
from sbilab.openapi.codegen.user_imports import defined_in, dotted, imports_in, resolved
from sbilab.openapi.codegen.written import WrittenOperation, is_generated, signature_in

Function = ast.FunctionDef | ast.AsyncFunctionDef

_OWN_PACKAGE = ["sbilab", "generated"]


class Use(NamedTuple):
    file: Path
    line: int
    module: str
    name: str
    # The function that the name decorates.
    function: Function | None = None
    # Whether the module is one of `sbilab.generated`, and not of the user's folder.
    is_own: bool = False

    def takes(self, count: int) -> bool:
        """Whether the function can be called with so many arguments. True if that is unknown."""
        if self.function is None or len(self.function.decorator_list) > 1:
            return True
        arguments = self.function.args
        most = len(arguments.posonlyargs) + len(arguments.args)
        return most - len(arguments.defaults) <= count and (count <= most or bool(arguments.vararg))


class UserFile:
    def __init__(self, file: Path) -> None:
        self.file = file
        data = file.read_bytes()
        self.text = data.decode("utf-8-sig", "replace").replace("\r\n", "\n")
        self.error: FileError | None = None
        self._nodes: list[ast.AST] = []
        try:
            self._nodes = list(ast.walk(ast.parse(data)))
        except (SyntaxError, ValueError, RecursionError) as error:
            cause = getattr(error, "msg", str(error))
            self.error = FileError(file, cause, getattr(error, "lineno", None))

    def uses(self, modules: Container[str]) -> list[Use]:
        """Each name once, at the place where it decorates a function or else at its first."""
        found = sorted(self._guessed(modules) if self.error else self._uses(modules), key=_line)
        decorating = [use for use in found if use.function]
        others = {(use.module, use.name): use for use in reversed(found)}
        for use in decorating:
            others.pop((use.module, use.name), None)
        return sorted([*decorating, *others.values()], key=_line)

    def signatures(self) -> Iterator[WrittenOperation]:
        """The operations that the file binds by a `Signature` of its own."""
        return filter(None, map(signature_in, self._nodes))

    def _uses(self, modules: Container[str]) -> Iterator[Use]:
        imports = list(imports_in(self.file, self._nodes))
        imported = {one.local: one.path for one in imports}
        starred = [one.path[:-1] for one in imports if one.local == "*"]
        found: list[tuple[int, list[str], Function | None]] = [
            (one.line, one.path, None) for one in imports if one.local.isidentifier()
        ]
        functions = (node for node in self._nodes if isinstance(node, Function))
        decorated = {id(one): node for node in functions for one in node.decorator_list}
        defined = {*dir(builtins), *defined_in(self._nodes)}
        for node in self._nodes:
            if isinstance(node, ast.Name | ast.Attribute) and (words := dotted(node)):
                function = decorated.get(id(node))
                if path := resolved(words, imported):
                    found.append((node.lineno, path, function))
                elif len(words) == 1 and words[0] not in defined:
                    is_candidate = function or words[0].endswith(("Call", "Reply"))
                    found += [
                        (node.lineno, one + words, function) for one in starred if is_candidate
                    ]
        for line, path, function in found:
            if len(path) > 1 and path[-2] in modules and not path[-1].startswith("__"):
                yield Use(self.file, line, path[-2], path[-1], function, path[:2] == _OWN_PACKAGE)

    def _guessed(self, modules: Container[str]) -> Iterator[Use]:
        """For a file that does not parse, so that its names are kept while the user mends it."""
        imports = re.findall(r"import +(\w+)(?: +as +(\w+))?", self.text)
        for module, local in (pair for pair in imports if pair[0] in modules):
            for found in re.finditer(rf"\b{local or module}\.(\w+)", self.text):
                yield Use(self.file, self.text.count("\n", 0, found.start()) + 1, module, found[1])


def python_files(folder: Path, *, deep: bool = True) -> Iterator[Path]:
    """The modules of a folder that sbilab did not generate. Virtual environments are left out."""
    for path in sorted(folder.iterdir()) if folder.is_dir() else ():
        if path.name.startswith("."):
            continue
        if path.suffix == ".py" and path.is_file() and not is_generated(path):
            yield path
        elif deep and path.is_dir() and not (path.is_symlink() or (path / "pyvenv.cfg").exists()):
            yield from python_files(path)


def distinct(files: Iterable[Path]) -> list[Path]:
    first: dict[Path, Path] = {}
    for file in files:
        first.setdefault(file.resolve(), file)
    return list(first.values())


def _line(use: Use) -> int:
    return use.line
