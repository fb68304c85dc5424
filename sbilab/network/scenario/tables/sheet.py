"""Reads UEs or cells from a spreadsheet that was saved as text."""

import csv
import io
import logging
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice, zip_longest
from pathlib import Path
from typing import Any

from sbilab.common.files import FileError
from sbilab.common.refusal import quoted
from sbilab.common.spelling import near_name
from sbilab.network.scenario.content import Table
from sbilab.network.scenario.tables.columns import SESSION, Column, Columns
from sbilab.network.scenario.tables.values import BadField, read_field

log = logging.getLogger("sbilab")

_DELIMITERS = ",;\t|"
# The header is among this many rows, below any title.
_FIRST_ROWS = 50
_INVISIBLE = str.maketrans("", "", "\ufeff\u200b\u200e\u200f\u202a\u202c\u202d")


def read_sheet(path: Path, text: str, known: Columns) -> Table:
    table = Table(path, "row")
    delimiter, header_number = _find_header(table, text, known)
    rows = islice(_rows(table, text, delimiter), header_number - 1, None)
    _, headings = next(rows)
    columns = _columns(table, header_number, headings, known)
    for number, fields in rows:
        if any(fields) and fields != headings:
            table.rows.append((number, _entry(table, number, headings, columns, fields)))
    if not table.rows:
        raise FileError(path, "has no rows below its header")
    return table


def _rows(table: Table, text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    # With one more line, a quote that is left open in the last row spans lines like any other.
    lines = [*io.StringIO(text), "\n"]
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    number, line = 0, 0
    try:
        for number, fields in enumerate(reader, 1):
            # A stray quote would swallow the rows below it, up to the next quote.
            if reader.line_num - line > 1 and _is_misquoted(
                lines[line : reader.line_num], delimiter
            ):
                raise table.error(number, "has a quotation mark that is never closed")
            line = reader.line_num
            yield number, [field.translate(_INVISIBLE).strip() for field in fields]
    except csv.Error as error:
        raise table.error(number + 1, f"cannot be read as CSV: {error}") from None


def _is_misquoted(lines: list[str], delimiter: str) -> bool:
    # Spaces after a closing quote are padding, which a strict reader would not let pass.
    padding = re.compile(f'" +(?={re.escape(delimiter)}|$)')
    lines = [padding.sub('"', line) for line in lines]
    try:
        list(csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        return True
    return False


def _find_header(table: Table, text: str, known: Columns) -> tuple[str, int]:
    """The delimiter and the row that give the most known columns."""
    best = (0, 0, 0, "")
    for delimiter in _DELIMITERS:
        with suppress(FileError):  # the wrong delimiter, or a fault that is named later
            for number, fields in islice(_rows(table, text, delimiter), _FIRST_ROWS):
                names = {column.name for column in map(known.find, fields) if column}
                score = (len(names), len(fields), -number)
                if not names.isdisjoint(known.keys) and score > best[:3]:
                    best = (*score, delimiter)
    if not best[3]:
        raise FileError(table.path, f"has no header with a column {' or '.join(known.keys)}")
    return best[3], -best[2]


def _columns(table: Table, number: int, headings: list[str], known: Columns) -> list[Column | None]:
    columns = [known.find(heading) for heading in headings]
    names = [column.name for column in columns if column]
    if repeated := [name for name in names if sum(_overlap(name, other) for other in names) > 1]:
        raise table.error(number, f"has two columns for {repeated[0]}")
    all_names = tuple(column.name for column in known.by_heading.values())
    ignored = [
        quoted(heading) + (f" (is it {near}?)" if (near := near_name(heading, all_names)) else "")
        for heading, column in zip(headings, columns, strict=True)
        if heading and not column
    ]
    if ignored:
        log.warning("%s: these columns are ignored: %s", table.path, ", ".join(ignored))
    return columns


def _overlap(name: str, other: str) -> bool:
    return name == other or other.startswith(f"{name}.")


def _entry(
    table: Table, number: int, headings: list[str], columns: list[Column | None], fields: list[str]
) -> dict[str, Any]:
    entry: dict[str, Any] = {}
    for index, (heading, column, field) in enumerate(zip_longest(headings, columns, fields)):
        # A first column without a heading numbers the rows.
        if field and not heading and index:
            cause = "has a value under no heading; a field that holds the delimiter needs quotes"
            raise table.error(number, cause)
        if field and column:
            holder = entry
            for name in column.path[:-1]:
                holder = holder.setdefault(name, {})
            try:
                holder[column.path[-1]] = read_field(column, field)
            except BadField as error:
                raise table.error(number, f"{column.name} {error}") from None
    if SESSION in entry:
        entry["sessions"] = [entry.pop(SESSION)]
    return entry
