"""The short way to declare many UEs: one, and a count."""

import re
from typing import Any

from sbilab.network import schema
from sbilab.network.refusals import invalid, within
from sbilab.network.resources import Given
from sbilab.network.topology.cells import Cells
from sbilab.network.ues import addresses
from sbilab.network.ues.lifecycle import Ues
from sbilab.network.ues.sessions import Sessions

_COUNTED = ("externalId", "supi", "msisdn", "imei", "imeisv", "uavId", *addresses.MEMBERS)
_OF_THE_SERIES = ("count", "cells", "sessions")
_BATCH = 500
_LAST_NUMBER = re.compile(r"([^@]*?)([0-9]+)([^0-9@]*(?:@.*)?)", re.DOTALL)


def create_series(ues: Ues, cells: Cells, sessions: Sessions, series: Given) -> list[str]:
    """Creates the UEs with their sessions, and returns their external ids."""
    schema.check("UeSeries", series)
    if "cell" in series and "cells" in series:
        raise invalid("give cell or cells, not both", "cells")
    for index, cell in enumerate(series.get("cells", ())):
        cells.refer(cell, "cells", index)
    count, turn = series.get("count", 1), len(series.get("cells", [None]))
    first = {name: value for name, value in series.items() if name not in _OF_THE_SERIES}
    # The first UE in each cell is made in full, and the others are copies of those.
    models = []
    for steps in range(min(count, turn)):
        cell = {"cell": series["cells"][steps]} if "cells" in series else {}
        models.append(ues.create(first | _counted_up(first, steps) | cell))
    created = [model["externalId"] for model in models]
    for start in range(turn, count, _BATCH):
        batch = range(start, min(start + _BATCH, count))
        copies = [(models[steps % turn], _counted_up(first, steps)) for steps in batch]
        ues.copy(copies)
        created += [own["externalId"] for _, own in copies]
    for steps, external_id in enumerate(created if "sessions" in series else ()):
        for index, session in enumerate(series["sessions"]):
            with within("sessions", index):
                sessions.establish(external_id, session | _counted_up(session, steps))
    return created


def _counted_up(first: Given, steps: int) -> dict[str, Any]:
    """The members that count up, so many steps on."""
    counted = {}
    for member in filter(first.__contains__, _COUNTED):
        try:
            counted[member] = _following(member, first[member], steps) if steps else first[member]
        except ValueError:
            detail = f"{member} must hold a number with room to count up by {steps}"
            raise invalid(detail, member) from None
    return counted


def _following(member: str, text: str, steps: int) -> str:
    if member in addresses.MEMBERS:
        return addresses.following(member, text, steps)
    if member in ("imei", "imeisv"):
        # The serial number counts; what follows it is a check digit or a software version.
        device = _following("serial", text[:14], steps)
        if len(device) > 14:
            raise ValueError(device)
        return device + (_check_digit(device) if len(text) == 15 else text[14:])
    match = _LAST_NUMBER.fullmatch(text)
    if match is None:
        raise ValueError(text)
    return f"{match[1]}{int(match[2]) + steps:0{len(match[2])}}{match[3]}"


def _check_digit(digits: str) -> str:
    """The Luhn formula of TS 23.003 annex B."""
    weighted = (int(digit) * (1 + index % 2) for index, digit in enumerate(digits))
    return str(-sum(value // 10 + value % 10 for value in weighted) % 10)
