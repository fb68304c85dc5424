"""The names that the NRF's tables and refusals spell as plain strings, against specs/."""

import re
from pathlib import Path
from typing import get_args, get_origin, get_type_hints, is_typeddict

import pytest

from sbilab import nrf
from sbilab.generated import nf_management as generated
from sbilab.generated.nf_discovery import SearchNfInstancesQuery
from sbilab.generated.nnrf_access_token import AccessTokenErr, AccessTokenReq
from sbilab.nrf import tokens
from sbilab.nrf.discovery import matching, query, search
from sbilab.nrf.discovery.filters.row import GuamiList
from sbilab.nrf.management import listing, patches, short_reply
from sbilab.nrf.management import validation as profile_validation
from sbilab.nrf.profile import (
    authorization,
    index_terms,
    infos,
    loads,
    ranges,
    requester,
    services,
    sharing,
    slices,
    views,
)
from sbilab.nrf.subscriptions import notifications, operations, record, subscriber, usage
from sbilab.nrf.subscriptions.conditions import CONDITIONS
from sbilab.openapi.apis import Api
from sbilab.openapi.specs import Specs
from tests.support.source import calls, literals, nodes

SPECS = Specs()
ROOT = Path(nrf.__file__).parent
API = Api.NF_MANAGEMENT
PROFILE, SERVICE, SUBSCRIPTION = "NFProfile", "NFService", "SubscriptionData"
DNN_LISTS = ("SmfInfo", "SnssaiSmfInfoItem", "UpfInfo", "SnssaiUpfInfoItem")


def members(schema):
    return set(SPECS.members(API, schema))


MEMBER_TABLES = {
    "write-only": (views.WRITE_ONLY, PROFILE),
    "addresses": (views.ADDRESSES, PROFILE),
    "access control": (views.ACCESS_CONTROL, PROFILE),
    "not shared by a profile": (sharing.NOT_SHARED[sharing.PROFILE_ID], PROFILE),
    "not shared by a service": (sharing.NOT_SHARED[sharing.SERVICE_ID], SERVICE),
    "volatile": (index_terms.VOLATILE_MEMBERS, PROFILE),
    "service forms": (services.SERVICE_FORMS, PROFILE),
    "scope grants": (views.SCOPE_GRANTS, SERVICE),
    "write-only in a subscription": (operations.WRITE_ONLY, SUBSCRIPTION),
    "irrelevant to an event": (notifications.IRRELEVANT_TO_EVENT, SUBSCRIPTION),
    "subscriber": (subscriber.REQUESTER_NAMES, SUBSCRIPTION),
    "honoured": (usage.SUBSCRIPTION_MEMBERS, SUBSCRIPTION),
    "honoured of a model": (usage.ML_ANALYTICS_MEMBERS, "MlAnalyticsInfo"),
    "pointer lists": (usage.POINTER_LISTS, "NotifCondition"),
}


@pytest.mark.parametrize("table", MEMBER_TABLES)
def test_a_table_names_only_members_of_its_schema(table):
    names, schema = MEMBER_TABLES[table]
    assert names
    assert set(names) - members(schema) == set()


@pytest.mark.parametrize(
    ("names", "owner"),
    [
        (query.SUPPORTED_PARAMETERS, SearchNfInstancesQuery),
        (query._SPLIT_AT_COMMAS, SearchNfInstancesQuery),
        (search.GUAMI_PARAMETERS, SearchNfInstancesQuery),
        (listing._PAGING, generated.ListNfInstancesQuery),
        ([name for name in tokens.REQUESTER_NAMES if name], AccessTokenReq),
    ],
)
def test_a_table_names_only_parameters_of_its_operation(names, owner):
    assert names
    assert set(names) - set(owner.__annotations__) == set()


def test_the_mandatory_members_are_those_that_the_schemas_require():
    schemas = SPECS.documents[API].named
    assert set(views.MANDATORY) == set(schemas[PROFILE]["required"])
    assert set(short_reply.MANDATORY_IN_SERVICE) == set(schemas[SERVICE]["required"])


@pytest.mark.parametrize(
    ("part", "whole"),
    [
        (loads.Load, generated.NFProfile),
        (loads.Load, generated.NFService),
        (slices.SliceLists, generated.NFProfile),
        (slices.SliceLists, generated.NFService),
        (authorization.AccessLists, generated.NFProfile),
        (authorization.ServiceAccessLists, generated.NFService),
        (ranges.Area, generated.AmfInfo),
        (ranges.Area, generated.NwdafCond),
        (ranges.Range, generated.TacRange),
    ],
)
def test_a_type_that_repeats_part_of_a_schema_has_the_same_members(part, whole):
    assert get_type_hints(part).items() <= get_type_hints(whole).items()


def test_heartbeats_and_events_name_only_members_of_their_schemas():
    assert set(patches.SimpleHeartbeat.__annotations__) <= members(PROFILE)
    assert set(notifications.StatusEvent.__annotations__) <= members("NotificationData")
    places = ["", f"/{services.SERVICE_ARRAY}/0", f"/{services.SERVICE_MAP}/sdm"]
    for path in (f"{place}/{name}" for place in places for name in loads.LOAD_MEMBERS):
        assert patches.LOAD_PATH.fullmatch(path)


def test_the_identity_checks_name_fields_of_a_requester_and_members_of_the_schemas():
    assert set(requester.RequesterNames._fields) <= set(requester.Requester.__annotations__)
    assert set(authorization.IDENTITY_CHECKS) <= set(requester.RequesterNames._fields)
    for in_service, in_rule in authorization.IDENTITY_CHECKS.values():
        assert in_service in members(SERVICE)
        assert in_rule in members("RuleSet")


def structure(hint):
    """A type without the names of its TypedDicts, which is how mypy compares them."""
    if is_typeddict(hint):
        members = get_type_hints(hint).items()
        return hint.__required_keys__, {name: structure(one) for name, one in members}
    return (get_origin(hint), *map(structure, get_args(hint))) if get_origin(hint) else hint


@pytest.mark.parametrize("nf_type", infos.INFO_LAYOUTS)
def test_an_info_has_the_members_and_types_that_the_rules_read(nf_type):
    attributes, names = infos.INFO_LAYOUTS[nf_type]
    in_profile, read_as = get_type_hints(generated.NFProfile), get_type_hints(infos.Info)
    for attribute in attributes:
        info = in_profile[attribute]
        assert (get_origin(info) is dict) == attribute.endswith("List")
        described = get_type_hints(get_args(info)[1] if attribute.endswith("List") else info)
        for name in names:
            # One member is a list in one info, and a map in others.
            forms = get_args(read_as[name]) if name == "sNssaiInfoList" else [read_as[name]]
            assert structure(described.get(name)) in list(map(structure, forms)), name


def test_the_rules_read_only_members_of_an_info_that_some_layout_keeps():
    kept = {name for layout in infos.INFO_LAYOUTS.values() for name in layout.members}
    assert {*profile_validation._PATTERN_LISTS, *get_args(GuamiList)} <= kept


def test_there_is_a_rule_for_every_form_of_condition():
    forms = get_args(generated.SubscrCond)
    assert {form.__name__.rstrip("0123456789") for form in forms} == set(CONDITIONS)


@pytest.mark.parametrize("name", CONDITIONS)
def test_a_condition_tests_every_member_of_its_schema(name):
    condition = CONDITIONS[name]
    # The test of nfServiceSetId reads nfSetId too.
    untested = {"conditionType", "nfSetId"} if name == "NfServiceSetCond" else {"conditionType"}
    assert set(condition.tests) == members(name) - untested
    declared = SPECS.documents[API].named[name]["properties"].get("conditionType", {})
    assert declared.get("enum", [None]) == [condition.condition_type]
    assert set(condition.overrides) <= set(CONDITIONS)


@pytest.mark.parametrize(
    ("values", "schema"),
    [
        (infos.INFO_LAYOUTS, "NFType"),
        (services._TYPES_WITH_OWN_INTERFACE, "NFType"),
        (matching.HIDDEN_STATUSES, "NFStatus"),
        ([record.REGISTERED, record.CHANGED, record.DEREGISTERED], "NotificationEventType"),
    ],
)
def test_a_table_has_only_values_of_its_enumeration(values, schema):
    assert set(values) <= set(SPECS.enum(API, schema))


def test_a_token_is_denied_only_with_errors_of_the_schema():
    assert set(get_args(tokens.TokenError)) <= set(
        get_args(get_type_hints(AccessTokenErr)["error"])
    )


@pytest.mark.parametrize(
    ("folder", "schemas"),
    [
        (
            "management",
            (PROFILE, SERVICE, "IdentityRange", "RuleSet", "SharedData", "MbSmfInfo", *DNN_LISTS),
        ),
        ("subscriptions", (SUBSCRIPTION, "PatchItem", "NwdafCond")),
    ],
)
def test_refusals_point_at_members_of_the_request(folder, schemas):
    named = {text[1:] for text in literals(nodes(ROOT, folder)) if re.fullmatch(r"/\w+", text)}
    named.update(name for call in calls(ROOT, [folder], "pointer") for name in literals(call.args))
    assert named
    assert named.difference(*map(members, schemas)) == set()


def test_refusals_of_a_query_name_its_parameters():
    named = {name for call in calls(ROOT, ["."], "in_query") for name in literals(call.args)}
    queries = SearchNfInstancesQuery, generated.ListNfInstancesQuery, generated.ListSharedDataQuery
    assert named
    assert named.difference(*(one.__annotations__ for one in queries)) == set()


def test_the_rules_ask_only_for_schemas_that_exist():
    """`describes` and `members` take an unknown name for one that the release lacks."""
    asked = [literals(call.args) for call in calls(ROOT, ["."], "describes", "members")]
    assert asked
    for names in asked:
        assert SPECS.describes(API, *names) or SPECS.describes(Api.NF_DISCOVERY, *names), names
