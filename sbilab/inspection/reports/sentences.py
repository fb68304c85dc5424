"""The sentences that the text, JUnit and HTML reports share."""

from collections.abc import Sequence

from sbilab.common.jsontext import Json

HEADLINES = {
    "pass": "Passed",
    "warn": "Passed with warnings",
    "fail": "Failed",
    "unknown": "No verdict",
}
_FRAMES_SHOWN = 5


def counted(number: int, noun: str, plural: str = "") -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def frames_of(row: Json, most: int = _FRAMES_SHOWN) -> str:
    frames: Sequence[int] = row["frames"][:most]
    more = ", …" if row["count"] > len(frames) else ""
    return f"frame{'s' * (row['count'] > 1)} {', '.join(map(str, frames))}{more}"


def documents_of(report: Json) -> str:
    return ", ".join(
        f"Release {one['release']}" if one["release"] else one["name"]
        for one in report["documents"]
    )


def coverage_of(report: Json) -> str:
    counts = report["counts"]
    parts = [
        f"{counted(counts['exchanges'], 'exchange')}: {counts['judged']:,} judged in full,"
        f" {counts['partlyJudged']:,} in part and {counts['notJudged']:,} not at all."
    ]
    if counts["relayed"]:
        parts.append(
            f"{counts['relayed']:,} are a relay's legs, whose faults count at their origin."
        )
    if counts["withLostHeaders"]:
        parts.append(f"{counts['withLostHeaders']:,} have lost headers, which were not judged.")
    if counts["inferred"]:
        parts.append(f"For {counts['inferred']:,}, the operation was inferred.")
    return " ".join(parts)


def unjudged_of(row: Json) -> str:
    what = counted(row["count"], row["part"], "replies" if row["part"] == "reply" else "")
    apis = f" ({', '.join(row['apis'])})" if row["apis"] else ""
    return f"{what}: {row['reason']}{apis}"


def fault_of(group: Json) -> str:
    """What is wrong, and where."""
    where = ", ".join(param or "the body" for param in group["params"])
    text = (
        group["detail"]
        if not where or group["detail"].startswith(where)
        else f"{where}: {group['detail']}"
    )
    if group["clause"]:
        text += f"; see {group['clause']}"
    if releases := group.get("releases"):
        names = (f"Rel-{one}" if isinstance(one, int) else one for one in releases)
        text += f" [{', '.join(names)}]"
    return text


def message_of(group: Json) -> str:
    return f"reply to {group['operation']}" if group["side"] == "reply" else group["operation"]
