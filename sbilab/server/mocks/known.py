"""Values that are known, and so need not be made up: the request's, the resource's and a UE's."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from sbilab.common.identifiers import snssai_key
from sbilab.common.jsontext import Json
from sbilab.network import identifiers
from sbilab.network.model import Ue
from sbilab.network.network import Network
from sbilab.server.operations.network_view import find_ue

# All of these names are folded.
_UE_NAMES = (
    *("supi", "ueid", "gpsi", "externalid", "msisdn", "uecontextid", "supiorsuci", "ueidentity"),
    *("ueipv4addr", "ueipv4address", "ueipv4", "ueipv6addr", "ueipv6", "uemac", "macaddr"),
)
# They mean something else in each schema that has them.
_VAGUE_NAMES = frozenset(
    ("id", "type", "name", "status", "value", "uri", "path", "op", "cause", "contentid", "self")
)
_ALIASES = {"snssai": "singlenssai", "suppfeat": "supportedfeatures"}
_SUBSCRIPTION_IDS = ("subscriptionid", "subid", "subsid", "subscid")
_MOST_MEMBERS = 500


@dataclass
class Known:
    # By folded member name. They take the place of made-up values, at any depth.
    by_name: Json = field(default_factory=dict)
    # The same, by the name of the schema.
    by_type: Json = field(default_factory=dict)
    # By folded member name. They are also added as optional members, at the top of a new value.
    offered: Json = field(default_factory=dict)
    # The resource's link and id. They are also added to a value that the client sent.
    own: Json = field(default_factory=dict)
    # The folded names of the optional members that a made-up value gets, at any depth.
    wanted: set[str] = field(default_factory=set)
    # The schemas of the events that a made-up value has to report, by name.
    events: set[str] = field(default_factory=set)

    def locate(self, url: str, template: str, variables: Json) -> None:
        """Says which resource the value is about. The last variable may be its id."""
        self.own = {"self": url}
        if template.endswith("/{}") and variables:
            variable, resource_id = list(variables.items())[-1]
            aliases = _SUBSCRIPTION_IDS if folded(variable).startswith("sub") else ()
            self.own |= dict.fromkeys((folded(variable), *aliases), resource_id)
            self.by_name["id"] = resource_id
        self.by_name |= self.own | {"href": url}

    def spell_id_as(self, members: Iterable[str], required: Sequence[str]) -> None:
        """Takes the names under which a reply has the id, unless a client has given their values.

        They can be shorter than the variable's, as apiId is for serviceApiId. A mandatory one can
        be longer, as n1n2NotifySubscriptionId is for subscriptionId.
        """
        ids = {name: value for name, value in self.own.items() if name not in ("self", "id")}
        for member in members:
            key = folded(member)
            for name, value in ids.items():
                is_shorter = member.endswith("Id") and name.endswith(key)
                is_longer = member in required and key.endswith(name)
                if (is_shorter or is_longer) and key not in self.by_name:
                    self.own[key] = self.by_name[key] = value


def folded(name: str) -> str:
    """One spelling for the names of a parameter and of a member: plmn-id and plmnId."""
    return re.sub(r"[-_]", "", name).lower()


def gather(network: Network, parameters: Json, bodies: Sequence[Any]) -> Known:
    """What a request's parameters and some bodies say, the first of them first."""
    given = {folded(name): value for name, value in parameters.items() if value is not None}
    said = dict(given)
    for body in bodies:
        for name, value in islice(members_of(body), _MOST_MEMBERS):
            said.setdefault(folded(name), value)
    for one, other in (*_ALIASES.items(), *(pair[::-1] for pair in _ALIASES.items())):
        if one in said:
            said.setdefault(other, said[one])
    names = [said[name] for name in _UE_NAMES if isinstance(said.get(name), str)]
    ue = next(filter(None, (find_ue(network, name) for name in names)), None)
    known = Known(by_type=_of_the_lab(network))
    # A UE that the network lacks must not get the identities of another.
    if lender := ue if names else next(iter(network.ues.documents.values(limit=1)), None):
        _lend(network, lender, known, is_named=ue is not None)
    for name in names[::-1]:
        if kind := _type_of_identity(name):
            known.by_type[kind] = name
    for name, kind in (("dnn", "Dnn"), ("snssai", "Snssai"), ("plmnid", "PlmnId")):
        if name in said:
            known.by_type[kind] = said[name]
    known.by_name |= {name: value for name, value in said.items() if name not in _VAGUE_NAMES}
    known.offered = {name: said.get(name, value) for name, value in known.offered.items()}
    known.offered |= {name: value for name, value in given.items() if name not in _VAGUE_NAMES}
    return known


def slice_key(known: Known) -> str | None:
    """The known S-NSSAI as the key of a map (TS 29.571 clause 5.4.4.2)."""
    try:
        return snssai_key(known.by_type["Snssai"])
    except (AttributeError, LookupError, TypeError, ValueError):
        return None


def members_of(body: Any) -> Iterator[tuple[str, Any]]:
    """The outer members first. Of a list, only the first item counts."""
    nodes = [body]
    for node in nodes:
        if isinstance(node, list):
            nodes += node[:1]
        elif isinstance(node, dict):
            yield from node.items()
            nodes += node.values()


def _type_of_identity(text: str) -> str | None:
    if text.startswith(("imsi-", "nai-", "gci-", "gli-")):
        return "Supi"
    return "Gpsi" if text.startswith(("msisdn-", "extid-")) else None


def _of_the_lab(network: Network) -> Json:
    plmn = network.plmn
    slices = network.slices.documents.keys(limit=1)
    return {
        **dict.fromkeys(("PlmnId", "PlmnIdNid"), plmn),
        "Mcc": plmn["mcc"],
        "Mnc": plmn["mnc"],
        "Snssai": identifiers.snssai_of(slices[0]) if slices else {"sst": 1},
        # Any that fits the schema would be valid, but no peer could use it.
        "Dnn": "internet",
        "BitRate": "100 Mbps",
        "5Qi": 9,
    }


def _lend(network: Network, ue: Ue, known: Known, *, is_named: bool) -> None:
    gpsis = [f"msisdn-{ue['msisdn']}"] if "msisdn" in ue else []
    if not identifiers.is_known_by_msisdn(ue):
        gpsis.append(f"extid-{ue['externalId']}")
    pei = f"imeisv-{ue['imeisv']}" if "imeisv" in ue else "imei" in ue and f"imei-{ue['imei']}"
    slices = [identifiers.snssai_of(one) for one in ue["slices"]]
    sessions, cell = network.sessions.of(ue["externalId"]), network.cells.require(ue["cell"])
    is_eutra = identifiers.is_eutra(cell["id"])
    identities = {
        "supi": ue["supi"],
        "gpsi": gpsis[0],
        "gpsis": gpsis,
        "pei": pei,
        "externalid": ue["externalId"],
        "msisdn": ue.get("msisdn"),
    }
    by_name = {
        **identities,
        **dict.fromkeys(("ueipv4addr", "ueipv4address", "ueipv4"), ue.get("ipv4Addr")),
        **dict.fromkeys(("ueipv6addr", "ueipv6"), ue.get("ipv6Addr")),
        **dict.fromkeys(("uemac", "uemacaddr"), ue.get("macAddr")),
        "defaultsinglenssais": slices,
    }
    by_type = {
        "Supi": ue["supi"],
        "VarUeId": ue["supi"],
        "Gpsi": gpsis[0],
        "Pei": pei,
        "ExternalId": ue["externalId"],
        "Msisdn": ue.get("msisdn"),
        "Snssai": slices and slices[0],
        "Dnn": sessions and sessions[0]["dnn"],
        "Tai": identifiers.tai(cell),
        "Ecgi": is_eutra and identifiers.ecgi(cell["id"]),
        "Ncgi": not is_eutra and identifiers.ncgi(cell["id"]),
        "UserLocation": identifiers.user_location(cell),
    }
    known.by_name |= _present(by_name)
    known.by_type |= _present(by_type)
    if is_named:
        known.offered |= _present(identities)


def _present(values: Json) -> Json:
    return {name: value for name, value in values.items() if value}
