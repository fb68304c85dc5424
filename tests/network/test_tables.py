"""The 3GPP names that the network's tables spell as plain strings, against specs/."""

import pytest

from sbilab.generated.events_subscription import ExpectedUmt
from sbilab.network.topology import areas, geometry
from sbilab.openapi.apis import Api
from sbilab.openapi.specs import Specs

AREA_SCHEMAS = [
    (Api.MONITORING_EVENT, "LocationArea"),
    (Api.MONITORING_EVENT, "LocationArea5G"),
    (Api.NETWORK_STATUS, "LocationArea"),
    (Api.EVENTS_SUBSCRIPTION, "NetworkAreaInfo"),
    (Api.EVENTS_SUBSCRIPTION, "GeographicalArea"),
]


@pytest.fixture(scope="module")
def specs():
    return Specs()


def test_an_area_is_read_by_exactly_the_members_of_the_area_schemas(specs):
    described = {member for api, schema in AREA_SCHEMAS for member in specs.members(api, schema)}
    assert {*areas._CELL_LOOKUPS, *areas._SHAPE_MEMBERS, areas._NESTED_AREA} == described


def test_an_expected_trajectory_nests_its_area_under_the_same_name():
    assert areas._NESTED_AREA in ExpectedUmt.__annotations__


def test_the_ignored_parts_of_an_address_are_members_of_it(specs):
    assert areas._ADDRESS_METADATA.issubset(specs.members(Api.MONITORING_EVENT, "CivicAddress"))


def test_every_shape_can_be_drawn(specs):
    assert set(geometry._DRAW) == set(specs.enum(Api.MONITORING_EVENT, "SupportedGADShapes"))
