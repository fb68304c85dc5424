"""Findings as lines of text, for a terminal or for the text of a JUnit case."""

from sbilab.common.jsontext import Json
from sbilab.common.sanitize import printable


def finding_lines(finding: Json, label: str, remark: str = "") -> list[str]:
    """A line for a described finding, and an indented one for each parameter that it names."""
    clause = f" ({finding['clause']})" if "clause" in finding else ""
    reasons = (f"  {param}: {why}" for param, why in finding.get("reasons", {}).items() if param)
    return list(map(printable, (f"{label} {finding['detail']}{clause}{remark}", *reasons)))
