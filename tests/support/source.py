"""Reads the source of the rules, so that a test can hold the names in it against the documents."""

import ast


def nodes(root, *parts):
    """The syntax trees of these files and folders below `root`."""
    for path in (root / part for part in parts):
        for file in path.rglob("*.py") if path.is_dir() else [path]:
            yield from ast.walk(ast.parse(file.read_text()))


def literals(expressions):
    constants = (node.value for node in expressions if isinstance(node, ast.Constant))
    return [value for value in constants if isinstance(value, str)]


def calls(root, parts, *names):
    """The calls of functions or methods with these names."""
    found = (node for node in nodes(root, *parts) if isinstance(node, ast.Call))
    return [call for call in found if ast.unparse(call.func).rpartition(".")[2] in names]
