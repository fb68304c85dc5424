"""The names that the SCEF's tables and refusals spell as plain strings, against specs/."""

import re
from pathlib import Path
from typing import get_args, get_type_hints

import pytest
import yaml

from sbilab import scef
from sbilab.generated import monitoring_event as generated
from sbilab.network import events
from sbilab.network.model import Cell, PowerSaving, Ue
from sbilab.openapi.apis import Api
from sbilab.openapi.specs import Specs
from sbilab.scef import callbacks, ecr, lookup, overview
from sbilab.scef.monitoring import features, model
from sbilab.scef.monitoring.monitors import guard_time, monitor, power_saving
from sbilab.scef.monitoring.requests import negotiation, ranges, validation
from sbilab.scef.monitoring.types import (
    connectivity,
    device,
    presence,
    slices,
)
from sbilab.scef.monitoring.types.location import checks as location
from sbilab.scef.monitoring.types.location import positioning
from sbilab.scef.monitoring.types.table import TYPES
from sbilab.scef.network_status import operations as status
from sbilab.scef.network_status import reporting as status_reporting
from sbilab.scef.policy import ClientPolicy, ScefPolicy
from tests.scef import t8
from tests.support.source import calls, literals, nodes

SPECS = Specs()
ROOT = Path(scef.__file__).parent
MONITORING, STATUS, ECR = Api.MONITORING_EVENT, Api.NETWORK_STATUS, Api.ECR_CONTROL
SUBSCRIPTION = (MONITORING, "MonitoringEventSubscription")
STATUS_SUBSCRIPTION = (STATUS, "NetworkStatusReportingSubscription")
SLICE_TYPES = (slices.RegisteredUes, slices.EstablishedSessions)


def members(api, schema):
    return set(SPECS.members(api, schema))


def inline_enum(generated_type, member):
    """The values of an open enumeration that has no schema name of its own."""
    known, _any_other_string = get_args(get_type_hints(generated_type)[member])
    return set(get_args(known))


MEMBER_TABLES = {
    "identifiers": (model.IDENTIFIERS, SUBSCRIPTION),
    "added and excluded": ([*model.ADDED, *model.EXCLUDED], SUBSCRIPTION),
    "what the lists hold": ([*model.ADDED.values(), *model.EXCLUDED.values()], SUBSCRIPTION),
    "identifier formats": (lookup._FORMATS, SUBSCRIPTION),
    "general": (negotiation.GENERAL, SUBSCRIPTION),
    "not parameters": (negotiation._NOT_PARAMETERS, SUBSCRIPTION),
    "bounded": ([*ranges._BOUNDED, *ranges._HIGHEST, *ranges._PERIODS], SUBSCRIPTION),
    "fixed": ([*validation._FIXED, *validation._FIXED_ONCE_GIVEN], SUBSCRIPTION),
    "deferred events": (location._DEFERRED_EVENTS.values(), SUBSCRIPTION),
    "areas": (presence.AREAS, SUBSCRIPTION),
    "UE timers": (power_saving.TIMERS, SUBSCRIPTION),
    "overview": (overview._TARGETS, SUBSCRIPTION),
    "monitoring WebSocket": ([callbacks._WEBSOCKET], SUBSCRIPTION),
    "held results": (guard_time.no_results(), (MONITORING, "MonitoringNotification")),
    "slice status": ([kind.reached for kind in SLICE_TYPES], (MONITORING, "SACEventStatus")),
    "slice figures": (get_args(slices._Figure), (MONITORING, "SACInfo")),
    "slice figures of the types": (
        [figure for kind in SLICE_TYPES for figure in (kind.number, kind.percentage)],
        (MONITORING, "SACInfo"),
    ),
    "shapes of an area": ([lookup._SHAPES], (MONITORING, "LocationArea")),
    "shapes of a 5G area": ([lookup._SHAPES], (MONITORING, "LocationArea5G")),
    "status features": ([*status._NEEDS, callbacks._WEBSOCKET], STATUS_SUBSCRIPTION),
    "thresholds": (status._THRESHOLDS, STATUS_SUBSCRIPTION),
    "patched thresholds": (status._THRESHOLDS, (STATUS, "NetStatusRepSubsPatch")),
    "ECR request": (ecr._SETTINGS, (ECR, "ECRControl")),
    "ECR reply": (ecr._SETTINGS, (ECR, "ECRData")),
    "PLMN codes": (ecr._CODES, (ECR, "T8PlmnId")),
}


@pytest.mark.parametrize("table", MEMBER_TABLES)
def test_a_table_names_only_members_of_its_schema(table):
    names, schema = MEMBER_TABLES[table]
    assert names
    assert set(names) - members(*schema) == set()


def test_the_member_type_has_every_optional_member():
    required = SPECS.documents[MONITORING].named[features.SCHEMA]["required"]
    assert set(negotiation._REQUIRED) == set(required)
    assert set(get_args(model.Member)) == members(*SUBSCRIPTION) - set(required)


def test_every_member_of_a_request_is_general_or_a_parameter_of_some_type():
    """A member in neither table would be dropped from every request."""
    parameters = {member for kind in TYPES.values() for member in kind.parameters}
    only_in_replies = {"monitoringEventReport", "addnMonEventReports"}
    assert parameters.isdisjoint(negotiation._NOT_PARAMETERS)
    assert parameters | negotiation._NOT_PARAMETERS | only_in_replies == members(*SUBSCRIPTION)


def test_each_timer_of_a_type_is_one_of_its_parameters_and_a_timer_of_the_ue():
    for kind in TYPES.values():
        assert set(getattr(kind, "ue_timers", ())) <= set(kind.parameters)
    assert set(power_saving.TIMERS) == set(get_args(monitor.TimerMember))
    assert set(power_saving.TIMERS.values()) == set(power_saving._COMBINED)
    assert set(power_saving._COMBINED) <= set(PowerSaving.__annotations__)


@pytest.mark.parametrize(
    ("values", "api", "schema"),
    [
        (TYPES, MONITORING, "MonitoringType"),
        (location._DEFERRED_EVENTS, MONITORING, "LdrType"),
        (device._COMPARED, MONITORING, "AssociationType"),
        (status_reporting.CONGESTION_TYPES, STATUS, "CongestionType"),
    ],
)
def test_a_table_has_every_value_of_its_enumeration(values, api, schema):
    assert set(values) == set(SPECS.enum(api, schema))


def test_the_other_tables_have_only_values_of_their_enumerations():
    request, report = generated.MonitoringEventSubscription, generated.MonitoringEventReport
    location_types = {*location._LOCATION_TYPES, *location.ELCS_TYPES}
    default_accuracies = get_args(ScefPolicy.model_fields["default_accuracy"].annotation)
    assert location_types == inline_enum(request, "locationType")
    assert set(default_accuracies) <= set(positioning.ID_COUNT) <= inline_enum(request, "accuracy")
    assert set(positioning._FAILURES.values()) <= inline_enum(report, "locFailureCause")
    assert set(positioning.GAD_SHAPES) <= set(SPECS.enum(MONITORING, "SupportedGADShapes"))
    assert set(validation.VIA_PCRF) <= set(TYPES)


def test_the_tables_name_only_settings_and_members_of_the_network_that_exist():
    assert set(ranges._HIGHEST.values()) <= set(ClientPolicy.model_fields)
    assert set(events._CELL_LOCATION) <= set(Cell.__annotations__)
    assert set().union(*device._COMPARED.values()) <= set(Ue.__annotations__)
    assert set(connectivity._REASONS) == set(get_args(Ue.__annotations__["core"]))


@pytest.mark.parametrize("name", TYPES)
def test_a_type_is_enabled_by_its_feature_of_table_5_3_4_1(name):
    number, _ = t8.TYPES[name]
    assert min(TYPES[name].features, default=0).bit_length() == number


def test_a_member_needs_the_feature_that_its_description_gives():
    """The document gives the feature's number in brackets, for some of the members."""
    tables = [negotiation.GENERAL, *(kind.parameters for kind in TYPES.values())]
    described = {
        member: int(number[1])
        for member, schema in SPECS.documents[MONITORING]
        .named[features.SCHEMA]["properties"]
        .items()
        if (number := re.search(r"\[(\d+)\]", schema.get("description", "")))
    }
    assert described
    for member, number in described.items():
        assert {table[member].bit_length() for table in tables if member in table} == {number}


def test_a_test_notification_has_the_members_of_its_schema():
    """No operation refers to the schema, so it is read from its file."""
    common = yaml.safe_load((ROOT.parent / "specs/T8CommonData.yaml").read_text())
    schema = common["components"]["schemas"]["TestNotification"]
    assert set(callbacks._test_notification({"self": "uri"})) == set(schema["properties"])


SHARED = ("clients.py", "lookup.py")
FILES = {
    MONITORING: ("monitoring", "callbacks.py", *SHARED),
    STATUS: ("network_status", "callbacks.py"),
    ECR: ("ecr.py", *SHARED),
}
# The schemas that the pointers in each API's refusals lead through.
REQUEST_SCHEMAS = {
    MONITORING: (features.SCHEMA, "LocationArea5G", "WebsockNotifConfig", "RelatedUe"),
    STATUS: (status._SCHEMA, "WebsockNotifConfig"),
    ECR: ("ECRControl", "PlmnEcRestrictionDataWb"),
}


@pytest.mark.parametrize("api", FILES)
def test_refusals_point_at_members_of_the_request(api):
    paths = [text for text in literals(nodes(ROOT, *FILES[api])) if re.fullmatch(r"(/\w+)+", text)]
    named = {name for path in paths for name in path.split("/")[1:]} - {"subscriptions"}
    for call in calls(ROOT, FILES[api], "pointer", "checked_area", "covers_no_cell"):
        named.update(literals(call.args))
    assert named
    assert named.difference(*(members(api, schema) for schema in REQUEST_SCHEMAS[api])) == set()


def test_refusals_of_a_query_name_its_parameters():
    named = {
        name for call in calls(ROOT, ["monitoring"], "in_query") for name in literals(call.args)
    }
    assert named == set(generated.ListSubscriptionsQuery.__annotations__)


@pytest.mark.parametrize("api", FILES)
def test_the_rules_ask_only_for_schemas_that_exist(api):
    """`describes` and `prune` take an unknown name for one that the release lacks."""
    asked = [literals(call.args) for call in calls(ROOT, FILES[api], "describes", "prune")]
    asked = [names for names in asked if names]
    assert asked
    assert [names for names in asked if not SPECS.describes(api, *names)] == []
