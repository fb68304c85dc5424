import pytest

from tests.support.postgres import Postgres, shared_postgres


@pytest.fixture(params=["sqlite", "postgresql"])
def store(request):
    return "lab.db" if request.param == "sqlite" else shared_postgres().new_database()


@pytest.fixture
def own_postgres():
    """A server that the test may crash."""
    server = Postgres()
    yield server
    server.close()
