"""What the NRF tells the other functions of this lab."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True, slots=True)
class NfProfileChanged:
    """`old` is None on registration, `new` on deregistration."""

    old: Mapping[str, Any] | None
    new: Mapping[str, Any] | None
