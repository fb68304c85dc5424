"""Runs `sbilab` to its end."""

import subprocess

from tests.support.lab import SBILAB, clean_environment


def sbilab(*arguments, cwd, **variables):
    command = [SBILAB, *map(str, arguments)]
    env = clean_environment(**variables)
    return subprocess.run(command, cwd=cwd, env=env, capture_output=True, text=True, timeout=120)
