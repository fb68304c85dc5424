"""`sbilab demo`."""

import contextlib
import signal
import sys

from sbilab.cli.errors import fail
from sbilab.cli.tour import Narrator, Surprise, tour
from sbilab.testing import LabError, LocalLab, Sink


def run(*, keep: bool) -> None:
    print("Starting a lab with a manual clock, and a receiver for its notifications…", flush=True)
    try:
        lab = LocalLab()
    except LabError as error:
        fail(error)
    with lab, Sink() as sink:
        try:
            tour(Narrator(lab, sink, pause=0.5 if sys.stdout.isatty() else 0))
        except (LabError, Surprise) as error:
            fail(error, 1)
        if not keep:
            print("\n`sbilab demo --keep` lets you look at all this in the console.")
            print("`sbilab serve` starts a lab of your own.")
            return
        print(f"\nThe console is waiting on {lab.url}/ until you press Ctrl-C.", flush=True)
        with contextlib.suppress(KeyboardInterrupt):
            signal.pause()
