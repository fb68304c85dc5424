"""Turns a document and what it refers to into one document, following only references in use."""

import re
from pathlib import PurePosixPath
from typing import Any, NamedTuple
from urllib.parse import unquote

from jsonpointer import JsonPointerException, resolve_pointer

from sbilab.common.files import FileError
from sbilab.common.jsontext import Json
from sbilab.openapi.loading import dangling
from sbilab.openapi.loading.source import Source

SCHEMAS = "#/components/schemas/"
_KEPT_BESIDE_REF = ("readOnly", "writeOnly", "nullable")
# YAML aliases can multiply a small file. The largest official API has a twentieth of this.
_MOST_NODES = 2_000_000


class Incomplete(FileError):
    """A reference leads nowhere. `missing` maps each absent target to the files that need it."""

    def __init__(self, source: Source, missing: dict[str, set[str]]) -> None:
        causes = (
            f"no {what}, which {' and '.join(sorted(needing))} need{'s' * (len(needing) == 1)}"
            for what, needing in sorted(missing.items())
        )
        super().__init__(source.location, f"has {'; '.join(causes)}")
        self.missing = missing

    @property
    def with_remedy(self) -> str:
        """The message for a command that has the flag."""
        return f"{self}; {dangling.FLAG} leaves that part unchecked"


class Bundle(NamedTuple):
    content: Json
    # The file of each named schema.
    origins: dict[str, str]
    # For each absent file or schema, the files that refer to it. `content` has stand-ins for them.
    missing: dict[str, set[str]]


def bundle(source: Source, *files: str) -> Json:
    """Returns one self-contained document. Files after the first add their paths to it.

    Named schemas end up in `components`. Every other reference is replaced by its target.
    """
    found = bundle_what_exists(source, *files)
    if found.missing:
        raise Incomplete(source, found.missing)
    return found.content


def bundle_what_exists(source: Source, *files: str) -> Bundle:
    return _Bundler(source).run(files)


def plain_name(name: str) -> str:
    """A schema's name without the file name that `bundle` appends when two files use one name."""
    return re.sub(r"_TS[0-9]+_.*", "", name)


class _Bundler:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._names: dict[tuple[str, str], str] = {}
        self._schemas: Json = {}
        self._pending: list[tuple[str, str, Any]] = []
        self._inlining: list[tuple[str, str]] = []
        self._missing: dict[str, set[str]] = {}
        self._nodes = 0

    def run(self, files: tuple[str, ...]) -> Bundle:
        roots = [self._source.load(file) for file in files]
        paths: Json = {}
        for file, root in zip(files, roots, strict=True):
            if not isinstance(root, dict) or not isinstance(root.get("paths"), dict):
                raise FileError(self._source.location / file, "is not an OpenAPI document")
            paths |= self._copy(root["paths"], file)
        while self._pending:
            name, file, schema = self._pending.pop(0)
            self._schemas[name] = self._copy(schema, file)
        components = {"schemas": self._schemas}
        if schemes := (roots[0].get("components") or {}).get("securitySchemes"):
            components["securitySchemes"] = schemes
        origins = {name: file for (file, _), name in self._names.items()}
        return Bundle(
            {**roots[0], "paths": paths, "components": components}, origins, self._missing
        )

    def _copy(self, node: Any, file: str) -> Any:
        self._nodes += 1
        if self._nodes > _MOST_NODES:
            raise FileError(self._source.location / file, f"grows past {_MOST_NODES} values")
        if isinstance(node, list):
            return [self._copy(item, file) for item in node]
        if not isinstance(node, dict):
            return node
        if isinstance(node.get("$ref"), str):
            return self._resolve_reference(node, file)
        # A discriminator is a hint for generators; its mapping would point outside the bundle.
        return {
            key: self._copy(value, file)
            for key, value in node.items()
            if not (key == "discriminator" and "propertyName" in value)
        }

    def _resolve_reference(self, node: Json, file: str) -> Any:
        target_file, _, fragment = node["$ref"].partition("#")
        # Only the file's name counts, so no reference leaves the set or the machine.
        location = (PurePosixPath(target_file).name or file, unquote(fragment))
        name = ("#" + location[1]).removeprefix(SCHEMAS)
        if "/" in name or name.startswith("#"):
            if location in self._inlining:
                raise FileError(self._source.location / file, f"{node['$ref']} refers to itself")
            self._inlining.append(location)
            inlined = self._copy(self._target(location, file), location[0])
            self._inlining.pop()
            return inlined
        if location not in self._names:
            if name in self._schemas:
                name = f"{name}_{PurePosixPath(location[0]).stem}"
            self._names[location], self._schemas[name] = name, None
            self._pending.append((name, location[0], self._target(location, file)))
        reference = {"$ref": SCHEMAS + self._names[location]}
        keywords = {keyword: True for keyword in _KEPT_BESIDE_REF if node.get(keyword)}
        return {"allOf": [reference], **keywords} if keywords else reference

    def _target(self, location: tuple[str, str], needed_by: str) -> Any:
        file, fragment = location
        try:
            if file in self._source:
                return resolve_pointer(self._source.load(file), fragment)
        except JsonPointerException:
            file = f"{file}#{fragment}"
        self._missing.setdefault(file, set()).add(needed_by)
        return dangling.stand_in("#".join(location), fragment)
