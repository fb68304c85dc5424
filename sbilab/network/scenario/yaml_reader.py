"""Reads YAML as a schema directs, and remembers the line of each value.

YAML's own guesses are not used: they make 1 of `001`, 8 of `010`, infinity of `1e0000` and false
of the country `NO`. A value is a number only where the schema wants one.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import yaml

from sbilab.common.files import FileError
from sbilab.common.refusal import pointer, quoted
from sbilab.network.scenario.content import ScenarioFile
from sbilab.network.scenario.scalars import Scalar, Unquoted, scalar_as
from sbilab.network.schema import TYPE_NAMES, Schema, named, resolved, unknown_member
from sbilab.openapi.loading.yaml_parser import plain_yaml_errors

# Aliases can multiply a small file, and no schema limits the depth of a free-form value.
_MOST_FREE_FORM_VALUES = 500_000
_NULL, _MERGE = "tag:yaml.org,2002:null", "tag:yaml.org,2002:merge"


class _Composer(yaml.composer.Composer, yaml.CSafeLoader):
    """libyaml's parser with Python's composer, as libyaml's composer crashes on deep nesting."""

    def __init__(self, text: str) -> None:
        yaml.CSafeLoader.__init__(self, text)
        yaml.composer.Composer.__init__(self)


def read_yaml(path: Path, text: str, schema: Schema) -> ScenarioFile:
    file = ScenarioFile(path)
    try:
        with plain_yaml_errors(path, text):
            root = _Composer(text).get_single_node()
        if root is None:
            raise FileError(path, "is empty")
        file.lines[""] = _line(root)
        file.content = _Reader(file).value(root, schema, "", "the file", patch=False)
    except RecursionError:
        raise FileError(path, "is nested too deep, or merges a mapping into itself") from None
    return file


def _line(node: yaml.Node) -> int:
    return int(node.start_mark.line) + 1


class _Reader:
    def __init__(self, file: ScenarioFile) -> None:
        self._file = file
        self._free_form_values = 0

    def value(self, node: yaml.Node, schema: Schema, at: str, name: str, *, patch: bool) -> Any:
        schema = resolved(schema)
        kind = schema["type"]
        if node.tag == _NULL:
            if patch:
                return None
            if kind != "array":
                raise self._error(node, f"{name} has no value")
            return []  # a list whose entries are all commented out
        if "x-free-form" in schema and isinstance(node, yaml.MappingNode):
            return self._free_form(node, at)
        if kind == "object" and isinstance(node, yaml.MappingNode):
            return self._mapping(node, schema, at, patch=patch)
        if kind == "array" and isinstance(node, yaml.SequenceNode):
            return self._list(node, schema["items"], at, f"an entry of {name}")
        if not isinstance(node, yaml.ScalarNode):
            raise self._error(node, f"{name} must be {TYPE_NAMES[kind]}")
        scalar = scalar_as(node.value, kind)
        if scalar is None:
            raise self._error(node, f"{name} must be {TYPE_NAMES[kind]}, not {quoted(node.value)}")
        return scalar

    def _free_form(self, node: yaml.Node, at: str) -> Any:
        self._free_form_values += 1
        if self._free_form_values > _MOST_FREE_FORM_VALUES:
            raise self._error(node, f"the file grows past {_MOST_FREE_FORM_VALUES} values")
        if isinstance(node, yaml.ScalarNode):
            return None if node.tag == _NULL else (Scalar if node.style else Unquoted)(node.value)
        if isinstance(node, yaml.SequenceNode):
            self._file.lines |= {f"{at}/{n}": _line(one) for n, one in enumerate(node.value)}
            return [self._free_form(one, f"{at}/{n}") for n, one in enumerate(node.value)]
        members = self._members(node).items()
        self._file.lines |= {at + pointer(name): _line(key) for name, (key, _) in members}
        return {name: self._free_form(one, at + pointer(name)) for name, (_, one) in members}

    def _list(self, node: yaml.SequenceNode, schema: Schema, at: str, name: str) -> list[Any]:
        entries = []
        for index, entry in enumerate(node.value):
            self._file.lines[f"{at}/{index}"] = _line(entry)
            entries.append(self.value(entry, schema, f"{at}/{index}", name, patch=False))
        return entries

    def _mapping(
        self, node: yaml.MappingNode, schema: Schema, at: str, *, patch: bool
    ) -> dict[str, Any]:
        properties = dict(schema.get("properties", {}))
        for other in schema.get("x-members-of", ()):
            properties.update(named(other)["properties"])
        patch = patch or "x-merge-patch" in schema
        mapping = {}
        for name, (key, value) in self._members(node).items():
            member = properties.get(name) or schema.get("additionalProperties")
            if not member or member.get("readOnly"):
                raise self._error(key, unknown_member(name, properties))
            self._file.lines[at + pointer(name)] = _line(key)
            mapping[name] = self.value(value, member, at + pointer(name), name, patch=patch)
        return mapping

    def _members(self, node: yaml.Node) -> dict[str, tuple[yaml.Node, yaml.Node]]:
        if not isinstance(node, yaml.MappingNode):
            raise self._error(node, "<< merges mappings only")
        own: dict[str, tuple[yaml.Node, yaml.Node]] = {}
        for key, value in node.value:
            if not isinstance(key, yaml.ScalarNode):
                raise self._error(key, "a key must be text")
            if key.value in own:
                first = _line(own[key.value][0])
                raise self._error(
                    key, f"{quoted(key.value)} is repeated; it is also on line {first}"
                )
            own[key.value] = key, value
        if "<<" in own and own["<<"][0].tag == _MERGE:
            for merged in _entries(own.pop("<<")[1]):
                own = self._members(merged) | own
        return own

    def _error(self, node: yaml.Node, cause: str) -> FileError:
        return FileError(self._file.path, cause, _line(node))


def _entries(node: yaml.Node) -> Iterator[yaml.Node]:
    yield from node.value if isinstance(node, yaml.SequenceNode) else [node]
