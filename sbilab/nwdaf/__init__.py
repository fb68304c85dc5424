"""The NWDAF's rules (TS 29.520). Private."""

from typing import Any

Json = dict[str, Any]
