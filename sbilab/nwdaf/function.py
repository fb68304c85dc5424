"""The NWDAF (TS 29.520): its parts, put together."""

from http import HTTPStatus

from sbilab.common.jsontext import Json
from sbilab.common.refusal import Refusal, in_path, quoted
from sbilab.network.network import Network
from sbilab.nwdaf.analytics.evaluation import Analyst
from sbilab.nwdaf.analytics.supplied import Supplied
from sbilab.nwdaf.features import API
from sbilab.nwdaf.history.collector import Collector
from sbilab.nwdaf.history.samples import History
from sbilab.nwdaf.policy import NwdafPolicy
from sbilab.nwdaf.subscriptions.acceptance import Admission
from sbilab.nwdaf.subscriptions.operations import Subscriptions
from sbilab.nwdaf.subscriptions.reporting import Reporter
from sbilab.nwdaf.transfers.source import Handover
from sbilab.nwdaf.transfers.target import Transfers
from sbilab.runtime.runtime import Runtime


class Nwdaf:
    def __init__(self, runtime: Runtime, network: Network, policy: NwdafPolicy) -> None:
        self._store = runtime.store
        self._history = History(runtime, policy)
        self.supplied = Supplied(runtime)
        analyst = Analyst(runtime, network, self._history, self.supplied, policy)
        admission = Admission(runtime, network, analyst, policy)
        self._reporter = reporter = Reporter(runtime, network, analyst, policy)
        self._collector = Collector(runtime, network, self._history, reporter.changed)
        self.subscriptions = Subscriptions(runtime, admission, reporter, policy)
        self.transfers = Transfers(runtime, admission, self.subscriptions, reporter, policy)
        self.handover = Handover(runtime, self.subscriptions, reporter)
        runtime.served_features[API] = admission.served

    def supply(self, event: str, notification: Json) -> Json:
        with self._store.transaction():
            stored = self.supplied.put(event, notification)
            self._reporter.changed(f"supplied {event}")
            return stored

    def withdraw(self, event: str) -> None:
        with self._store.transaction():
            self.supplied.delete(event)
            self._reporter.changed(f"supplied {event}")

    def measure_nf(self, nf_instance_id: str, usage: Json) -> None:
        name = nf_instance_id.lower()
        with self._store.transaction():
            if name not in self._history.nfs:
                detail = f"no NF {quoted(name)} has registered with this lab's NRF"
                raise Refusal(HTTPStatus.NOT_FOUND, detail, in_path("nfInstanceId"))
            self._collector.nf_usage(name, usage)
