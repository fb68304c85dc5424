from tests.support.releases import data, release, run  # noqa: F401 (fixtures)
