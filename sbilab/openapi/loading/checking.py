"""Loads every file of a set, and collects what is wrong with them."""

from sbilab.common.files import FileError
from sbilab.openapi.document import is_api, load_official
from sbilab.openapi.loading.corrections import STRAY_TABS
from sbilab.openapi.loading.defects import Defects
from sbilab.openapi.loading.source import Source
from sbilab.openapi.loading.well_formed import well_formed


class SetCheck:
    def __init__(self, source: Source, *, allow_dangling: bool) -> None:
        self._source = source
        self._allow_dangling = allow_dangling
        # The names of the API documents that load, of those that do not, and of those among the
        # latter that only have a dangling reference.
        self.usable: list[str] = []
        self.unusable: list[str] = []
        self.incomplete: list[str] = []
        # For each of our corrections, the files that needed it.
        self.corrected: dict[str, list[str]] = {}
        # For each absent file or schema, the files that refer to it.
        self.missing: dict[str, set[str]] = {}
        # The members and operations that rest on something absent.
        self.unchecked: set[str] = set()
        self.defects = Defects()
        self.errors: list[str] = []

    def check_file(self, file: str) -> None:
        is_document = False
        try:
            if is_document := is_api(self._source.load(file)):
                self._check_api(file)
        except FileError as error:
            self.unusable += [file] * is_document
            self._add_error(error)
        self.defects.search_text(self._source, file)
        if file in self._source.with_tabs:
            self.corrected.setdefault(STRAY_TABS, []).append(file)

    def _check_api(self, file: str) -> None:
        document = load_official(self._source, file, allow_dangling=True)
        for correction in document.corrections:
            self.corrected.setdefault(correction, []).append(file)
        for what, needing in document.missing.items():
            self.missing.setdefault(what, set()).update(needing)
        self.unchecked.update(*document.unchecked.values())
        if document.missing and not self._allow_dangling:
            self.unusable.append(file)
            self.incomplete.append(file)
        else:
            self.usable.append(file)
        try:
            with well_formed((self._source.location / file, document.content)):
                self.defects.search(document, file)
        except FileError as error:
            # The search reads more of a document than serving it does, so it may still be of use.
            self._add_error(error)

    def _add_error(self, error: FileError) -> None:
        if str(error) not in self.errors:
            self.errors.append(str(error))
