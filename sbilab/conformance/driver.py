"""Makes things happen in the network behind the server. `Driver` is public."""

from typing import Any

from sbilab.conformance.results import Skip
from sbilab.conformance.settings import Settings

__all__ = ["Driver"]


class Driver:
    """The interface. What a subclass leaves out skips the cases that need it."""

    # True if the server's time moves only through `advance`.
    manual_clock = False

    def __init__(self, settings: Settings) -> None:
        self.settings = settings

    def now(self) -> float:
        """The time of a manual clock, in seconds since 1970."""
        raise self._unable("read the clock")

    def advance(self, seconds: float) -> None:
        """Moves a manual clock, and returns once the notifications that fell due were tried."""
        raise self._unable("move the clock")

    def settle(self) -> bool:
        """Returns True once every notification that is due was tried, or False if unknown."""
        return False

    def change_ue(self, external_id: str, **facts: Any) -> None:
        """Sets `cell`, `registered`, `reachable`, `idle`, `servingPlmn` or `imei`."""
        raise self._unable("change a UE")

    def fail_ue(self, external_id: str, failure: str) -> None:
        """Causes a `COMMUNICATION_FAILURE` or a `DDN_FAILURE`."""
        raise self._unable("cause a failure")

    def open_session(self, external_id: str) -> None:
        raise self._unable("open a session")

    def congest(self, cell: str, level: int) -> None:
        """From 0, which is no congestion, to 31."""
        raise self._unable("congest a cell")

    def load_slice(self, slice_id: str, percent: int) -> None:
        raise self._unable("load a slice")

    def restore(self) -> None:
        """Undoes all changes since the last call. It follows every case."""

    def close(self) -> None:
        """Ends the run."""

    def _unable(self, action: str) -> Skip:
        if self.settings.driver:
            return Skip(f"the driver cannot {action}")
        return Skip(f"needs a driver to {action} (--driver)")
