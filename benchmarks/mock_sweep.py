"""Mounts every API document of a release as a mock, and tries it over HTTP.

    python -m benchmarks.mock_sweep path/to/Rel-19 [DOCUMENT]...

It calls each operation once, and creates, reads back and deletes wherever a document allows it.
The lab is asked for no callback.
Replies are judged by the tests' oracle: jsonschema, on the files as they are written.
"""

import sys
import tempfile
from collections import Counter, defaultdict
from collections.abc import Iterable
from pathlib import Path

from sbilab.common.files import FileError
from sbilab.openapi.document import is_api
from sbilab.openapi.loading.mocks import Mock, load_mocks
from sbilab.openapi.loading.source import Source
from tests.support.lab import Lab
from tests.support.mock_calls import outcome
from tests.support.mock_lifecycles import lifecycle_outcome, lifecycles


def into_labs(mocks: dict[str, Mock]) -> Iterable[dict[str, Mock]]:
    """Documents that share a root may describe the same paths, so each gets another lab."""
    labs: defaultdict[int, dict[str, Mock]] = defaultdict(dict)
    for file, mock in mocks.items():
        taken = (n for n, lab in labs.items() if any(m.root == mock.root for m in lab.values()))
        labs[max(taken, default=-1) + 1][file] = mock
    return labs.values()


def main(folder: Path, wanted: list[str]) -> None:
    source = Source(folder)
    files = list(map(source.pick, wanted)) or [f for f in source if is_api(source.load(f))]
    mocks = {}
    for file in files:
        try:
            [mocks[file]] = load_mocks([file], source)
        except FileError as error:
            print(f"not mounted: {error}")
    failures, operations = defaultdict(list), 0
    broken, tried = defaultdict(list), Counter[str]()
    for group in into_labs(mocks):
        with tempfile.TemporaryDirectory() as scratch:
            lab = Lab(scratch, specs=folder, mock=list(group))
            try:
                for file, mock in group.items():
                    for operation in mock.document.operations.values():
                        operations += 1
                        if failed := outcome(lab.unjudged, folder / file, mock, operation):
                            failures[failed[0]].append(f"{file} {operation.label}: {failed[1]}")
                        if operation.method != "GET":
                            lab.reset()  # the next call's made-up request may name its resource
                    for one in lifecycles(mock):
                        tried["with a GET" if one.read else "without a GET"] += 1
                        if failed := lifecycle_outcome(lab.unjudged, folder / file, mock, one):
                            broken[failed[0]].append(f"{file} {one.create.label}: {failed[1]}")
                        lab.reset()
            finally:
                lab.close_clients()
                lab.kill()
    for kind, cases in failures.items():
        print(f"{len(cases)} operations: {kind}", *(f"  {case}" for case in cases), sep="\n")
    for kind, cases in broken.items():
        print(f"{len(cases)} lifecycles: {kind}", *(f"  {case}" for case in cases), sep="\n")
    valid = operations - sum(map(len, failures.values()))
    print(f"{len(mocks)} of {len(files)} documents mounted ({len(mocks) / len(files):.1%})")
    print(f"{valid} of {operations} operations gave a valid reply ({valid / operations:.1%})")
    if total := tried.total():
        whole = total - sum(map(len, broken.values()))
        kinds = ", ".join(f"{count} {kind}" for kind, count in tried.items())
        print(f"{whole} of {total} lifecycles worked ({whole / total:.1%}); tried {kinds}")


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve(), sys.argv[2:])
