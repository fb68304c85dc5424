"""The outbox's tables: a channel for each subscription, and its queue of notifications."""

from typing import NamedTuple

from sbilab.runtime.store.database import Database


class Channel(NamedTuple):
    """Where the notifications of one subscription go. The fields are the table's columns."""

    id: int
    kind: str
    key: str
    # Who subscribed, as the journal names clients.
    client: str
    uri: str
    # The URI that a 308 named in place of `uri`.
    moved_to: str | None
    gzip: bool
    # The token in the WebSocket URI, if the channel delivers over WebSocket.
    socket: str | None
    closed: bool
    # Set while a replica is still replying to the request that opened the channel. The other
    # replicas send nothing before this wall time, which runs out if that replica dies.
    held_until: float
    last_seq: int


class Notification(NamedTuple):
    seq: int
    attempts: int
    # It is not sent, or sent again, before this lab time.
    due: float
    body: bytes


_SELECT_CHANNEL = f"SELECT {', '.join(Channel._fields)} FROM channels"
_SELECT_NOTIFICATION = f"SELECT {', '.join(Notification._fields)} FROM notifications"


class Channels:
    def __init__(self, db: Database) -> None:
        self._db = db

    def get(self, channel: int) -> Channel | None:
        return self._one("id = ?", channel)

    def by_key(self, kind: str, key: str) -> Channel | None:
        return self._one("kind = ? AND key = ?", kind, key)

    def by_socket(self, token: str) -> Channel | None:
        return self._one("socket = ?", token)

    def ready(self, now: float) -> list[int]:
        """The ids of the channels with a notification due over HTTP, or closed and empty."""
        # Over HTTP only the first notification counts, because the others wait behind it.
        rows = self._db.read(
            "SELECT channel FROM notifications JOIN channels ON id = channel WHERE socket IS NULL"
            " AND due <= ? AND seq = (SELECT min(seq) FROM notifications WHERE channel = id)"
            " UNION SELECT id FROM channels WHERE closed = 1"
            " AND NOT EXISTS (SELECT 1 FROM notifications WHERE channel = id)",
            (now,),
        )
        return [channel for (channel,) in rows]

    def create(self, kind: str, key: str, client: str, uri: str) -> Channel:
        number = self._db.insert(
            "INSERT INTO channels (kind, key, client, uri) VALUES (?, ?, ?, ?)",
            (kind, key, client, uri),
        )
        return Channel(number, kind, key, client, uri, None, False, None, False, 0, 0)

    def save(self, channel: Channel) -> None:
        self._db.write(
            "UPDATE channels SET uri = ?, moved_to = ?, gzip = ?, socket = ?, closed = ?"
            " WHERE id = ?",
            (
                *(channel.uri, channel.moved_to, int(channel.gzip)),
                *(channel.socket, int(channel.closed), channel.id),
            ),
        )

    def hold(self, channel: int, until: float) -> None:
        self._db.write("UPDATE channels SET held_until = ? WHERE id = ?", (until, channel))

    def delete(self, channel: int) -> None:
        self._db.write("DELETE FROM notifications WHERE channel = ?", (channel,))
        self._db.write("DELETE FROM channels WHERE id = ?", (channel,))

    def append(self, channel: int, seq: int, body: bytes, capacity: int, due: float) -> bool:
        """Queues a notification. Returns True if the queue was full and the oldest was dropped."""
        self._db.write("UPDATE channels SET last_seq = ? WHERE id = ?", (seq, channel))
        self._db.write(
            "INSERT INTO notifications (channel, seq, due, body) VALUES (?, ?, ?, ?)",
            (channel, seq, float(due), body),
        )
        if seq <= capacity:
            return False
        dropped = self._db.write(
            "DELETE FROM notifications WHERE channel = ? AND seq <= ? RETURNING seq",
            (channel, seq - capacity),
        )
        return bool(dropped)

    def head(self, channel: int) -> Notification | None:
        return self._first("channel = ?", channel)

    def first_due(self, channel: int, now: float) -> Notification | None:
        return self._first("channel = ? AND due <= ?", channel, now)

    def notification(self, channel: int, seq: int) -> Notification | None:
        return self._first("channel = ? AND seq = ?", channel, seq)

    def waiting(self, channel: int) -> int:
        [(count,)] = self._db.read(
            "SELECT count(*) FROM notifications WHERE channel = ?", (channel,)
        )
        return int(count)

    def next_due(self, channel: int) -> float | None:
        [(due,)] = self._db.read("SELECT min(due) FROM notifications WHERE channel = ?", (channel,))
        return None if due is None else float(due)

    def postpone(self, channel: int, seq: int, due: float) -> None:
        """Counts an attempt, and sets the time of the next."""
        self._db.write(
            "UPDATE notifications SET attempts = attempts + 1, due = ?"
            " WHERE channel = ? AND seq = ?",
            (due, channel, seq),
        )

    def reset_attempts(self, channel: int) -> None:
        self._db.write(
            "UPDATE notifications SET attempts = 0, due = 0 WHERE channel = ?", (channel,)
        )

    def remove(self, channel: int, seq: int) -> None:
        self._db.write("DELETE FROM notifications WHERE channel = ? AND seq = ?", (channel, seq))

    def _one(self, condition: str, *values: object) -> Channel | None:
        rows = self._db.read(f"{_SELECT_CHANNEL} WHERE {condition}", values)
        return Channel._make(rows[0]) if rows else None

    def _first(self, condition: str, *values: object) -> Notification | None:
        query = f"{_SELECT_NOTIFICATION} WHERE {condition} ORDER BY seq LIMIT 1"
        rows = self._db.read(query, values)
        return Notification(*rows[0]) if rows else None
