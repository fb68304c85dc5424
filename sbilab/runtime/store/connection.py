"""The store's tables, and the interface that the SQLite and PostgreSQL connections implement.

All SQL is written once, in the subset that both databases understand.
"""

import re
from collections.abc import Callable, Sequence
from typing import Any, Protocol

Row = tuple[Any, ...]

# Script n migrates a store from format n to n + 1. A released script never changes. Each database
# replaces the words in braces with its own SQL. The column `timers.patience` holds what timers.py
# calls the client timeout.
MIGRATIONS = (
    """
    CREATE TABLE meta (name {text} PRIMARY KEY, value {text} NOT NULL) {keyed};
    CREATE TABLE collections (name {text} PRIMARY KEY, size BIGINT NOT NULL) {keyed};
    CREATE TABLE documents (
        id {id}, collection {text} NOT NULL, key {text} NOT NULL,
        terms {bytes} NOT NULL, body {bytes} NOT NULL, UNIQUE (collection, key));
    CREATE INDEX documents_in_order ON documents (collection, id);
    CREATE TABLE terms (
        collection {text}, term {text}, document BIGINT,
        PRIMARY KEY (collection, term, document)) {keyed};
    CREATE TABLE samples (
        series {text}, key {text}, seq BIGINT, at DOUBLE PRECISION NOT NULL, body {bytes} NOT NULL,
        PRIMARY KEY (series, key, seq)) {keyed};
    CREATE TABLE timers (
        id {id}, kind {text} NOT NULL, key {text} NOT NULL, due DOUBLE PRECISION NOT NULL,
        patience DOUBLE PRECISION, UNIQUE (kind, key));
    CREATE INDEX timers_by_due ON timers (due, id);
    CREATE TABLE channels (
        id {unrepeated_id}, kind {text} NOT NULL, key {text} NOT NULL,
        client {text} NOT NULL, uri {text} NOT NULL,
        moved_to {text}, gzip INTEGER NOT NULL DEFAULT 0, socket {text},
        closed INTEGER NOT NULL DEFAULT 0, held_until DOUBLE PRECISION NOT NULL DEFAULT 0,
        last_seq BIGINT NOT NULL DEFAULT 0, UNIQUE (kind, key));
    CREATE UNIQUE INDEX sockets ON channels (socket) WHERE socket IS NOT NULL;
    CREATE INDEX closed_channels ON channels (id) WHERE closed = 1;
    CREATE TABLE notifications (
        channel BIGINT, seq BIGINT, attempts INTEGER NOT NULL DEFAULT 0,
        due DOUBLE PRECISION NOT NULL DEFAULT 0, body {bytes} NOT NULL, PRIMARY KEY (channel, seq));
    """,
)
FORMAT_VERSION = len(MIGRATIONS)


class StoreError(Exception):
    """The store cannot be used just now: the disk is full, or the database is unreachable."""


class Connection(Protocol):
    # Whether other processes use the same store.
    shared: bool

    @property
    def in_transaction(self) -> bool: ...

    def run(self, sql: str, parameters: Sequence[object] = ()) -> list[Row]: ...

    def insert(self, sql: str, parameters: Sequence[object]) -> int:
        """Runs an INSERT of one row, and returns its `id`."""

    def reconnect_if_lost(self) -> bool:
        """Returns True after reconnecting, and False if the connection had not been lost."""

    def begin(self) -> None:
        """Starts a transaction. No other transaction, of any replica, runs until it ends."""

    def try_lock(self, number: int) -> bool:
        """Takes a lock if it is free. It is held until `unlock`, or until this process dies."""

    def unlock(self, number: int) -> None: ...

    def broadcast(self, messages: Sequence[str]) -> None:
        """Sends the messages to the other replicas, if and when the transaction commits."""

    async def listen(self, on_message: Callable[[str], None]) -> None: ...

    def close(self) -> None: ...


def without_credentials(location: str) -> str:
    if "://" not in location:
        return location
    return re.sub(r"(?<=://).*@", "", re.sub(r"\?\w+=.*", "", location))


def format_too_new(version: int) -> str:
    return (
        f"the store has format {version} and this sbilab reads up to {FORMAT_VERSION};"
        " upgrade sbilab"
    )
