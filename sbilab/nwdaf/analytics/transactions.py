"""The UEs' messages of mobility and session management (TS 23.288 clause 6.10.1)."""

from collections.abc import Iterable

from sbilab.nwdaf.analytics.query import Query
from sbilab.nwdaf.history.samples import MOVE, SIGNALLING, WAKE, Signalling


def transactions(query: Query, supis: Iterable[str] | None = None) -> list[Signalling]:
    """A registration, a move and a wake-up are one message each, in no slice."""
    supis = None if supis is None else list(supis)
    found = query.occurrences(SIGNALLING, supis)
    moves = [move for move in query.occurrences(MOVE, supis) if "resumed" not in move]
    found += (
        Signalling(supi=one["supi"], time=one["time"], cell=one["cell"], number=0, count=1)
        for one in (*moves, *query.occurrences(WAKE, supis))
    )
    return sorted(found, key=lambda one: one["time"])
