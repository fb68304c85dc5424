"""The log, as text or as one JSON object a line. Neither shows credentials."""

import logging

import orjson

from sbilab.common.sanitize import hide
from sbilab.common.times import format_time
from sbilab.lab.rendering import describe
from sbilab.runtime.journal.entries import Entry

_journal_log = logging.getLogger("sbilab.journal")


def configure(log_format: str) -> None:
    handler = logging.StreamHandler()
    text = _TextFormatter("%(asctime)s %(levelname)s %(message)s", "%H:%M:%S")
    handler.setFormatter(_JsonFormatter() if log_format == "json" else text)
    logging.basicConfig(handlers=[handler])
    _journal_log.setLevel(logging.INFO)


def log_entry(entry: Entry) -> None:
    _journal_log.info(entry.kind, extra={"entry": entry})


class _TextFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        return hide(super().format(record))


class _JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        line: dict[str, object] = {
            "time": format_time(round(record.created, 3)),
            "level": record.levelname.lower(),
            "logger": record.name,
            "message": _encodable(record.getMessage()),
        }
        if entry := getattr(record, "entry", None):
            line["entry"] = describe(entry)
        if record.exc_info:
            line["exception"] = _encodable(self.formatException(record.exc_info))
        return orjson.dumps(line).decode()


def _encodable(text: str) -> str:
    return hide(text).encode(errors="backslashreplace").decode()
