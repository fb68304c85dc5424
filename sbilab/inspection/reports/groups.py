"""Groups the findings by sender, operation and pointer."""

from sbilab.common.jsontext import Json
from sbilab.common.refusal import in_header, quoted
from sbilab.inspection.reports.exchanges import Shown
from sbilab.judge.grouping import params_by_fault, without_position

MOST_GROUPS = 5_000
_FRAMES_KEPT = 20
_USER_AGENT = (in_header("User-Agent"),)
_LEVELS = ("error", "warning", "note")


class Groups:
    def __init__(self) -> None:
        self._groups: dict[object, Json] = {}
        self._versions: dict[str, Json] = {}
        # For each group, by its id, the place of the first record that has the finding.
        self.evidence: dict[int, int] = {}
        # The findings for which there was no room.
        self.left_out = 0

    def add(self, shown: Shown) -> None:
        exchange, counted = shown.exchange, set()
        label = exchange["operation"] or f"{exchange['method']} {exchange['api']}/…"
        for finding in exchange["findings"]:
            if "repeats" in finding:
                continue
            reasons = finding.get("reasons", {})
            for params in params_by_fault(reasons) or [()]:
                # Without params, a detail may quote the path, which differs for each subscriber.
                where = tuple(map(without_position, params)) or _without_ids(finding["detail"])
                kind = (finding["level"], finding["side"], tuple(finding.get("releases", ())))
                operation = "any operation" if params == _USER_AGENT else label
                key = (finding["sender"], operation, kind, where)
                if key not in self._groups and not self._open(
                    key, finding, params, operation, shown
                ):
                    self.left_out += 1
                elif key not in counted:
                    counted.add(key)
                    _count(self._groups[key], exchange)
        if shown.record["judgedAs"] not in (None, exchange["api"]) and not exchange["relayedFrom"]:
            self._add_old_version(exchange, shown.record["judgedAs"])

    def described(self) -> list[Json]:
        """Errors first. Within a level they are by sender, and then in the order of the capture."""
        groups = [*self._groups.values(), *self._versions.values()]
        return sorted(groups, key=lambda one: (_LEVELS.index(one["level"]), one["sender"]))

    def _open(
        self, key: object, finding: Json, params: tuple[str, ...], operation: str, shown: Shown
    ) -> bool:
        # Notes must not take the room of errors.
        if len(self._groups) >= (MOST_GROUPS // 2 if finding["level"] == "note" else MOST_GROUPS):
            return False
        detail = finding["detail"]
        reason = finding["reasons"][params[0]] if params else detail
        # Most details only list the reasons. Some say first what they have in common.
        summary, is_summary, _ = (
            detail.partition(f"; {quoted(finding['params'][0])}: ") if params else ("", "", "")
        )
        if is_summary and not summary.startswith(("'", "the body: ")):
            reason = f"{reason} ({summary})"
        elif params and not any(why in detail for why in finding["reasons"].values()):
            reason = f"{reason}; {detail}"
        number = len(self._groups) + len(self._versions) + 1
        self._groups[key] = {
            "id": number,
            "sender": finding["sender"],
            "api": shown.exchange["api"],
            "operation": operation,
            "level": finding["level"],
            "side": finding["side"],
            "params": list(params),
            "detail": reason,
            "clause": finding.get("clause"),
            **({"releases": finding["releases"]} if "releases" in finding else {}),
            "count": 0,
            "frames": [],
        }
        self.evidence[number] = shown.place
        return True

    def _add_old_version(self, exchange: Json, judged_as: str) -> None:
        """It is one fact about a deployment, so it is not a finding on each exchange."""
        root = exchange["api"]
        if root not in self._versions:
            self._versions[root] = {
                "id": len(self._groups) + len(self._versions) + 1,
                "sender": exchange["client"],
                "api": root,
                "operation": root,
                "level": "warning",
                "side": "request",
                "params": [],
                "detail": f"{root} is an old major version; it was judged as {judged_as}",
                "clause": None,
                "count": 0,
                "frames": [],
            }
        group = self._versions[root]
        if group["sender"] != exchange["client"]:
            group["sender"] = "several NFs"
        _count(group, exchange)


def _without_ids(detail: str) -> str:
    return without_position(detail.replace("'", " "))


def _count(group: Json, exchange: Json) -> None:
    group["count"] += 1
    if len(group["frames"]) < _FRAMES_KEPT:
        group["frames"].append(exchange["frames"][0])
