"""The APIs of one set of documents, by their roots. A document is loaded when its API occurs."""

import re
from collections import Counter
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from sbilab.common.files import FileError
from sbilab.judge.judge import Callback, callbacks_of
from sbilab.judge.judgement import ApiDocument
from sbilab.openapi.document import OWN_DOCUMENTS, Document, load_official
from sbilab.openapi.loading.bundle import bundle
from sbilab.openapi.loading.mocks import root_of
from sbilab.openapi.loading.source import OWN_SPECS, Source, TwoVersions, title_of
from sbilab.openapi.loading.well_formed import well_formed
from sbilab.openapi.operations import Operation

# Parsing all the files of a release would take ten seconds, so their text is searched.
_SERVER_URL = re.compile(rb"""(?:^|")servers"?:.{0,400}?\burl"?: *["']?([^"'\s]*)""", re.M | re.S)
_FIRST_SEGMENT = re.compile(rb"""^ {1,4}["']?/([\w.~-]+)[^\n]*:\s*$""", re.M)
_RELEASE = re.compile(rb"^externalDocs:.{0,200}?\b[Vv]([12][0-9])\.[0-9]+\.[0-9]", re.M | re.S)
_HAS_PATHS = re.compile(rb'(?:^|")paths"?:\s*(?!\{\s*\})', re.M)
_VERSION = re.compile(r"v([0-9]{1,4})")
_LONGEST_CACHED = 500
# A file names its specification within so many bytes.
_START = 4000


class Place(NamedTuple):
    """Where a path lies in an API."""

    # As the path has it, such as /nudr-dr/v1.
    root: str
    below: str
    api: ApiDocument | None = None
    # Those of any method whose path fits, the closest first.
    operations: tuple[tuple[ApiDocument, Operation], ...] = ()
    # Why there is no `api`.
    obstacle: str = ""


class Catalogue:
    """`location` is what --specs names. Without it, our own documents are used."""

    def __init__(self, location: Path | None) -> None:
        self.official = location is not None
        self.name = str(location) if location else OWN_DOCUMENTS
        self._source = Source(location or OWN_SPECS)
        # The files, by the first segment of their root or else of their paths.
        self._files: dict[str, list[str]] = {}
        releases: Counter[int] = Counter()
        for file in self._source:
            if self.official or file[0].isupper():
                text = self._source.read(file)
                releases.update(map(int, _RELEASE.findall(text, 0, _START)[:1]))
                for name in _names_in(text):
                    self._files.setdefault(name, []).append(file)
        if not self._files:
            raise FileError(self._source.location, "has no OpenAPI file with operations")
        self.release = releases.most_common(1)[0][0] if releases and self.official else None
        self.loaded: dict[str, ApiDocument] = {}
        self.load_errors: dict[str, FileError] = {}
        self._callbacks: dict[int, list[Callback]] = {}
        self._place = lru_cache(maxsize=4096)(self._find)

    def place(self, path: str) -> Place:
        return self._place(path) if len(path) < _LONGEST_CACHED else self._find(path)

    def titled(self, start: str) -> list[ApiDocument]:
        """The APIs whose title begins a text such as Nnrf_NFManagement_NFStatusNotify."""
        files = {file for files in self._files.values() for file in files}
        start = f"{start.lower()}_"
        wanted = sorted(file for file in files if start.startswith(f"{title_of(file).lower()}_"))
        return list(filter(None, map(self._load, wanted)))

    def callbacks(self, api: ApiDocument, operation: Operation | None = None) -> list[Callback]:
        """Those of an operation, or else of the whole API."""
        key = id(operation or api.document)
        if key not in self._callbacks:
            every = api.document.operations.values()
            self._callbacks[key] = (
                callbacks_of(api, operation)
                if operation
                else [callback for one in every for callback in self.callbacks(api, one)]
            )
        return self._callbacks[key]

    def _find(self, path: str) -> Place:
        # An apiRoot may have a path of its own.
        segments = path.split("/")
        places = (
            self._place_at(segments, at)
            for at, one in enumerate(segments[:12])
            if one in self._files
        )
        if place := next(filter(None, places), None):
            return place
        at = next((at for at, one in enumerate(segments) if at > 1 and _VERSION.fullmatch(one)), 0)
        root = "/" + "/".join(segments[at - 1 : at + 1]) if at else ""
        return Place(root, "", obstacle="no document describes its API")

    def _place_at(self, segments: list[str], at: int) -> Place | None:
        files = self._files[segments[at]]
        rest, places = "/" + "/".join(segments[at:]), []
        for api in filter(None, map(self._load, files)):
            size = api.root.count("/")
            root = "".join(f"/{one}" for one in segments[at : at + size])
            theirs, ours = (_VERSION.fullmatch(one.rpartition("/")[2]) for one in (root, api.root))
            if theirs and ours and int(theirs[1]) > int(ours[1]):
                obstacle = f"the documents describe only {api.root}, an older major version"
                places.append(Place(root, "", obstacle=obstacle))
            elif root == api.root or (theirs and ours):
                below = rest[len(root) :]
                fitting = [
                    (api, one) for one in api.document.operations.values() if one.fits(below)
                ]
                if fitting or (api.root and ours):
                    places.append(Place(root, below, api, tuple(fitting)))
        if known := [place for place in places if place.api]:
            operations = (pair for place in known for pair in place.operations)
            closest = tuple(sorted(operations, key=lambda pair: pair[1].precedence))
            best = next(place for place in known if not closest or place.api is closest[0][0])
            if closest or self.load_errors.keys().isdisjoint(files):
                return best._replace(operations=closest)
        if broken := [file for file in files if file in self.load_errors]:
            root = "/" + "/".join(segments[at : at + 2])
            return Place(root, "", obstacle=f"{broken[0]} cannot be loaded")
        return places[0] if places else None

    def _load(self, file: str) -> ApiDocument | None:
        if file not in self.loaded and file not in self.load_errors:
            source, title = self._source, title_of(file)
            try:
                is_own = not self.official
                document = Document(bundle(source, file)) if is_own else load_official(source, file)
                with well_formed((source.location / file, document.content)):
                    self.loaded[file] = ApiDocument(title, root_of(document, title), document)
            except TwoVersions:
                raise
            except FileError as error:
                self.load_errors[file] = error
        return self.loaded.get(file)


def _names_in(text: bytes) -> set[str]:
    """The segments with which the URIs of a file's API can begin."""
    # A search for plain bytes is much quicker, and finds where the pattern has to begin.
    if not _HAS_PATHS.search(text, max(text.find(b"paths") - 1, 0)):
        return set()
    at = text.find(b"servers")
    server = _SERVER_URL.search(text, max(at - 1, 0)) if at >= 0 else None
    url = re.sub(rb"\A(\{[^}]*\}|\w+://[^/]*)", b"", server[1]) if server else b""
    if name := url.strip(b"/").partition(b"/")[0]:
        return {name.decode(errors="replace")}
    # Without servers, an official file is a part of another API, as the UDR's data sets are.
    is_part = not server and b"3GPP" in text[:2000]
    return set() if is_part else {name.decode() for name in _FIRST_SEGMENT.findall(text)}
