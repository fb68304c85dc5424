from tests.support.inspection import capture, inspect  # noqa: F401 (fixtures)
from tests.support.releases import data, release, run  # noqa: F401 (fixtures)
