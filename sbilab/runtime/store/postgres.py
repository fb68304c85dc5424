"""A store in PostgreSQL, shared by replicas through its advisory locks and LISTEN/NOTIFY."""

import asyncio
import contextlib
import re
import time
from collections import Counter
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any

import psycopg
from psycopg.conninfo import conninfo_to_dict
from psycopg.pq import TransactionStatus

from sbilab.common.files import FileError
from sbilab.common.refusal import Cause, Refusal
from sbilab.runtime.store.connection import (
    FORMAT_VERSION,
    MIGRATIONS,
    Row,
    StoreError,
    format_too_new,
    without_credentials,
)

_ID = "BIGINT GENERATED ALWAYS AS IDENTITY PRIMARY KEY"
_SQL_DIALECT = {"text": 'TEXT COLLATE "C"', "bytes": "BYTEA", "id": _ID, "unrepeated_id": _ID}
_LOCK_NAMESPACE = int.from_bytes(b"SBIL")
_TRANSACTION_LOCK = -1
# PostgreSQL's lock table is small, so the numbers given to `try_lock` share this many locks.
_NUMBER_OF_LOCKS = 1024
_BEGIN = f"BEGIN; SELECT pg_advisory_xact_lock({_LOCK_NAMESPACE}, {_TRANSACTION_LOCK})"
# Queries block the event loop, so no wait may be long. The URL can override these.
_CONNECTION_DEFAULTS = {
    "application_name": "sbilab",
    "connect_timeout": "2",
    "tcp_user_timeout": "5000",
    "keepalives_idle": "5",
    "keepalives_interval": "2",
}
_SESSION_SETTINGS = """
    SET search_path = sbilab;
    SET default_transaction_isolation = 'read committed';
    SET lock_timeout = '30s';
    SET idle_in_transaction_session_timeout = '20s';
    SET tcp_keepalives_idle = 5; SET tcp_keepalives_interval = 2; SET tcp_keepalives_count = 3
"""
_RECONNECT_PAUSE = 0.25
_MESSAGES_PER_NOTIFY = 200
# A client can send NUL in a string, but PostgreSQL's text cannot hold it, so it is escaped.
_ESCAPES = {"\0": "\1\2", "\1": "\1\1"}
_ESCAPED = re.compile("\1([\1\2])")


class PostgresConnection:
    shared = True

    def __init__(self, url: str) -> None:
        self._held_locks: Counter[int] = Counter()
        self._failure, self._failed_at = "", 0.0
        name = without_credentials(url)
        try:
            self._options: dict[str, Any] = _CONNECTION_DEFAULTS | conninfo_to_dict(url)
        except psycopg.Error:
            raise FileError(name, "this is not a PostgreSQL URL") from None
        try:
            self._connection = self._connect()
            try:
                self._migrate(name)
            except BaseException:
                self.close()
                raise
        except (psycopg.Error, StoreError) as error:
            raise FileError(name, f"the store cannot be opened: {_first_line(error)}") from None

    @property
    def in_transaction(self) -> bool:
        status = self._connection.pgconn.transaction_status
        return status in (TransactionStatus.INTRANS, TransactionStatus.INERROR)

    def run(self, sql: str, parameters: Sequence[object] = ()) -> list[Row]:
        values = [_escaped(value) if isinstance(value, str) else value for value in parameters]
        try:
            cursor = self._connection.execute(_placeholders(sql), values or None)
            rows = cursor.fetchall() if cursor.pgresult and cursor.pgresult.nfields else []
        except psycopg.errors.ProgramLimitExceeded:
            detail = "an identifier is too long for the store, which takes 2,000 bytes"
            raise Refusal(Cause.MANDATORY_IE_INCORRECT, detail) from None
        except (psycopg.OperationalError, psycopg.InternalError) as error:
            raise StoreError(_first_line(error)) from None
        return [tuple(map(_unescaped, row)) for row in rows]

    def insert(self, sql: str, parameters: Sequence[object]) -> int:
        return int(self.run(f"{sql} RETURNING id", parameters)[0][0])

    def reconnect_if_lost(self) -> bool:
        if not self._connection.closed:
            return False
        if time.monotonic() - self._failed_at < _RECONNECT_PAUSE:
            raise StoreError(self._failure)
        try:
            self._connection = self._connect()
        except psycopg.Error as error:
            self._failure, self._failed_at = _first_line(error), time.monotonic()
            raise StoreError(self._failure) from None
        self._held_locks.clear()
        return True

    def begin(self) -> None:
        try:
            self.run(_BEGIN)
        except StoreError:
            if self.in_transaction:
                self.run("ROLLBACK")
            raise

    def try_lock(self, number: int) -> bool:
        lock = number % _NUMBER_OF_LOCKS
        query = f"SELECT pg_try_advisory_lock({_LOCK_NAMESPACE}, {lock})"
        if not self._held_locks[lock] and not self.run(query)[0][0]:
            return False
        self._held_locks[lock] += 1
        return True

    def unlock(self, number: int) -> None:
        lock = number % _NUMBER_OF_LOCKS
        if self._held_locks[lock] == 1:
            with contextlib.suppress(StoreError):  # a lost connection holds no locks
                self.run(f"SELECT pg_advisory_unlock({_LOCK_NAMESPACE}, {lock})")
        self._held_locks[lock] = max(self._held_locks[lock] - 1, 0)

    def broadcast(self, messages: Sequence[str]) -> None:
        for start in range(0, len(messages), _MESSAGES_PER_NOTIFY):
            payload = "\n".join(messages[start : start + _MESSAGES_PER_NOTIFY])
            self.run("SELECT pg_notify('sbilab', ?)", (payload,))

    async def listen(self, on_message: Callable[[str], None]) -> None:
        while True:
            with contextlib.suppress(psycopg.Error):
                listener = await psycopg.AsyncConnection.connect(autocommit=True, **self._options)
                async with listener:
                    await listener.execute("LISTEN sbilab")
                    async for notice in listener.notifies():
                        if notice.pid != self._backend_pid:
                            for message in notice.payload.split("\n"):
                                on_message(message)
            await asyncio.sleep(_RECONNECT_PAUSE)

    def close(self) -> None:
        self._connection.close()

    def _connect(self) -> psycopg.Connection[Row]:
        connection = psycopg.connect(autocommit=True, **self._options)
        connection.execute(_SESSION_SETTINGS)
        self._backend_pid = connection.info.backend_pid
        return connection

    def _migrate(self, name: str) -> None:
        self.begin()
        tables = self.run("SELECT tablename FROM pg_tables WHERE schemaname = 'sbilab'")
        if tables and ("format",) not in tables:
            raise FileError(name, "its schema `sbilab` has tables that are not an sbilab store")
        if not tables:
            if self.run("SELECT to_regnamespace('sbilab')") == [(None,)]:
                self.run("CREATE SCHEMA sbilab")
            self.run("CREATE TABLE format AS SELECT 0 AS version")
        [(version,)] = self.run("SELECT version FROM format")
        if version > FORMAT_VERSION:
            raise FileError(name, format_too_new(version))
        for script in MIGRATIONS[version:]:
            self.run(script.format(keyed="", **_SQL_DIALECT))
            self.run("UPDATE format SET version = version + 1")
        self.run("COMMIT")


@lru_cache(maxsize=1024)
def _placeholders(sql: str) -> bytes:
    return sql.replace("?", "%s").encode()


def _escaped(text: str) -> str:
    return text.translate(str.maketrans(_ESCAPES)) if "\0" in text or "\1" in text else text


def _unescaped(value: Any) -> Any:
    if isinstance(value, str) and "\1" in value:
        return _ESCAPED.sub(lambda found: "\1" if found[1] == "\1" else "\0", value)
    return value


def _first_line(error: Exception) -> str:
    return str(error).strip().partition("\n")[0]
