"""What the names in a user's file stand for, also if another file of theirs passes them on."""

import ast
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from sbilab.openapi.codegen.written import is_generated


class Imported(NamedTuple):
    line: int
    # Such as `api`, `common.api` or `*`.
    local: str
    # The dotted path of what it stands for.
    path: list[str]


def imports_in(
    file: Path, nodes: Sequence[ast.AST], within: tuple[Path, ...] = ()
) -> Iterator[Imported]:
    """`within` has the files whose imports have led here, so that a circle ends."""
    paths: dict[str, list[str]] = {}
    for node in nodes:
        found: list[Imported] = []
        match node:
            case ast.ImportFrom():
                for name in node.names:
                    found += _from(file, node, name, (*within, file.resolve()))
            case ast.Import():
                for name in node.names:
                    path = name.name.split(".")
                    local = name.asname or path[0]
                    found.append(Imported(node.lineno, local, path if name.asname else path[:1]))
            case ast.Assign(targets=[ast.Name(id=local)], col_offset=0):
                if path := resolved(dotted(node.value), paths):
                    found.append(Imported(node.lineno, local, path))
        paths |= {one.local: one.path for one in found}
        yield from found


def resolved(words: list[str], paths: Mapping[str, list[str]]) -> list[str]:
    """The full path of a dotted name. It is empty unless the name begins with an imported one."""
    for end in range(len(words), 0, -1):
        if path := paths.get(".".join(words[:end])):
            return path + words[end:]
    return []


def dotted(node: ast.expr) -> list[str]:
    """The words of a name such as api.create_pet. There are none if it is another expression."""
    if isinstance(node, ast.Attribute):
        return (words := dotted(node.value)) and [*words, node.attr]
    return [node.id] if isinstance(node, ast.Name) else []


def defined_in(nodes: Sequence[ast.AST]) -> Iterator[str]:
    """The names that a file defines or imports, apart from a handler that has its operation's."""
    for node in nodes:
        match node:
            case ast.Name(id=name, ctx=ast.Store()) | ast.ClassDef(name=name):
                yield name
            case ast.FunctionDef() | ast.AsyncFunctionDef():
                if [node.name] not in map(dotted, node.decorator_list):
                    yield node.name
            case ast.alias():
                yield node.asname or node.name


def _from(
    file: Path, node: ast.ImportFrom, name: ast.alias, within: tuple[Path, ...]
) -> list[Imported]:
    start, local = node.module.split(".") if node.module else [], name.asname or name.name
    plain = [Imported(node.lineno, local, [*start, name.name])]
    folders = file.absolute().parents
    if not 0 < node.level <= len(folders):
        return plain
    place = folders[node.level - 1].joinpath(*start)
    if inner := _own_file(place / name.name):
        passed_on = [(f"{local}.{one.local}", one.path) for one in _imports_of(inner, within)]
    elif source := _own_file(place):
        passed_on = [
            (one.local if local == "*" else local, one.path)
            for one in _imports_of(source, within)
            if name.name in ("*", one.local)
        ]
        # A package of the user's may have generated modules in it.
        if not passed_on and source.name == "__init__.py":
            return plain
    else:
        return plain
    return [Imported(node.lineno, *one) for one in passed_on]


def _own_file(module: Path) -> Path | None:
    """The file of a module or a package, unless there is none or sbilab generated it."""
    files = (module / "__init__.py", module.parent / f"{module.name}.py")
    file = next((one for one in files if one.is_file()), None)
    return None if file is None or is_generated(file) else file


def _imports_of(file: Path, within: tuple[Path, ...]) -> list[Imported]:
    if file.resolve() in within:
        return []
    try:
        return list(imports_in(file, list(ast.walk(ast.parse(file.read_bytes()))), within))
    except (SyntaxError, ValueError, RecursionError):
        return []  # It is reported when that file's turn comes.
