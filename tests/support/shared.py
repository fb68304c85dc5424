"""Where the official OpenAPI files and recorded traffic are, if they are anywhere."""

import os
from pathlib import Path

import pytest

REPOSITORY = Path(__file__).parents[2]
REFERENCE = Path(os.environ.get("SBILAB_TEST_REFERENCE") or REPOSITORY.parent / "shared").absolute()
RELEASES = (15, 16, 17, 18, 19)


def reference(*parts):
    """A file or folder of the reference material. The test is skipped where it is absent."""
    path = REFERENCE.joinpath(*parts)
    if not path.exists():
        pytest.skip(f"no {'/'.join(parts)} in the folder that SBILAB_TEST_REFERENCE names")
    return path


def official(release):
    return reference("3gpp", f"Rel-{release}")
