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

_STATE = ("collections", "documents", "terms", "samples", "timers", "channels", "notifications")


def is_postgres(location: str) -> bool:
    return location.startswith(("postgresql://", "postgres://"))


class Database:
    """One connection, used from the event loop only. As a context manager, a transaction.

    Transactions run one at a time, across all replicas, so a rule never sees half of another.
    """

    def __init__(self, location: str, *, synchronous: bool = False) -> None:
        self._connection = _connect(location, synchronous)
        self._depth = 0
        self._after_commit: list[Callable[[], None]] = []
        self._messages: dict[str, None] = {}
        self.shared = self._connection.shared
        # The sizes of collections, as far as they are known. A rollback forgets them.
        self.sizes: dict[str, int] = {}
        self.release = self._connection.release
        self.listen = self._connection.listen
        self.close = self._connection.close

    def read(self, sql: str, parameters: Sequence[object] = ()) -> list[Row]:
        if self._depth or not self.shared:
            return self._connection.run(sql, parameters)
        return self._persisting(lambda: self._connection.run(sql, parameters))

    def write(self, sql: str, parameters: Sequence[object] = ()) -> list[Row]:
        return self._writing().run(sql, parameters)

    def insert(self, sql: str, parameters: Sequence[object]) -> int:
        """The `id` of the new row."""
        return self._writing().insert(sql, parameters)

    def claim(self, number: int) -> bool:
        """Makes a job this process's own until `release`, unless another replica has it."""
        return self._persisting(lambda: self._connection.claim(number))

    def after_commit(self, wake: Callable[[], None]) -> None:
        """`wake` may also run for an inner transaction that was rolled back."""
        self._after_commit.append(wake)

    def broadcast(self, message: str) -> None:
        """Tells the other replicas once the transaction commits. A hint: it can be lost."""
        if self.shared:
            self._messages[message] = None

    def __enter__(self) -> None:
        if self._depth:
            self._connection.run("SAVEPOINT nested")
        else:
            self._persisting(self._connection.begin)
        self._depth += 1

    def __exit__(
        self, kind: type[BaseException] | None, _: BaseException | None, __: TracebackType | None
    ) -> None:
        self._depth -= 1
        connection = self._connection
        if kind is not None:
            self.sizes.clear()
        if self._depth:
            # The database itself ends the whole transaction on some errors, such as a full disk.
            if connection.in_transaction:
                if kind is not None:
                    connection.run("ROLLBACK TO nested")
                connection.run("RELEASE nested")
            return
        wakes, self._after_commit = self._after_commit, []
        try:
            if kind is None:
                if self._messages:
                    connection.broadcast(list(self._messages))
                connection.run("COMMIT")
                for wake in wakes:
                    wake()
        except StoreError:
            self.sizes.clear()
            raise
        finally:
            self._messages.clear()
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

    def lasting(self, name: str, make: Callable[[], str]) -> str:
        """A value that is made once and then lasts as long as the store, resets included."""
        with self:
            if (value := self.meta(name)) is None:
                self.set_meta(name, value := make())
        return value

    def wipe(self) -> None:
        """Deletes all state. The lab's identity, in `meta`, stays."""
        self.sizes.clear()
        for table in _STATE:
            self.write(f"DELETE FROM {table}")

    def _writing(self) -> Connection:
        if not self._depth:
            raise RuntimeError("a write needs a transaction")
        return self._connection

    def _persisting(self, step: Callable[[], T]) -> T:
        """Outside a transaction nothing is lost with a connection, so a new one may try again."""
        try:
            return step()
        except StoreError:
            if not self._connection.revive():
                raise
        return step()


def _connect(location: str, synchronous: bool) -> Connection:
    if not is_postgres(location):
        return SqliteConnection(location, synchronous=synchronous)
    if find_spec("psycopg") is None:
        raise FileError("--store", "PostgreSQL needs sbilab's extra `postgres`")
    from sbilab.runtime.store.postgres import PostgresConnection

    return PostgresConnection(location)
