"""The query parameters that rank the matches of a search (TS 29.510 table 6.2.3.2.3.1-1)."""

import operator
import re
from collections.abc import Callable, Mapping, Sequence
from itertools import takewhile
from typing import Literal, NamedTuple

from sbilab.generated.nf_discovery import (
    NFProfile,
    NFService,
    PreferredSearch,
    VendorSpecificFeatures,
)
from sbilab.nrf.discovery.filters.access import serves_tais
from sbilab.nrf.discovery.filters.profile import supports
from sbilab.nrf.discovery.filters.row import NO_FEATURE, Candidate, Query, Search
from sbilab.nrf.discovery.filters.sessions import is_pgw, names_gateway, wanted_dnn_items
from sbilab.nrf.discovery.filters.table import unserved_by
from sbilab.nrf.features import DiscoveryFeature as Feature
from sbilab.nrf.profile import ranges
from sbilab.nrf.profile.exposure import served_analytics
from sbilab.nrf.profile.identifiers import all_served, lowered
from sbilab.nrf.profile.infos import Info
from sbilab.nrf.profile.locality import LocalityPreference
from sbilab.nrf.profile.services import services_of

Indicator = Literal[
    "preferredLocalityMatchInd", "otherLocalityInd", "preferredApiVersionsMatchInd",
    "otherApiVersionsInd", "preferredFeaturesMatchInd", "noPreferredFeaturesInd",
    "preferredTaiMatchInd", "preferredFullPlmnMatchInd", "preferredPgwMatchInd",
    "preferredCollocatedNfTypeInd", "preferredAnalyticsDelaysInd",
    "preferredVendorSpecificFeaturesInd", "preferredOpConfigCapInd",
    "preferredUpfPacketInspectionMatchInd",
]  # fmt: skip
# 0 or False is the best.
Rank = Callable[[Query, Candidate[Info]], int]

_VERSION_INDICATION = re.compile(r"([=><^]*)[^0-9]*(.*)", re.DOTALL)
_COMPARISONS = {">": operator.gt, ">=": operator.ge, "<": operator.lt, "<=": operator.le}


class Preference(NamedTuple):
    feature: Feature
    # As for a filter: the members of an info that it tests.
    members: str
    rank: Rank
    # The members of PreferredSearch that say whether all NFs of a result fit, some, or none.
    all_fit: Indicator | None = None
    some_fit: Indicator | None = None
    some_miss: Indicator | None = None
    # The NFs that miss it are returned only if none fits, unless another preference that does
    # not say so takes precedence.
    is_exclusive: bool = False
    reads_services: bool = False


def _locality(query: Query) -> LocalityPreference:
    locality, ranked = query.get("preferred-locality"), query.get("ext-preferred-locality")
    return LocalityPreference.of(locality, ranked) or LocalityPreference(None, ())


def _services_named(profile: NFProfile, name: str) -> list[NFService]:
    return [one for one in services_of(profile).values() if one["serviceName"] == name]


def _numbers(version: str) -> list[int]:
    """The major, minor and patch number, as far as the text has them."""
    found = re.match(r"([0-9]{1,9})(?:\.([0-9]{1,9})(?:\.([0-9]{1,9}))?)?", version)
    return [int(one) for one in found.groups() if one] if found else []


def _fits_version(version: str, indication: str) -> bool:
    """An operator that is missing or unknown is `=`."""
    found = _VERSION_INDICATION.fullmatch(indication)
    assert found, "the pattern matches any text"
    if found[1] == "^":
        return _numbers(version)[:1] == _numbers(found[2])[:1]
    if found[1] not in _COMPARISONS:
        return version == found[2]
    one, other = ((*_numbers(text), 0, 0, 0)[:3] for text in (version, found[2]))
    return bool(_COMPARISONS[found[1]](one, other))


def _lacks_versions(query: Query, nf: Candidate[Info]) -> bool:
    return not all(
        any(
            _fits_version(version["apiFullVersion"], indication)
            for service in _services_named(nf.profile, name)
            for version in service["versions"]
        )
        for name, indication in query["preferred-api-versions"].items()
    )


def _lacks_features(query: Query, nf: Candidate[Info]) -> bool:
    return not all(
        any(supports(features, service) for service in _services_named(nf.profile, name))
        for name, features in query["preferred-features"].items()
    )


def _has_vendor_features(served: VendorSpecificFeatures, wanted: VendorSpecificFeatures) -> bool:
    def flat(by_vendor: VendorSpecificFeatures) -> set[tuple[str, str, str]]:
        return {
            (vendor, one["featureName"], one["featureVersion"])
            for vendor, features in by_vendor.items()
            for one in features
        }

    return flat(wanted) <= flat(served)


def _rank_by_vendor_features(query: Query, nf: Candidate[Info]) -> int:
    """The best has them in all the services, and the next in at least one."""
    fits = [
        any(
            _has_vendor_features(service.get("supportedVendorSpecificFeatures", {}), wanted)
            for service in _services_named(nf.profile, name)
        )
        for name, wanted in query["preferred-vendor-specific-features"].items()
    ]
    return 0 if all(fits) else 1 if any(fits) else 2


def _is_too_slow(query: Query, nf: Candidate[Info]) -> bool:
    delays, delay = query["preferred-analytics-delays"], nf.part.get("analyticsDelay")
    events = served_analytics(nf.part)
    return delay is None or delay > min(delays.values()) or not all_served(events, delays)


_LOCALITY = Preference(
    NO_FEATURE,
    "",
    lambda query, nf: _locality(query).rank(nf.profile),
    some_fit="preferredLocalityMatchInd",
    some_miss="otherLocalityInd",
)

# In the order of their precedence, unless the query gives another.
PREFERENCES: Mapping[str, Preference] = {
    "preferred-nf-instances": Preference(
        Feature.QUERY_PARAMS_EXT2,
        "",
        lambda query, nf: (
            nf.profile["nfInstanceId"] not in lowered(query["preferred-nf-instances"])
        ),
        is_exclusive=True,  # NOTE 8.
    ),
    "preferred-tai": Preference(
        Feature.QUERY_PARAMS_EXT2,
        "taiList taiRangeList",
        lambda query, nf: not serves_tais([query["preferred-tai"]], nf),
        "preferredTaiMatchInd",
        is_exclusive=True,  # NOTE 5.
    ),
    "preferred-full-plmn": Preference(
        Feature.QUERY_PARAMS_EXT2,
        "taiList taiRangeList",
        lambda _, nf: (
            ranges.names_area(nf.part)
            or "smfServingArea" in nf.part
            or "mbSmfServingArea" in nf.part
        ),
        "preferredFullPlmnMatchInd",
        is_exclusive=True,
    ),
    "preferred-pgw-ind": Preference(
        Feature.QUERY_SBIPROTOC17,
        "pgwFqdn",
        lambda query, nf: is_pgw(nf.part) != query["preferred-pgw-ind"],
        "preferredPgwMatchInd",
        is_exclusive=True,  # NOTE 20.
    ),
    "preferred-collocated-nf-types": Preference(
        Feature.COLLOCATED_NF_SELECTION,
        "",
        lambda query, nf: (
            not all_served(
                [one["nfType"] for one in nf.profile.get("collocatedNfInstances", ())],
                query["preferred-collocated-nf-types"],
            )
        ),
        "preferredCollocatedNfTypeInd",
    ),
    "preferred-serving-scope": Preference(
        NO_FEATURE,
        "",
        lambda query, nf: (
            query["preferred-serving-scope"] not in nf.profile.get("servingScope", ())
        ),
    ),
    "ext-preferred-locality": _LOCALITY._replace(feature=Feature.QUERY_SBIPROTOC18),
    "preferred-locality": _LOCALITY,
    "preferred-api-versions": Preference(
        Feature.QUERY_PARAMS_EXT2,
        "",
        _lacks_versions,
        some_fit="preferredApiVersionsMatchInd",
        some_miss="otherApiVersionsInd",
        reads_services=True,
    ),
    "preferred-features": Preference(
        Feature.QUERY_SBIPROTOC18,
        "",
        _lacks_features,
        some_fit="preferredFeaturesMatchInd",
        some_miss="noPreferredFeaturesInd",
        reads_services=True,
    ),
    "preferred-vendor-specific-features": Preference(
        Feature.QUERY_SBIPROTOC17,
        "",
        _rank_by_vendor_features,
        "preferredVendorSpecificFeaturesInd",
        reads_services=True,
    ),
    "preferred-vendor-specific-nf-features": Preference(
        Feature.QUERY_SBIPROTOC17,
        "",
        lambda query, nf: (
            not _has_vendor_features(
                nf.profile.get("supportedVendorSpecificFeatures", {}),
                query["preferred-vendor-specific-nf-features"],
            )
        ),
    ),
    "preferred-analytics-delays": Preference(
        Feature.QUERY_ENA_PH2_EXT1, "analyticsDelay", _is_too_slow, "preferredAnalyticsDelaysInd"
    ),
    "preferred-up-positioning-ind": Preference(
        Feature.QUERY_ELCS_PH3,
        "upPositioningInd",
        lambda _, nf: not nf.part.get("upPositioningInd"),
    ),
    "preferred-operator-config-capabilities": Preference(
        NO_FEATURE,
        "opConfigCaps",
        lambda query, nf: (
            not all_served(
                nf.part.get("opConfigCaps", ()), query["preferred-operator-config-capabilities"]
            )
        ),
        "preferredOpConfigCapInd",
    ),
    "preferred-upf-packet-inspection-func": Preference(
        NO_FEATURE,
        "packetInspectionFunctionalities",
        lambda query, nf: (
            not all_served(
                nf.part.get("packetInspectionFunctionalities", ()),
                query["preferred-upf-packet-inspection-func"],
            )
        ),
        "preferredUpfPacketInspectionMatchInd",
    ),
}


def _rank_for_roamers(query: Query, nf: Candidate[Info]) -> int:
    if nf.profile["nfType"] == "SMSF":
        return "roamingUeInd" not in nf.part and "remotePlmnRangeList" not in nf.part
    plmn, items = query["remote-plmn-id-roaming"], wanted_dnn_items(query, nf)
    return not any(ranges.serves_plmn(one.get("uePlmnRangeList", ()), plmn) for one in items)


# An SMSF that names the roamer's PLMN ranks before one that serves every PLMN.
_SMSF_FOR_ROAMERS = Preference(NO_FEATURE, "", lambda _, nf: "remotePlmnRangeList" not in nf.part)

# These filters also pass an NF that is only a second choice. It is returned if there is no first.
SECOND_CHOICES: Mapping[str, Rank] = {
    "vsmf-support-ind": lambda _, nf: "vsmfSupportInd" not in nf.part,
    "ismf-support-ind": lambda _, nf: "ismfSupportInd" not in nf.part,
    "client-type": lambda _, nf: "servingClientTypes" not in nf.part,
    "dns-sec-protoc": lambda _, nf: "dnsSecurityProtocols" not in nf.part,
    "remote-plmn-id-roaming": _rank_for_roamers,
    "w-agf-info": lambda query, nf: (
        not names_gateway([nf.part.get("wAgfInfo")], query["w-agf-info"])
    ),
    "tngf-info": lambda query, nf: not names_gateway([nf.part.get("tngfInfo")], query["tngf-info"]),
    "twif-info": lambda query, nf: not names_gateway([nf.part.get("twifInfo")], query["twif-info"]),
}


class Standing(NamedTuple):
    """Where an NF stands among the matches. Lower is better."""

    # Only the NFs with the best of these are returned.
    choice: tuple[int, ...]
    # One for each preference, in the order of their precedence.
    ranks: tuple[int, ...]


FIRST = Standing((), ())


class Ranking:
    def __init__(self, search: Search, *, only_best: bool) -> None:
        query, self._search = search.query, search
        names = dict.fromkeys([*query.get("preferences-precedence", ()), *PREFERENCES])
        self._preferences = [
            PREFERENCES[one] for one in names if one in query and one in PREFERENCES
        ]
        if "remote-plmn-id-roaming" in query and query["target-nf-type"] == "SMSF":
            self._preferences.append(_SMSF_FOR_ROAMERS)
        exclusive = takewhile(lambda one: only_best or one.is_exclusive, self._preferences)
        self._exclusive_count = len(list(exclusive))
        self._choices = [rank for name, rank in SECOND_CHOICES.items() if name in query]
        self.has_preferences = bool(self._preferences)
        self.reads_services = any(one.reads_services for one in self._preferences)
        self.is_needed = bool(self._preferences or self._choices or "nf-tai-list-ind" in query)

    def standing(self, profile: NFProfile, infos: Sequence[Info]) -> Standing:
        """That of the best of `infos`, which are those that match. There must be one."""
        search = self._search
        best = min(self._of(Candidate(search, profile, info)) for info in infos)
        if "nf-tai-list-ind" not in search.query:
            return best
        # An NF that serves only some of the TAIs is a second choice (NOTE 28).
        unserved = unserved_by("tai-list", search.query["tai-list"], search, profile, infos)
        return best._replace(choice=(bool(unserved), *best.choice))

    def info_priority(self, profile: NFProfile, infos: Sequence[Info], default: int) -> int:
        """The best priority among those of the matching `infos` that have the best standing."""
        _, priority = min(
            (self._of(Candidate(self._search, profile, info)), info.get("priority", default))
            for info in infos
        )
        return operator.index(priority)  # A TypeError, if an older store has no number here.

    def indicators(self, standings: Sequence[Standing]) -> PreferredSearch:
        """For the NFs that are returned (clause 6.2.6.2.6)."""
        indicators: PreferredSearch = {}
        for index, preference in enumerate(self._preferences):
            is_locality = preference.rank is _LOCALITY.rank
            first_miss = _locality(self._search.query).rank_elsewhere if is_locality else 1
            fits = [one.ranks[index] < first_miss for one in standings]
            if preference.all_fit:
                indicators[preference.all_fit] = bool(fits) and all(fits)
            if preference.some_fit and preference.some_miss:
                indicators[preference.some_fit] = any(fits)
                indicators[preference.some_miss] = not all(fits)
        return indicators

    def _of(self, nf: Candidate[Info]) -> Standing:
        query = self._search.query
        ranks = tuple(int(one.rank(query, nf)) for one in self._preferences)
        choice = tuple(int(rank(query, nf)) for rank in self._choices)
        return Standing(choice + ranks[: self._exclusive_count], ranks)
