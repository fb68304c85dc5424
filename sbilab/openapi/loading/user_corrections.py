"""A user's own corrections. Their file lies in the set, so every command that loads it has them."""

from pathlib import Path
from typing import Any, NamedTuple

import jsonpatch
from jsonpointer import JsonPointerException, resolve_pointer

from sbilab.common.files import FileError, decode
from sbilab.common.jsontext import Json, clone
from sbilab.common.spelling import near_name
from sbilab.openapi.loading.yaml_parser import parse_yaml

FILE_NAME = "sbilab-corrections.yaml"

_KEYS = ("why", "file", "replace", "with", "patch")
# The operations of RFC 6902, with what each needs beside `op` and `path`.
_OPERATIONS = {
    "add": ("value",),
    "remove": (),
    "replace": ("value",),
    "move": ("from",),
    "copy": ("from",),
    "test": ("value",),
}


class Correction(NamedTuple):
    """It either replaces a text before the file is parsed, or patches the parsed file."""

    name: str
    # The file in which the user wrote it.
    origin: Path
    document: str
    wrong: str
    right: str
    patch: list[Json]

    def error(self, cause: str) -> FileError:
        return FileError(self.origin, f"{self.name}: {cause}")

    def patched(self, content: Any) -> Any | None:
        """A corrected copy, or None if a `test` shows that the file lacks the defect."""
        # Copying also separates the places that share a YAML anchor.
        content = clone(content)
        for number, step in enumerate(self.patch, 1):
            try:
                content = jsonpatch.apply_patch(content, [clone(step)], in_place=True)
            except (jsonpatch.JsonPatchException, JsonPointerException, TypeError):
                if step["op"] == "test":
                    return None
                place = step["path"]
                if "from" in step and resolve_pointer(content, step["from"], self) is self:
                    place = step["from"]
                cause = f"{self.document} has no {_first_absent(content, place)}"
                raise self.error(f"step {number} cannot {step['op']}, since {cause}") from None
        return content


def read_corrections(data: bytes, origin: Path) -> list[Correction]:
    repeated: list[tuple[int, str]] = []
    entries = parse_yaml(decode(data, origin), origin, repeated)
    for line, key in repeated:
        raise FileError(origin, f"{key!r} is repeated", line)
    if not isinstance(entries, dict | None):
        raise FileError(origin, "must be a mapping from each correction's name to its content")
    corrections = []
    for name, entry in (entries or {}).items():
        if fault := _fault(entry):
            raise FileError(origin, f"{name}: {fault}")
        texts = (entry.get("replace", ""), entry.get("with", ""))
        corrections.append(Correction(name, origin, entry["file"], *texts, entry.get("patch", [])))
    return corrections


def _fault(entry: Any) -> str | None:
    if not isinstance(entry, dict):
        return "a correction is a mapping with `file`, and `patch` or `replace` and `with`"
    for key, value in entry.items():
        if key not in _KEYS:
            near = near_name(key, _KEYS)
            hint = f"did you mean `{near}`?" if near else f"the keys are {', '.join(_KEYS)}"
            return f"there is no key `{key}`; {hint}"
        if key not in ("why", "patch") and not isinstance(value, str):
            return f"`{key}` must be text; put it in quotes"
    if "file" not in entry:
        return "`file` has to name the document to correct"
    if entry.keys() - {"why", "file"} not in ({"patch"}, {"replace", "with"}):
        return "give either `patch`, or `replace` and `with`"
    if "replace" in entry:
        return None if entry["replace"] else "`replace` is empty"
    if not (isinstance(entry["patch"], list) and entry["patch"]):
        return "`patch` must be a list of steps, such as - {op: remove, path: /info/contact}"
    faults = ((number, _step_fault(step)) for number, step in enumerate(entry["patch"], 1))
    return next((f"step {number} {fault}" for number, fault in faults if fault), None)


def _step_fault(step: Any) -> str | None:
    if not isinstance(step, dict) or str(step.get("op")) not in _OPERATIONS:
        return f"needs an `op`, which is one of {', '.join(_OPERATIONS)}"
    keys = ("op", "path", *_OPERATIONS[step["op"]])
    if step.keys() != set(keys):
        return f"must have {', '.join(keys)} and no other key, but has {', '.join(step)}"
    for key in sorted(step.keys() & {"path", "from"}):
        if not str(step[key]).startswith("/") or "~" in _unescaped(step[key]):
            return f"needs a JSON Pointer as `{key}`, such as /components/schemas/RatType"
    return None


def _unescaped(pointer: str) -> str:
    return pointer.replace("~0", "").replace("~1", "")


def _first_absent(content: Any, pointer: str) -> str:
    parts, absent = pointer.split("/"), object()
    starts = ("/".join(parts[:end]) for end in range(2, len(parts) + 1))
    return next((one for one in starts if resolve_pointer(content, one, absent) is absent), pointer)
