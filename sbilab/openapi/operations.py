"""The operations and callbacks of a bundled document."""

import re
from collections.abc import Callable, Iterator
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

    def fits(self, path: str) -> bool:
        """Whether a path below the API's root has the form of this one."""
        return _matcher(self.path)(path)

    def callbacks(self) -> Iterator[tuple[str, "Operation"]]:
        for name, paths in self.definition.get("callbacks", {}).items():
            for callback in operations(paths):
                yield name, callback


def operation_key(method: str, path: str) -> tuple[str, str]:
    """What handlers bind by. Releases rename variables, and many have no operationId."""
    return method.upper(), _VARIABLE.sub("{}", path)


@cache
def _matcher(template: str) -> Callable[[str], bool]:
    literals = map(re.escape, _VARIABLE.sub("{}", template).split("{}"))
    pattern = re.compile("[^/]+".join(literals))
    return lambda path: pattern.fullmatch(path) is not None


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
    return Parameter(declared["name"], declared["in"], required, schema, bool(contents))


def _schemas(holder: Any) -> dict[str, Json]:
    contents = holder.get("content") or {}
    return {kind: (media or {}).get("schema") or {} for kind, media in contents.items()}
