"""The SCEF: three T8 APIs of TS 29.122 over the simulated network."""

from sbilab.network.network import Network
from sbilab.runtime.runtime import Runtime
from sbilab.scef.clients import Clients
from sbilab.scef.ecr import Ecr
from sbilab.scef.monitoring.operations import Monitoring
from sbilab.scef.network_status.operations import NetworkStatus
from sbilab.scef.policy import ScefPolicy


class Scef:
    def __init__(self, runtime: Runtime, network: Network, policy: ScefPolicy) -> None:
        clients = Clients(runtime, policy)
        self.monitoring = Monitoring(runtime, network, policy, clients)
        self.network_status = NetworkStatus(runtime, network, policy, clients)
        self.ecr = Ecr(runtime, network, clients)
