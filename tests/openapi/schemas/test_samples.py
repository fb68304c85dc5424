"""Made-up values that fit a schema."""

import subprocess
import sys

from tests.support.lab import clean_environment


def test_samples_are_the_same_in_every_process():
    script = (
        "from sbilab.openapi.schemas.samples import Sampler;"
        "from sbilab.openapi.document import Document;"
        "d = Document({'paths': {}, 'components': {'schemas': {}}});"
        r"print(Sampler(d, {'type': 'string', 'pattern': r'^[^@]{30}\W{9}$'}, 'reply').sample('a'))"
    )
    printed = {
        subprocess.check_output(
            [sys.executable, "-c", script], env=clean_environment(PYTHONHASHSEED=n)
        )
        for n in "12"
    }
    assert len(printed) == 1
