"""Parses YAML into JSON values, as OpenAPI asks: YAML 1.2, with text for keys.

The values are built straight from libyaml's events. PyYAML's own loader takes three times as long,
and its tree of nodes would stay in the server's memory as free space.
"""

import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import product
from pathlib import Path
from typing import Any

import yaml

from sbilab.common.files import PASTE_MISTAKES, FileError

# Unlike in YAML 1.1, the enum values NO and ON, and dates, stay strings.
_CONSTANTS = {
    **dict.fromkeys(["", "~", "null", "Null", "NULL"]),
    **dict.fromkeys(["true", "True", "TRUE"], True),
    **dict.fromkeys(["false", "False", "FALSE"], False),
}
_NUMBER = re.compile(r"[-+]?(?:(0|[1-9][0-9]*)|[0-9]+(?:\.[0-9]*|(?=[eE]))(?:[eE][-+]?[0-9]+)?)")
_TAG_PREFIX = "tag:yaml.org,2002:"
_TEXT_TAGS = ("!", f"{_TAG_PREFIX}str")
_OTHER_TAGS = [_TAG_PREFIX + name for name in ("null", "bool", "int", "float", "map", "seq")]
# The code that reads the result recurses. The official files are less than 20 levels deep.
_DEEPEST = 100
_MOST_DIGITS = 400
_COMMON_MISTAKES = {r"^ *\t": "indent with spaces, not tabs", **PASTE_MISTAKES}


def parse_yaml(text: str, file: Path, repeated: list[tuple[int, str]] | None = None) -> Any:
    """The file's value, or None for a file without content.

    Of a key that a mapping has twice, the last value counts. `repeated` gets its line and the key.
    """
    with plain_yaml_errors(file, text):
        builder = _Builder(text)
        value = builder.document()
    if repeated is not None:
        repeated += builder.repeated
    return value


@contextmanager
def plain_yaml_errors(file: Path, text: str) -> Iterator[None]:
    """Turns PyYAML's exceptions into a FileError with the line and the likely cause."""
    try:
        yield
    except yaml.MarkedYAMLError as error:
        raise _syntax_error(file, text, error) from None
    except yaml.reader.ReaderError as error:
        line = text.encode()[: error.position].count(b"\n") + 1
        raise FileError(file, f"not valid YAML: {error.reason}", line) from None


def _syntax_error(file: Path, text: str, error: yaml.MarkedYAMLError) -> FileError:
    line = error.problem_mark.line if error.problem_mark else 0
    began = error.context_mark.line if error.context_mark else line
    # The parser reports either the wrong line or the next line that has content.
    rows = list(enumerate(text.split("\n")[: line + 1], start=1))
    suspects = [row for row in rows if row[1].strip()][-2:]
    for (number, row), (pattern, cause) in product(suspects, _COMMON_MISTAKES.items()):
        if re.search(pattern, row):
            return FileError(file, cause, number)
    where = f" ({error.context}, line {began + 1})" if error.context else ""
    return FileError(file, f"not valid YAML: {error.problem}{where}", line + 1)


class _Builder:
    def __init__(self, text: str) -> None:
        self._next: Any = yaml.CSafeLoader(text).get_event
        self._anchors: dict[str, Any] = {}
        self.repeated: list[tuple[int, str]] = []

    def document(self) -> Any:
        self._next()
        if isinstance(self._next(), yaml.StreamEndEvent):
            return None
        value = self._value(self._next(), 0)
        self._next()
        if not isinstance(event := self._next(), yaml.StreamEndEvent):
            raise _error_at(event, "a second document begins here")
        return value

    def _value(self, event: Any, depth: int) -> Any:
        kind = type(event)
        if kind is yaml.AliasEvent:
            if event.anchor not in self._anchors:
                raise _error_at(event, f"*{event.anchor} names no value that has ended")
            return self._anchors[event.anchor]
        if event.tag is not None and event.tag not in (*_TEXT_TAGS, *_OTHER_TAGS):
            raise _error_at(event, f"OpenAPI has no tag {event.tag}")
        if kind is yaml.ScalarEvent:
            value = _scalar(event)
        elif depth == _DEEPEST:
            raise _error_at(event, f"it is nested deeper than {_DEEPEST} levels")
        elif kind is yaml.MappingStartEvent:
            value = {}
            while type(key := self._next()) is not yaml.MappingEndEvent:
                if (name := self._key(key)) in value:
                    self.repeated.append((key.start_mark.line + 1, name))
                value[name] = self._value(self._next(), depth + 1)
        else:
            value = []
            while type(item := self._next()) is not yaml.SequenceEndEvent:
                value.append(self._value(item, depth + 1))
        if event.anchor is not None:
            self._anchors[event.anchor] = value
        return value

    def _key(self, event: Any) -> str:
        if type(event) is not yaml.ScalarEvent:
            raise _error_at(event, "a key must be text")
        if event.anchor is not None:
            self._anchors[event.anchor] = event.value
        return sys.intern(event.value)


def _scalar(event: Any) -> Any:
    text = event.value
    if event.tag in _TEXT_TAGS or (event.tag is None and event.style):
        return text
    if text in _CONSTANTS:
        return _CONSTANTS[text]
    if len(text) <= _MOST_DIGITS and (number := _NUMBER.fullmatch(text)):
        return int(text) if number[1] else float(text)
    return text


def _error_at(event: Any, problem: str) -> yaml.MarkedYAMLError:
    return yaml.MarkedYAMLError(problem=problem, problem_mark=event.start_mark)
