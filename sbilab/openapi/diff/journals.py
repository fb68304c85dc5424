"""Reads the requests of a saved journal, or of another record of traffic."""

import json
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from sbilab.common.files import FileError, read_text

_NO_REQUESTS = ("notification", "timer")
_FORMS = "save GET /lab/v1/journal, a HAR, a JSON log of the lab, or the JSON of `sbilab inspect`"


def requests_in(file: Path) -> set[tuple[str, str]]:
    """The method and the path of each request to an operation."""
    found = set()
    for item in _entries(file):
        # A line of the log has the journal's entry inside.
        entry = item.get("entry", item) if isinstance(item, dict) else item
        if not isinstance(entry, dict) or entry.get("kind", entry.get("_kind")) in _NO_REQUESTS:
            continue
        if not entry.get("operation") and entry.get("api") and entry.get("verdict") == "unknown":
            # `sbilab inspect` had no document for it, but the sets that are compared may.
            method, path = str(entry.get("method")), _path(entry.get("uri"))
        elif "operation" in entry or "findings" in entry:
            # sbilab has placed it already. One without an operation was a stray request.
            method, _, path = str(entry.get("operation")).partition(" ")
        elif isinstance(request := entry.get("request"), dict):
            method, path = str(request.get("method")), _path(request.get("url"))
        else:
            continue
        if path.startswith("/"):
            found.add((method.upper(), path))
    if not found:
        raise FileError(file, f"has no request to an operation; {_FORMS}")
    return found


def _entries(file: Path) -> list[Any]:
    text = read_text(file)
    try:
        match content := json.loads(text):
            case list(entries) | {"log": {"entries": list(entries)}} | {"exchanges": list(entries)}:
                return entries
        return [content]
    except RecursionError:
        raise FileError(file, "is nested too deeply for a journal") from None
    except json.JSONDecodeError as error:
        # A log has an entry on each line, and may have the start-up message among them.
        lines = [(n, one) for n, one in enumerate(text.split("\n"), 1) if one.startswith("{")]
        if not any(line.rstrip().endswith("}") for _, line in lines):
            raise FileError(file, f"not valid JSON: {error.msg}; {_FORMS}", error.lineno) from None
        return [_line(file, number, line) for number, line in lines]


def _line(file: Path, number: int, line: str) -> Any:
    try:
        return json.loads(line)
    except json.JSONDecodeError as error:
        raise FileError(file, f"not valid JSON: {error.msg}", number) from None


def _path(url: object) -> str:
    try:
        return urlsplit(str(url)).path
    except ValueError:
        return ""
