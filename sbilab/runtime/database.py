"""The SQLite file: its format, its migrations and its transactions."""

import sqlite3
from collections.abc import Callable
from pathlib import Path
from types import TracebackType

from sbilab.common.files import FileError

MEMORY = "memory"
_APPLICATION_ID = int.from_bytes(b"SBIL")

# Entry n takes a store from format n to n + 1. A released entry never changes.
_MIGRATIONS = (
    """
    CREATE TABLE meta (name TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;
    CREATE TABLE collections (name TEXT PRIMARY KEY, size INTEGER NOT NULL) WITHOUT ROWID;
    CREATE TABLE documents (
        id INTEGER PRIMARY KEY, collection TEXT NOT NULL, key TEXT NOT NULL,
        terms BLOB NOT NULL, body BLOB NOT NULL, UNIQUE (collection, key));
    CREATE INDEX documents_in_order ON documents (collection);
    CREATE TABLE terms (
        collection TEXT, term TEXT, document INTEGER,
        PRIMARY KEY (collection, term, document)) WITHOUT ROWID;
    CREATE TABLE samples (
        series TEXT, key TEXT, seq INTEGER, at REAL NOT NULL, body BLOB NOT NULL,
        PRIMARY KEY (series, key, seq)) WITHOUT ROWID;
    CREATE TABLE timers (
        id INTEGER PRIMARY KEY, kind TEXT NOT NULL, key TEXT NOT NULL, due REAL NOT NULL,
        UNIQUE (kind, key));
    CREATE INDEX timers_by_due ON timers (due);
    CREATE TABLE channels (
        id INTEGER PRIMARY KEY AUTOINCREMENT, kind TEXT NOT NULL, key TEXT NOT NULL,
        uri TEXT NOT NULL, moved_to TEXT, gzip INTEGER NOT NULL DEFAULT 0, socket TEXT UNIQUE,
        closed INTEGER NOT NULL DEFAULT 0, last_seq INTEGER NOT NULL DEFAULT 0, UNIQUE (kind, key));
    CREATE TABLE notifications (
        channel INTEGER, seq INTEGER, attempts INTEGER NOT NULL DEFAULT 0,
        due REAL NOT NULL DEFAULT 0, body BLOB NOT NULL, PRIMARY KEY (channel, seq));
    """,
)
FORMAT_VERSION = len(_MIGRATIONS)
_STATE = ("collections", "documents", "terms", "samples", "timers", "channels", "notifications")

StoreError = sqlite3.OperationalError


class Database:
    """One connection, used from the event loop only. As a context manager, a transaction."""

    def __init__(self, location: str, *, synchronous: bool = False) -> None:
        self._depth = 0
        self._after_commit: list[Callable[[], None]] = []
        try:
            self._connection = _connect(location, synchronous)
        except sqlite3.Error as error:
            busy = error.sqlite_errorcode == sqlite3.SQLITE_BUSY
            cause = "is in use by another process" if busy else f"cannot be opened: {error}"
            raise FileError(location, f"the store {cause}; --store names another") from None
        self.read = self._connection.execute

    def write(self, sql: str, parameters: tuple[object, ...] = ()) -> sqlite3.Cursor:
        if not self._depth:
            raise RuntimeError("a write needs a transaction")
        return self._connection.execute(sql, parameters)

    def after_commit(self, wake: Callable[[], None]) -> None:
        """`wake` may also run for an inner transaction that was rolled back."""
        self._after_commit.append(wake)

    def __enter__(self) -> None:
        self.read("SAVEPOINT inner" if self._depth else "BEGIN")
        self._depth += 1

    def __exit__(
        self, kind: type[BaseException] | None, _: BaseException | None, __: TracebackType | None
    ) -> None:
        self._depth -= 1
        if self._depth:
            # SQLite itself ends the whole transaction on some errors, such as a full disk.
            if self._connection.in_transaction:
                if kind is not None:
                    self.read("ROLLBACK TO inner")
                self.read("RELEASE inner")
            return
        wakes, self._after_commit = self._after_commit, []
        try:
            if kind is None:
                self.read("COMMIT")
                for wake in wakes:
                    wake()
        finally:
            if self._connection.in_transaction:
                self.read("ROLLBACK")

    def meta(self, name: str) -> str | None:
        row = self.read("SELECT value FROM meta WHERE name = ?", (name,)).fetchone()
        return None if row is None else str(row[0])

    def set_meta(self, name: str, value: str) -> None:
        self.write("REPLACE INTO meta VALUES (?, ?)", (name, value))

    def wipe(self) -> None:
        """Deletes all state. The lab's identity, in `meta`, stays."""
        for table in _STATE:
            self.write(f"DELETE FROM {table}")

    def close(self) -> None:
        self._connection.close()


def _connect(location: str, synchronous: bool) -> sqlite3.Connection:
    # An absolute path, so that no file name has a special meaning to SQLite.
    file = ":memory:" if location == MEMORY else Path(location).absolute()
    connection = sqlite3.connect(file, isolation_level=None, timeout=3, check_same_thread=False)
    try:
        # Timers and deliveries assume one owner, so the lock is held until we close.
        connection.execute("PRAGMA locking_mode = EXCLUSIVE")
        connection.executescript("BEGIN EXCLUSIVE; COMMIT")
        version = _format_version(connection, location)
        connection.execute("PRAGMA journal_mode = WAL")
        connection.execute(f"PRAGMA synchronous = {'FULL' if synchronous else 'NORMAL'}")
        connection.execute("PRAGMA cache_size = -32768")
        for number, script in enumerate(_MIGRATIONS[version:], start=version + 1):
            connection.executescript(
                f"BEGIN; {script} PRAGMA application_id = {_APPLICATION_ID};"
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
        cause = f"the store has format {version} and this sbilab reads up to {FORMAT_VERSION}"
        raise FileError(location, f"{cause}; upgrade sbilab")
    return int(version)
