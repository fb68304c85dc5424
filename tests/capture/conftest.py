from tests.support.releases import data, run  # noqa: F401 (fixtures)
