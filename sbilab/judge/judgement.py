"""What the judge found of one exchange, and what it could not judge."""

import contextlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from sbilab.common.refusal import Refusal
from sbilab.judge.findings import Finding, OnBreach, Side
from sbilab.judge.handling import Handling
from sbilab.openapi.document import Document
from sbilab.openapi.operations import Operation


class ApiDocument(NamedTuple):
    title: str
    # The path at which the API begins, such as /nnrf-nfm/v1.
    root: str
    document: Document


@dataclass
class Judgement:
    api: ApiDocument | None = None
    operation: Operation | None = None
    # Of a notification, as in "Nnrf_NFManagement onNFStatusEvent".
    callback: str | None = None
    findings: list[Finding] = field(default_factory=list)
    # The sides whose body was checked, each with the media types that it may have.
    checked: dict[Side, list[str]] = field(default_factory=dict)
    # The sides whose body has no verdict, each with the reason.
    unjudged: dict[Side, str] = field(default_factory=dict)
    # Whether the reply's body has faults that are not reported, since they repeat the request's.
    has_echo: bool = False

    def recorder(self, side: Side, *, served: bool = False) -> OnBreach:
        return lambda breach: self.findings.append(Finding.of(breach, served=served, side=side))

    def handling(self, side: Side) -> Handling:
        """It records everything and repairs nothing, so each check goes on to its end."""

        def note(finding: Finding) -> None:
            self.findings.append(finding._replace(side=side))

        return Handling(self.recorder(side), self.recorder(side, served=True), note)

    @contextlib.contextmanager
    def recording(self, side: Side) -> Iterator[None]:
        """Records the refusal that ends the checks of one side."""
        try:
            yield
        except Refusal as refusal:
            self.recorder(side)(refusal)
            if self.findings[-1].level == "note":
                self.unjudged[side] = refusal.detail
