import pytest

from sbilab.openapi.loading.source import OWN_SPECS
from tests.support.releases import data, load, release, run  # noqa: F401 (fixtures)


@pytest.fixture
def own_files():
    """Our own documents, as a set that stands in for an official one."""
    return {path.name: path.read_bytes() for path in OWN_SPECS.glob("[A-Z]*.yaml")}
