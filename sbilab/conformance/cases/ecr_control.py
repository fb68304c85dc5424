"""ECRControl: TS 29.122 clauses 4.4.11 and 5.12."""

from sbilab.common.jsontext import Json
from sbilab.conformance.consumers.t8 import EcrFlow, ecr
from sbilab.conformance.exchange import Exchange, features
from sbilab.conformance.flow import without
from sbilab.conformance.results import Skip

RESTRICTED, ALLOWED = "restrictedPlmnIds", "allowedPlmnIds"


def _lists(reply: Exchange) -> Json:
    return {name: reply.at(name) for name in (RESTRICTED, ALLOWED) if reply.at(name)}


def _set(t: EcrFlow, setting: Json) -> Exchange:
    return t.status(t.configure(t.request(**setting)), 200)


@ecr.shall("query.answer", "4.4.11")
def _(t: EcrFlow) -> None:
    """A query gets 200, with at most one of the two lists."""
    data = t.status(t.query(), 200)
    t.expect(None in (data.at(RESTRICTED), data.at(ALLOWED)), "at most one list", data.body)


@ecr.shall("query.features", "5.2.7")
def _(t: EcrFlow) -> None:
    """The reply has supportedFeatures, with none that was not offered."""
    agreed = t.status(t.query(), 200).at("supportedFeatures")
    t.expect(agreed is not None and not features(agreed), "supportedFeatures 0", agreed)


@ecr.shall("query.msisdn", "4.4.11")
def _(t: EcrFlow) -> None:
    """A query by MSISDN finds the setting that was made by external id."""
    _set(t, setting := {RESTRICTED: [t.ids.visited]})
    t.equal("the setting", _lists(t.status(t.query(t.request(msisdn=t.ids.msisdn)), 200)), setting)


@ecr.shall("query.no-ue", "4.4.11")
def _(t: EcrFlow) -> None:
    """A query that names no UE gets 400."""
    t.refused(t.query(without(t.request(), "externalId")), 400)


@ecr.shall("query.malformed", "4.4.11")
def _(t: EcrFlow) -> None:
    """A query that is not JSON gets 400."""
    t.refused(t.query(b'{"externalId": '), 400)


@ecr.shall("query.visited-plmn", "5.12.2.1.3")
def _(t: EcrFlow) -> None:
    """visitedPlmnId is the PLMN in which the UE roams."""
    ue = t.ids.external_id
    t.network(f"{ue} roams").change_ue(ue, registered=True, servingPlmn=t.ids.visited)
    if (visited := t.status(t.query(), 200).at("visitedPlmnId")) is None:
        raise Skip("the server leaves out visitedPlmnId, which is optional")
    t.equal("visitedPlmnId", visited, t.ids.visited)


@ecr.shall("configure.restricted", "4.4.11")
def _(t: EcrFlow) -> None:
    """A list of restricted PLMNs gets 200, and a query returns it."""
    _set(t, setting := {RESTRICTED: [t.ids.visited]})
    t.equal("the setting", _lists(t.status(t.query(), 200)), setting)


@ecr.shall("configure.allowed", "5.12.2.1.2")
def _(t: EcrFlow) -> None:
    """A list of allowed PLMNs displaces one of restricted PLMNs."""
    _set(t, {RESTRICTED: [t.ids.visited]})
    _set(t, setting := {ALLOWED: [t.ids.home]})
    t.equal("the setting", _lists(t.status(t.query(), 200)), setting)


@ecr.shall("configure.complete-list", "5.12.2.1.2")
def _(t: EcrFlow) -> None:
    """A list is complete, and so replaces the one before."""
    _set(t, {RESTRICTED: [t.ids.visited]})
    _set(t, setting := {RESTRICTED: [t.ids.home]})
    t.equal("the setting", _lists(t.status(t.query(), 200)), setting)


@ecr.shall("configure.empty-list", "5.12.2.1.2")
def _(t: EcrFlow) -> None:
    """An empty list of restricted PLMNs lifts the restriction."""
    _set(t, {RESTRICTED: [t.ids.visited]})
    _set(t, {RESTRICTED: []})
    t.equal(RESTRICTED, t.status(t.query(), 200).each(RESTRICTED), [])


@ecr.shall("configure.both-lists", "4.4.11")
def _(t: EcrFlow) -> None:
    """A request with both lists is malformed, and gets 400."""
    both = {RESTRICTED: [t.ids.visited], ALLOWED: [t.ids.home]}
    t.refused(t.configure(t.request(**both)), 400)


@ecr.shall("configure.wideband", "5.12.2.1.2", since=16)
def _(t: EcrFlow) -> None:
    """With the feature ECR_WB_5G, the restriction of coverage modes is stored."""
    asking = t.request(supportedFeatures="1")
    if 1 not in features(t.status(t.query(asking), 200).at("supportedFeatures")):
        raise Skip("the server does not advertise the feature ECR_WB_5G")
    modes = [{"plmnId": t.ids.visited, "plmnEcrDataWb": {"ecModeBRestricted": True}}]
    _set(t, {"supportedFeatures": "1", RESTRICTED: [], "ecrDataWbs": modes})
    stored = t.status(t.query(asking), 200)
    restricted = stored.at("ecrDataWbs", 0, "plmnEcrDataWb", "ecModeBRestricted")
    t.equal("ecModeBRestricted", restricted, True)
