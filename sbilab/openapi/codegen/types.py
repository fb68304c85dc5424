"""Reduces schemas to what Python types can express, and writes them as TypedDicts."""

import re
from collections.abc import Mapping, Sequence

from sbilab.common.jsontext import Json
from sbilab.openapi.loading.bundle import SCHEMAS
from sbilab.openapi.schemas.variants import Variant, Variants


class Typed:
    """Simplifies schemas until datamodel-code-generator writes only what mypy accepts.

    A TypedDict cannot change a member that it inherits, so allOf is flattened. Bounds, and rules
    on which members go together, are left to validation.
    """

    def __init__(self, named: Json, classes: Mapping[str, str]) -> None:
        self._named = named
        self._classes = classes
        self._variants = Variants(named)
        self._open: list[set[int]] = []

    def named(self, name: str) -> Json:
        return self.of(self._named[name])

    def of(self, *schemas: Json) -> Json:
        relevant = [schema for schema in schemas if _affects_type(schema)]
        if len(relevant) == 1 and (simple := self._by_reference(relevant[0])) is not None:
            return simple
        identity = set(map(id, relevant))
        if identity in self._open:
            return {}  # The schema contains itself, and has no name by which to refer to itself.
        self._open.append(identity)
        choices = _distinct([self._flat(variant) for variant in self._variants.of(relevant)])
        self._open.pop()
        return choices[0] if len(choices) == 1 else {"anyOf": choices}

    def _by_reference(self, schema: Json) -> Json | None:
        """Keeps the names in a schema that only refers to others."""
        if "$ref" in schema:
            return {"$ref": SCHEMAS + self._classes[schema["$ref"].removeprefix(SCHEMAS)]}
        keys = [
            key
            for key in ("allOf", "anyOf", "oneOf")
            if any(map(_affects_type, schema.get(key, ())))
        ]
        if len(keys) != 1 or schema.keys() & {
            "properties",
            "items",
            "enum",
            "additionalProperties",
        }:
            return None
        branches = [branch for branch in schema[keys[0]] if _affects_type(branch)]
        if keys == ["allOf"] and len(branches) > 1:
            return None
        choices = [self.of(branch) for branch in branches]
        choices = _distinct(choices + [{"type": "null"}] * bool(schema.get("nullable")))
        return choices[0] if len(choices) == 1 else {"anyOf": choices}

    def _flat(self, variant: Variant) -> Json:
        result: Json = {"type": variant.type} if variant.type else {}
        if variant.enum == [None]:
            return {"type": "null"}
        # A Literal holds no float, and a list of values whose type is another is a defect.
        kind = {"string": str, None: str, "integer": int, "boolean": bool}.get(variant.type)
        if variant.enum and all(type(value) is kind for value in variant.enum):
            result = {"type": variant.type or "string", "enum": variant.enum}
        elif variant.type == "array":
            result["items"] = self.of(*variant.all("items"))
        elif variant.type == "object" and variant.members:
            members = variant.members
            result["properties"] = {name: self.of(*each) for name, each in members.items()}
            result["required"] = [
                name
                for name in variant.required
                if name in members and not any(one.get("readOnly") for one in members[name])
            ]
        elif variant.values:
            result = {"type": "object", "additionalProperties": self.of(*variant.values)}
        others = [{"type": "string"}] * variant.is_open + [{"type": "null"}] * variant.nullable
        return {"anyOf": [result, *others]} if others and result else result


def python_types(schemas: Json) -> str:
    import datamodel_code_generator as codegen  # the extra `generate`

    if not schemas:
        return ""
    text = codegen.generate(
        {"components": {"schemas": schemas}, "openapi": "3.0.0", "paths": {}},
        input_file_type=codegen.InputFileType.OpenAPI,
        output_model_type=codegen.DataModelType.TypingTypedDict,
        target_python_version=codegen.PythonVersion.PY_311,
        custom_class_name_generator=_class_name,
        special_field_name_prefix="",  # The default would turn `_links` into `field_links`.
        use_closed_typed_dict=False,
        strict_nullable=True,
        disable_timestamp=True,
        formatters=[],
    )
    return re.sub(r"\A(#.*\n)+|from __future__ import annotations\n", "", str(text))


def _class_name(name: str) -> str:
    """Named schemas arrive with their final names. This names the objects inside them."""
    name = "".join(word[:1].upper() + word[1:] for word in re.findall(r"[A-Za-z0-9]+", name))
    return name if name[:1].isalpha() else f"Type{name}"


def _affects_type(schema: Json) -> bool:
    """Whether a schema says anything about the type."""
    branches = (one for key in ("allOf", "anyOf", "oneOf") for one in schema.get(key, ()))
    own = schema.keys() & {"$ref", "type", "enum", "items", "properties", "additionalProperties"}
    return bool(own) or any(map(_affects_type, branches))


def _distinct(choices: Sequence[Json]) -> list[Json]:
    return [one for number, one in enumerate(choices) if one not in choices[:number]]
