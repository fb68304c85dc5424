"""A store in a SQLite file, or in memory. One process owns it."""

import sqlite3
from collections.abc import Callable, Sequence
from pathlib import Path

from sbilab.common.files import FileError
from sbilab.runtime.store.connection import (
    FORMAT_VERSION,
    MIGRATIONS,
    Row,
    StoreError,
    format_too_new,
)

MEMORY = "memory"

_APPLICATION_ID = int.from_bytes(b"SBIL")
_SQL_DIALECT = {
    "text": "TEXT",
    "bytes": "BLOB",
    "id": "INTEGER PRIMARY KEY",
    "unrepeated_id": "INTEGER PRIMARY KEY AUTOINCREMENT",
    "keyed": "WITHOUT ROWID",
}
# After sbilab is killed, its worker needs this long to notice and to release the file.
_LOCK_WAIT_SECONDS = 3


class SqliteConnection:
    shared = False

    def __init__(self, location: str, *, synchronous: bool) -> None:
        try:
            self._connection = _connect(location, synchronous)
        except sqlite3.Error as error:
            busy = error.sqlite_errorcode == sqlite3.SQLITE_BUSY
            cause = "is in use by another process" if busy else f"cannot be opened: {error}"
            raise FileError(location, f"the store {cause}; --store names another") from None
        self._cursor = self._connection.cursor()

    @property
    def in_transaction(self) -> bool:
        return self._connection.in_transaction

    def run(self, sql: str, parameters: Sequence[object] = ()) -> list[Row]:
        try:
            return self._cursor.execute(sql, parameters).fetchall()
        except sqlite3.OperationalError as error:
            raise StoreError(str(error)) from None

    def insert(self, sql: str, parameters: Sequence[object]) -> int:
        # RETURNING would build a temporary table, which costs more than the insertion.
        self.run(sql, parameters)
        return self._cursor.lastrowid or 0

    def reconnect_if_lost(self) -> bool:
        return False

    def begin(self) -> None:
        self.run("BEGIN")

    def try_lock(self, number: int) -> bool:
        return True

    def unlock(self, number: int) -> None:
        """Does nothing: no other process uses this store."""

    def broadcast(self, messages: Sequence[str]) -> None:
        """Does nothing: no other process uses this store."""

    async def listen(self, on_message: Callable[[str], None]) -> None:
        """Does nothing: no other process uses this store."""

    def close(self) -> None:
        self._connection.close()


def _connect(location: str, synchronous: bool) -> sqlite3.Connection:
    # An absolute path, so that no file name has a special meaning to SQLite.
    file = ":memory:" if location == MEMORY else Path(location).absolute()
    connection = sqlite3.connect(
        file,
        isolation_level=None,
        timeout=_LOCK_WAIT_SECONDS,
        check_same_thread=False,
        cached_statements=512,
    )
    try:
        # Timers and deliveries assume one owner, so the lock is held until we close.
        connection.execute("PRAGMA locking_mode = EXCLUSIVE")
        connection.executescript("BEGIN EXCLUSIVE; COMMIT")
        version = _format_version(connection, location)
        connection.execute("PRAGMA journal_mode = WAL")
        connection.execute(f"PRAGMA synchronous = {'FULL' if synchronous else 'NORMAL'}")
        # The cache is small on purpose: after a page split, a commit walks through all of it.
        connection.execute("PRAGMA cache_size = -4096")
        connection.execute("PRAGMA wal_autocheckpoint = 4000")
        connection.execute("PRAGMA temp_store = MEMORY")
        for number, script in enumerate(MIGRATIONS[version:], start=version + 1):
            connection.executescript(
                f"BEGIN; {script.format(**_SQL_DIALECT)} PRAGMA application_id = {_APPLICATION_ID};"
                f"PRAGMA user_version = {number}; COMMIT"
            )
    except BaseException:
        connection.close()
        raise
    return connection


def _format_version(connection: sqlite3.Connection, location: str) -> int:
    [(application,)] = connection.execute("PRAGMA application_id")
    [(version,)] = connection.execute("PRAGMA user_version")
    [(tables,)] = connection.execute("SELECT count(*) FROM sqlite_master")
    if application != _APPLICATION_ID and (tables or version):
        raise FileError(location, "this database is not an sbilab store; --store names another")
    if version > FORMAT_VERSION:
        raise FileError(location, format_too_new(version))
    return int(version)
