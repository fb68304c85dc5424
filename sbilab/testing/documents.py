"""The lab API's documents, with their names on the wire. A test holds them to specs/lab/."""

from typing import Any, Literal, NotRequired, TypedDict

Kind = Literal["request", "notification", "timer"]
Level = Literal["error", "warning", "note"]
Grade = Literal["pass", "warn", "fail"]


class UeChanges(TypedDict, total=False):
    """None removes a member, or gives it its default."""

    supi: str | None
    msisdn: str | None
    imei: str | None
    imeisv: str | None
    ipv4Addr: str | None
    ipv6Addr: str | None
    macAddr: str | None
    cell: str | None
    position: dict[str, float] | None
    altitude: float | None
    positionAccuracy: float | None
    positionFix: dict[str, Any] | None
    velocity: dict[str, float] | None
    positioning: str | None
    state: str | None
    registered: bool | None
    reachable: bool | None
    idle: bool | None
    servingPlmn: dict[str, str] | None
    core: str | None
    amf: str | None
    smf: str | None
    groups: list[str] | None
    slices: list[str] | None
    powerSaving: dict[str, Any] | None
    ecr: dict[str, Any] | None
    analyticsConsent: bool | None
    revokedConsents: list[str] | None
    eventReportCells: list[str] | None
    applicationLayerId: str | None
    storeAndForward: dict[str, Any] | None
    uavId: str | None
    apis: dict[str, str] | None


class Ue(UeChanges):
    externalId: str
    lastSeen: NotRequired[dict[str, Any]]


class CellChanges(TypedDict, total=False):
    tac: str | None
    gnb: str | None
    enb: str | None
    rat: str | None
    position: dict[str, float] | None
    radius: float | None
    civicAddress: dict[str, str] | None
    congestion: int | None
    active: bool | None
    energyPerMegabyte: float | None
    oam: dict[str, int] | None


class Cell(CellChanges):
    id: str


class FaultRule(TypedDict, total=False):
    kind: Kind
    api: str
    operation: str
    client: str
    subscription: str
    skip: int
    count: int
    rate: float
    seed: int
    delay: float
    status: int
    cause: str
    retryAfter: int
    redirectTo: str
    drop: bool
    duplicate: bool


class Fault(FaultRule):
    id: int
    matched: int
    injected: int


class BinaryPart(TypedDict):
    contentId: str
    base64: str
    contentType: NotRequired[str]


class StubRule(TypedDict, total=False):
    match: dict[str, Any]
    status: int
    headers: dict[str, str]
    body: Any
    parts: list[BinaryPart]
    count: int


class Stub(StubRule):
    id: int
    operation: str
    used: int


class MockResource(TypedDict):
    resource: str
    api: str
    client: str
    callbacks: dict[str, str]
    body: NotRequired[Any]


class SentCallback(TypedDict):
    resource: str
    name: str
    uri: str
    body: Any
    madeUp: list[str]


class JournalFilter(TypedDict, total=False):
    after: int
    kind: Kind
    client: str
    api: str
    operation: str
    subscription: str
    status: int
    level: Level
    injected: bool
    heartbeats: bool
    text: str
    last: int


class Finding(TypedDict):
    level: Level
    side: NotRequired[Literal["request", "reply"]]
    detail: str
    cause: NotRequired[str]
    clause: NotRequired[str]
    params: NotRequired[list[str]]
    reasons: NotRequired[dict[str, str]]


class Message(TypedDict):
    headers: dict[str, str]
    body: str
    size: int
    truncated: bool


class Injection(TypedDict):
    fault: int
    effect: str


class JournalEntry(TypedDict):
    id: int
    time: str
    kind: Kind
    client: str
    uri: str
    findings: list[Finding]
    function: NotRequired[str]
    mock: NotRequired[bool]
    api: NotRequired[str]
    operation: NotRequired[str]
    callback: NotRequired[str]
    timer: NotRequired[str]
    subscription: NotRequired[str]
    event: NotRequired[str]
    method: NotRequired[str]
    status: NotRequired[int]
    httpVersion: NotRequired[str]
    milliseconds: NotRequired[float]
    peer: NotRequired[str]
    userAgent: NotRequired[str]
    attempt: NotRequired[int]
    outcome: NotRequired[str]
    reason: NotRequired[str]
    redirectedTo: NotRequired[str]
    injected: NotRequired[Injection]
    request: NotRequired[Message]
    response: NotRequired[Message]


class RecurringFinding(Finding):
    count: int
    lastEntry: int


class OperationVerdict(TypedDict):
    operation: str
    verdict: Grade
    count: int
    errors: int
    warnings: int
    findings: list[RecurringFinding]
    notes: list[RecurringFinding]


class Verdict(TypedDict):
    client: str
    verdict: Grade
    count: int
    errors: int
    warnings: int
    documents: list[str]
    operations: list[OperationVerdict]
