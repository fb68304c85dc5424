"""The empty handlers that `sbilab generate` writes, and how it knows that nobody changed one."""

import hashlib
import re
from pathlib import Path
from typing import NamedTuple

from sbilab.openapi.codegen.names import former_snake, unused

_TEMPLATE = '''"""{label}.

This file is yours once you change it. Until then, sbilab keeps it current [{checksum}].
"""

from .. import {module} as api


@api.{name}
async def {name}({parameters}) -> api.{prefix}Reply:
{summary}    # Return {replies}, or raise Problem.
    # Import them from sbilab.sdk.
    raise NotImplementedError
'''
_CHECKSUM = re.compile(r"(?<=sbilab keeps it current \[)[0-9a-f]{8}")
_HEAD = re.compile(r'"""(?P<title>.*?): (?P<method>[A-Z]+) (?P<path>/.*)\.\n')
_BINDING = re.compile(r"^from \.\. import (?P<module>\w+) as api\s+@api\.(?P<name>\w+)$", re.M)
# What sbilab 0.1 wrote. It has no checksum, so each of its lines is matched.
_REPLY = r"(?:(?:Ok|Created|Accepted)\[[\w\[\]. |]+?\]|NoContent|NotModified|Reply)"
_FORMER = re.compile(
    _HEAD.pattern + r'\nThis file is yours: sbilab never rewrites it\.\n"""\n\n'
    r"from \.\. import \w+ as api\n\n\n@api\.(?P<name>\w+)\n"
    r"async def (?P=name)\((?P<parameters>[\w\s,:.|\[\]]+)\) -> [\s(]*api\.\w+Reply[\s)]*:\n"
    r"(?:    # (?P<summary>.*)\n)?"
    rf"    # Return {_REPLY}(?: or {_REPLY})*, or raise Problem\.\n"
    r"    # Import them from sbilab\.sdk\.\n    raise NotImplementedError\n"
)


class Skeleton(NamedTuple):
    file: Path
    module: str
    name: str
    method: str
    path: str
    # None in a skeleton of sbilab 0.1.
    checksum: str | None
    # In such a one, the comment that the operation's summary gave, unless the user wrote it.
    summary: str


def skeleton_code(**fields: str) -> str:
    checksum = _checksum(_TEMPLATE.format(checksum="0" * 8, **fields))
    return _TEMPLATE.format(checksum=checksum, **fields)


def skeleton_file(folder: Path, module: str, name: str) -> Path:
    return folder / f"{module}_{name}.py"


def untouched(file: Path) -> Skeleton | None:
    """The skeleton in a file, unless the user has changed, renamed or linked it."""
    try:
        text = file.read_text(encoding="utf-8-sig")
    except (OSError, ValueError):
        return None
    head, binding = _HEAD.match(text), _BINDING.search(text)
    if not (head and binding) or file.is_symlink():
        return None
    if file != skeleton_file(file.parent, *binding.groups()):
        return None
    fields = (file, binding["module"], binding["name"], head["method"], head["path"])
    if (checksum := checksum_in(text)) is not None:
        return Skeleton(*fields, checksum, "") if checksum == _checksum(text) else None
    if (former := _FORMER.fullmatch(text)) and _has_former_parameters(former):
        return Skeleton(*fields, None, former["summary"] or "")
    return None


def checksum_in(text: str) -> str | None:
    found = _CHECKSUM.search(text)
    return found and found[0]


def operation_in(text: str) -> tuple[str, str] | None:
    """The method and the path in the first line of a skeleton, also after it was filled in."""
    head = _HEAD.match(text)
    return head and (head["method"], head["path"])


def _checksum(text: str) -> str:
    # A formatter may move line breaks, and add commas and parentheses. That is no change.
    return hashlib.sha256(re.sub(r"[\s,()]", "", _CHECKSUM.sub("", text)).encode()).hexdigest()[:8]


def _has_former_parameters(skeleton: re.Match[str]) -> bool:
    names = ["call"]
    for variable in re.findall(r"\{([^}]*)\}", skeleton["path"]):
        names.append(unused(former_snake(variable), names))
    return re.findall(r"(\w+):", skeleton["parameters"]) in (names, [*names, "body"])
