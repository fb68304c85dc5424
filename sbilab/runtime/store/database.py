"""The store's database, SQLite or PostgreSQL, and its transactions."""

import contextlib
from collections.abc import Callable, Sequence
from importlib.util import find_spec
from types import TracebackType
from typing import TypeVar

from sbilab.common.files import FileError
from sbilab.runtime.store.connection import Connection, Row, StoreError
from sbilab.runtime.store.sqlite import MEMORY, SqliteConnection

__all__ = ["MEMORY", "Database", "StoreError", "is_postgres"]

T = TypeVar("T")

_STATE_TABLES = (
    "collections",
    "documents",
    "terms",
    "samples",
    "timers",
    "channels",
    "notifications",
)


def is_postgres(location: str) -> bool:
    return location.startswith(("postgresql://", "postgres://"))


class Database:
    """The store's one connection, used only from the event loop. `with db:` is a transaction.

    Transactions run one at a time across all replicas, so a rule never sees half of another rule's
    changes.
    """

    def __init__(self, location: str, *, synchronous: bool = False) -> None:
        self._connection = _connect(location, synchronous)
        self._depth = 0
        self._after_commit: list[Callable[[], None]] = []
        self._broadcasts: dict[str, None] = {}
        self.shared = self._connection.shared
        # A cache of the number of documents in each collection. A rollback clears it.
        self.sizes: dict[str, int] = {}
        self.unlock = self._connection.unlock
        self.listen = self._connection.listen
        self.close = self._connection.close

    def read(self, sql: str, parameters: Sequence[object] = ()) -> list[Row]:
        if self._depth or not self.shared:
            return self._connection.run(sql, parameters)
        return self._with_reconnect(lambda: self._connection.run(sql, parameters))

    def write(self, sql: str, parameters: Sequence[object] = ()) -> list[Row]:
        return self._require_transaction().run(sql, parameters)

    def insert(self, sql: str, parameters: Sequence[object]) -> int:
        """Inserts one row, and returns its `id`."""
        return self._require_transaction().insert(sql, parameters)

    def try_lock(self, number: int) -> bool:
        """Takes the numbered lock until `unlock`. Returns False if another replica holds it."""
        return self._with_reconnect(lambda: self._connection.try_lock(number))

    def after_commit(self, callback: Callable[[], None]) -> None:
        """Runs `callback` after the outermost commit, even if a nested transaction rolled back."""
        self._after_commit.append(callback)

    def broadcast(self, message: str) -> None:
        """Sends a message to the other replicas after the commit. The message can get lost."""
        if self.shared:
            self._broadcasts[message] = None

    def __enter__(self) -> None:
        if self._depth:
            self._connection.run("SAVEPOINT nested")
        else:
            self._with_reconnect(self._connection.begin)
        self._depth += 1

    def __exit__(
        self,
        error_type: type[BaseException] | None,
        _: BaseException | None,
        __: TracebackType | None,
    ) -> None:
        self._depth -= 1
        connection = self._connection
        if error_type is not None:
            self.sizes.clear()
        if self._depth:
            # The database itself ends the whole transaction on some errors, such as a full disk.
            if connection.in_transaction:
                if error_type is not None:
                    connection.run("ROLLBACK TO nested")
                connection.run("RELEASE nested")
            return
        callbacks, self._after_commit = self._after_commit, []
        try:
            if error_type is None:
                if self._broadcasts:
                    connection.broadcast(list(self._broadcasts))
                connection.run("COMMIT")
                for callback in callbacks:
                    callback()
        except StoreError:
            self.sizes.clear()
            raise
        finally:
            self._broadcasts.clear()
            if connection.in_transaction:
                with contextlib.suppress(StoreError):
                    connection.run("ROLLBACK")

    def meta(self, name: str) -> str | None:
        rows = self.read("SELECT value FROM meta WHERE name = ?", (name,))
        return str(rows[0][0]) if rows else None

    def set_meta(self, name: str, value: str) -> None:
        self.write(
            "INSERT INTO meta VALUES (?, ?)"
            " ON CONFLICT (name) DO UPDATE SET value = excluded.value",
            (name, value),
        )

    def permanent_value(self, name: str, make: Callable[[], str]) -> str:
        """The named value, made on first use. It survives restarts and resets of the lab."""
        with self:
            if (value := self.meta(name)) is None:
                self.set_meta(name, value := make())
        return value

    def wipe(self) -> None:
        """Deletes all state except the table `meta`, which has the lab's instance ids and key."""
        self.sizes.clear()
        for table in _STATE_TABLES:
            self.write(f"DELETE FROM {table}")

    def _require_transaction(self) -> Connection:
        if not self._depth:
            raise RuntimeError("a write needs a transaction")
        return self._connection

    def _with_reconnect(self, action: Callable[[], T]) -> T:
        """Retries once on a new connection. That is safe only outside a transaction."""
        try:
            return action()
        except StoreError:
            if not self._connection.reconnect_if_lost():
                raise
        return action()


def _connect(location: str, synchronous: bool) -> Connection:
    if not is_postgres(location):
        return SqliteConnection(location, synchronous=synchronous)
    if find_spec("psycopg") is None:
        raise FileError("--store", "PostgreSQL needs sbilab's extra `postgres`")
    from sbilab.runtime.store.postgres import PostgresConnection

    return PostgresConnection(location)
