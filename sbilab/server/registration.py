"""Makes the NWDAF and the SCEF known to an NRF."""

from sbilab.network.service import Network
from sbilab.nrf.service import Nrf
from sbilab.runtime.service import Runtime
from sbilab.server.settings import Settings


class Registration:
    def __init__(self, runtime: Runtime, network: Network, nrf: Nrf, settings: Settings) -> None:
        pass

    async def start(self) -> None:
        pass

    async def stop(self) -> None:
        pass
