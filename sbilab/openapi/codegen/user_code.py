"""Finds where a user's files use the names of generated modules, without running those files."""

import ast
import re
from collections.abc import Container, Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from sbilab.common.files import FileError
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
        imported: dict[str, list[str]] = {}
        starred: list[list[str]] = []
        found: list[tuple[int, list[str], Function | None]] = []
        for line, local, path in self._imports():
            if local == "*":
                starred.append(path[:-1])
            else:
                imported[local] = path
                found.append((line, path, None))
        functions = (node for node in self._nodes if isinstance(node, Function))
        decorated = {id(one): node for node in functions for one in node.decorator_list}
        for node in self._nodes:
            if isinstance(node, ast.Name | ast.Attribute) and (words := _dotted(node)):
                function = decorated.get(id(node))
                if words[0] in imported:
                    found.append((node.lineno, imported[words[0]] + words[1:], function))
                elif len(words) == 1 and (function or words[0].endswith(("Call", "Reply"))):
                    found += [(node.lineno, path + words, function) for path in starred]
        for line, path, function in found:
            if len(path) > 1 and path[-2] in modules and not path[-1].startswith("__"):
                yield Use(self.file, line, path[-2], path[-1], function, path[:2] == _OWN_PACKAGE)

    def _imports(self) -> Iterator[tuple[int, str, list[str]]]:
        """The line, the local name, and the dotted path of all that is imported."""
        for node in self._nodes:
            if isinstance(node, ast.ImportFrom):
                start = node.module.split(".") if node.module else []
                for one in node.names:
                    yield node.lineno, one.asname or one.name, [*start, one.name]
            elif isinstance(node, ast.Import):
                for one in node.names:
                    path = one.name.split(".")
                    yield node.lineno, one.asname or path[0], path if one.asname else path[:1]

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


def _dotted(node: ast.expr) -> list[str]:
    """The words of a name such as api.create_pet. There are none if it is another expression."""
    if isinstance(node, ast.Attribute):
        return (words := _dotted(node.value)) and [*words, node.attr]
    return [node.id] if isinstance(node, ast.Name) else []


def _line(use: Use) -> int:
    return use.line
