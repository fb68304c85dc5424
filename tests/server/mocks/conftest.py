import pytest

from tests.server.mocks.kit import HERDS, write_farm
from tests.support.releases import data, release, run  # noqa: F401 (fixtures)


@pytest.fixture(scope="session")
def farm_settings(tmp_path_factory):
    return write_farm(tmp_path_factory.mktemp("farm"))


@pytest.fixture
def farm(lab_with, farm_settings):
    return lab_with(**farm_settings)


@pytest.fixture
def new_herd(farm):
    """Creates one, and returns its Location."""
    return lambda **herd: farm.post(HERDS, json={"name": "a"} | herd).headers["Location"]
