"""The NWDAF (TS 29.520)."""

from sbilab.network.service import Network
from sbilab.nwdaf.policy import NwdafPolicy
from sbilab.runtime.service import Runtime


class Nwdaf:
    def __init__(self, runtime: Runtime, network: Network, policy: NwdafPolicy) -> None:
        self.policy = policy
