"""Adds up the exchanges: who is who, how much was judged, and why the rest was not."""

from collections import Counter
from importlib.metadata import version
from typing import TypeVar

from sbilab.capture.omissions import Omission
from sbilab.common.jsontext import Json
from sbilab.inspection.inspector import Inspector
from sbilab.inspection.parties import Party
from sbilab.inspection.reports.exchanges import Shown
from sbilab.inspection.reports.groups import MOST_GROUPS, Groups

K = TypeVar("K")

FORMAT = 1
VERDICTS = ("pass", "warn", "fail", "unknown")

_OTHER_PARTIES = Party("others")
_COUNTS = (
    *("exchanges", "judged", "partlyJudged", "notJudged"),
    *(*VERDICTS, "inferred", "relayed", "withLostHeaders"),
)
_MOST_ROWS = 2_000
_FRAMES_KEPT = 5
_HOW_TO_GET_FILES = (
    "To judge the other APIs, name a folder or a zip of 3GPP's OpenAPI files with --specs."
    " `sbilab specs import --release 19` fetches them, for use as `--specs rel19`."
)
_TLS_ADVICE = {
    Omission.TLS_NO_KEYS: "has TLS for which there is no key; name an SSLKEYLOGFILE with --keylog",
    Omission.TLS_WRONG_KEYS: "has TLS that the keys in the key log do not decrypt",
    Omission.TLS_NO_HANDSHAKE: "has TLS without its handshake, which no key log can decrypt;"
    " start the capture before the connections",
    Omission.TLS_CIPHER: "has TLS with a version or a cipher suite that sbilab does not read",
}


class Summary:
    def __init__(self, inspector: Inspector) -> None:
        self._inspector = inspector
        self.groups = Groups()
        self._counts: Counter[str] = Counter()
        self._parties: dict[Party, Counter[str]] = {}
        self._operations: dict[tuple[str | None, str | None], Counter[str]] = {}
        self._unjudged: dict[tuple[str, str], Json] = {}

    def add(self, shown: Shown) -> None:
        exchange, counts = shown.exchange, self._counts
        verdict, unjudged = exchange["verdict"], exchange["notJudged"]
        counts["exchanges"] += 1
        counts[verdict] += 1
        is_placed = exchange["operation"] is not None or verdict == "fail"
        counts["notJudged" if not is_placed else "partlyJudged" if unjudged else "judged"] += 1
        counts["inferred"] += bool(exchange["inferred"])
        counts["relayed"] += bool(exchange["relayedFrom"])
        counts["withLostHeaders"] += bool(exchange["lostHeaders"])
        _row(self._parties, shown.client, _OTHER_PARTIES)["sent"] += 1
        _row(self._parties, shown.server, _OTHER_PARTIES)["received"] += 1
        _row(self._operations, (exchange["api"], exchange["operation"]), ("others", None))[
            verdict
        ] += 1
        for side, reason in unjudged.items() if is_placed else [("exchange", unjudged["request"])]:
            self._add_unjudged(side, reason, exchange)
        self.groups.add(shown)

    def described(self) -> Json:
        """The JSON report without its exchanges."""
        trace, groups = self._inspector.trace, self.groups.described()
        levels = {group["level"] for group in groups}
        obstacle = self._obstacle()
        has_failed = bool(self._counts["fail"])
        verdict = "fail" if has_failed else "warn" if "warning" in levels else "pass"
        return {
            "format": FORMAT,
            "inspector": f"sbilab {version('sbilab')}",
            "files": [{"name": file.name, "format": file.format} for file in trace.files],
            "frames": trace.frames,
            "documents": [
                {
                    "name": one.name,
                    "official": one.official,
                    "release": one.release,
                    "loaded": sorted(one.loaded),
                }
                for one in self._inspector.catalogues.values()
            ],
            "verdict": "unknown" if obstacle else verdict,
            "exitStatus": 2 if obstacle else int(has_failed),
            "obstacle": obstacle,
            "counts": {name: self._counts[name] for name in _COUNTS},
            "warnings": self._warnings(),
            "notJudged": sorted(self._unjudged.values(), key=lambda one: -one["count"]),
            "notRead": [
                {"what": kind.value, "count": seen.count, "frames": seen.frames}
                for kind, seen in trace.omissions.counts.items()
            ],
            "parties": [
                {
                    "name": party.name,
                    "nfType": party.nf_type,
                    "nfInstanceId": party.nf_instance_id,
                    "address": party.host or None,
                    "sent": counts["sent"],
                    "received": counts["received"],
                }
                for party, counts in sorted(self._parties.items(), key=lambda item: item[0].name)
            ],
            "operations": [
                {"api": api, "operation": operation, **{name: counts[name] for name in VERDICTS}}
                for (api, operation), counts in sorted(self._operations.items(), key=str)
            ],
            "groups": groups,
        }

    def _add_unjudged(self, part: str, reason: str, exchange: Json) -> None:
        if (part, reason) not in self._unjudged and len(self._unjudged) >= _MOST_ROWS:
            reason = "other reasons"
        empty: Json = {"part": part, "reason": reason, "count": 0, "frames": [], "apis": []}
        row = self._unjudged.setdefault((part, reason), empty)
        row["count"] += 1
        if len(row["frames"]) < _FRAMES_KEPT:
            row["frames"].append(exchange["frames"][0])
        if part == "exchange" and exchange["api"] not in (None, *row["apis"]):
            row["apis"] += [exchange["api"]] * (len(row["apis"]) < 4 * _FRAMES_KEPT)

    def _warnings(self) -> list[str]:
        inspector = self._inspector
        warnings = list(inspector.trace.omissions.warnings)
        for catalogue in inspector.catalogues.values():
            warnings += (
                f"{file} cannot be loaded: {error}" for file, error in catalogue.load_errors.items()
            )
        is_own = not any(one.official for one in inspector.catalogues.values())
        if is_own and any(row["apis"] for row in self._unjudged.values()):
            warnings.append(_HOW_TO_GET_FILES)
        if self.groups.left_out:
            warnings.append(
                f"{self.groups.left_out:,} findings are in no group, since a report has at most"
                f" {MOST_GROUPS:,}. The exchanges in the JSON report have them all."
            )
        return warnings

    def _obstacle(self) -> str | None:
        """Why there is no verdict."""
        counts, trace = self._counts, self._inspector.trace
        if counts["judged"] or counts["partlyJudged"]:
            return None
        if counts["exchanges"]:
            return "none of the exchanges could be judged"
        if self._inspector.count:
            return f"the filters leave none of the {self._inspector.count:,} exchanges"
        seen = trace.omissions.counts
        if advice := next((text for kind, text in _TLS_ADVICE.items() if kind in seen), None):
            return f"the capture {advice}"
        if Omission.NO_REQUEST in seen or Omission.NO_BOUNDARY in seen:
            return "the capture has parts of HTTP messages, but the headers of no request"
        if trace.frames and not trace.tcp_segments:
            return f"the capture has no HTTP: no TCP was found in its {trace.frames:,} frames"
        return "the capture has no HTTP"


def _row(table: dict[K, Counter[str]], key: K, others: K) -> Counter[str]:
    return table.get(key) or table.setdefault(key if len(table) < _MOST_ROWS else others, Counter())
