"""The operations and callbacks of a bundled document."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any

from sbilab.common.jsontext import Json

METHODS = ("get", "put", "post", "delete", "options", "head", "patch", "trace")

_VARIABLE = re.compile(r"\{([^}]*)\}")


@dataclass(frozen=True, slots=True)
class Parameter:
    name: str
    location: str
    required: bool
    schema: Json
    # Declared with `content`: the value is one JSON text.
    is_json: bool
    explode: bool = True
    deprecated: bool = False


@dataclass(frozen=True, slots=True)
class Operation:
    method: str
    path: str
    definition: Json
    parameters: tuple[Parameter, ...]

    @property
    def key(self) -> tuple[str, str]:
        return operation_key(self.method, self.path)

    @property
    def label(self) -> str:
        return f"{self.method} {self.path}"

    @property
    def variables(self) -> list[str]:
        return _VARIABLE.findall(self.path)

    @property
    def bodies(self) -> dict[str, Json]:
        """The request's schema for each media type."""
        return _schemas(self.definition.get("requestBody", {}))

    @property
    def replies(self) -> dict[str, dict[str, Json]]:
        """For each status, the schema for each media type."""
        responses = self.definition.get("responses", {})
        return {status: _schemas(response) for status, response in responses.items()}

    @property
    def precedence(self) -> list[int]:
        """Of the operations that fit a path, the lowest wins: /shared-data before /{supi}."""
        return [("{" in part) + (part == "{}") for part in self.key[1].split("/")]

    def required_headers(self, status: str) -> list[str]:
        headers = self.definition.get("responses", {}).get(status, {}).get("headers") or {}
        return [name for name, header in headers.items() if (header or {}).get("required")]

    def reply_media_type(self, status: str) -> str:
        """JSON if the document allows it, and multipart only if it allows nothing else."""
        declared = self.replies.get(status) or ["application/json"]
        best = min(declared, key=lambda kind: (not is_json(kind), "multipart/" in kind))
        return "application/octet-stream" if "*" in best else best

    def fits(self, path: str) -> bool:
        """Whether a path below the API's root has the form of this one."""
        return _pattern(self.path).fullmatch(path) is not None

    def segments_of(self, path: str) -> dict[str, str]:
        """What stands for each variable in a path that fits."""
        found = _pattern(self.path).fullmatch(path)
        return dict(zip(self.variables, found.groups() if found else (), strict=True))

    def callbacks(self) -> Iterator[tuple[str, "Operation"]]:
        for name, paths in self.definition.get("callbacks", {}).items():
            for callback in operations(paths):
                yield name, callback


def operation_key(method: str, path: str) -> tuple[str, str]:
    """What handlers bind by. Releases rename variables, and many have no operationId."""
    return method.upper(), _VARIABLE.sub("{}", path)


@cache
def _pattern(template: str) -> re.Pattern[str]:
    literals = map(re.escape, _VARIABLE.sub("{}", template).split("{}"))
    return re.compile("([^/]+)".join(literals))


def is_json(media_type: str) -> bool:
    return media_type.partition(";")[0].strip().lower().endswith(("/json", "+json"))


def operations(paths: Json) -> Iterator[Operation]:
    for path, item in paths.items():
        for method in (key for key in item if key in METHODS):
            declared = [*item.get("parameters", ()), *item[method].get("parameters", ())]
            parameters = {(one["in"], one["name"]): _parameter(one) for one in declared}
            yield Operation(method.upper(), path, item[method], tuple(parameters.values()))


def _parameter(declared: Json) -> Parameter:
    contents = list(_schemas(declared).values())
    schema = contents[0] if contents else declared.get("schema", {})
    required = declared.get("required", False)
    return Parameter(
        declared["name"],
        declared["in"],
        required,
        schema,
        bool(contents),
        declared.get("explode", True),
        bool(declared.get("deprecated")),
    )


def _schemas(holder: Any) -> dict[str, Json]:
    contents = holder.get("content") or {}
    return {kind: (media or {}).get("schema") or {} for kind, media in contents.items()}
