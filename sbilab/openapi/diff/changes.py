"""Compares two sets, API by API, and works out whom each difference breaks.

A change breaks a client or a server if one that was written for the old document can fail with a
peer that follows the new.
"""

from contextlib import suppress
from dataclasses import dataclass, field

from sbilab.common.files import FileError
from sbilab.common.jsontext import Json
from sbilab.openapi.diff.operations import OTHER, Party, compare_documents
from sbilab.openapi.diff.schemas import Difference, Effect
from sbilab.openapi.diff.selection import Selection
from sbilab.openapi.document import Document, is_api, load_official
from sbilab.openapi.loading.bundle import Incomplete
from sbilab.openapi.loading.dangling import missing_below
from sbilab.openapi.loading.source import Source, title_of
from sbilab.openapi.loading.well_formed import well_formed
from sbilab.openapi.operations import Operation


@dataclass
class ApiChange:
    """One line of the report: a difference, whom it breaks, and the operations that it affects."""

    kind: str
    where: str
    what: str
    # The file that has the place.
    file: str
    breaks: set[Party] = field(default_factory=set)
    # Whether a handler of the user's has to be changed for it, though the wire is the same.
    breaks_handler: bool = False
    # Each operation is written as its API's title, its method and its path.
    operations: set[str] = field(default_factory=set)
    # Those of the operations that sbilab has a handler for.
    handled: set[str] = field(default_factory=set)

    @property
    def is_breaking(self) -> bool:
        return bool(self.breaks) or self.breaks_handler


class Diff:
    """Collects the changes. A change in a shared type is listed once, with all its operations."""

    def __init__(self, selection: Selection) -> None:
        self._selection = selection
        self._changes: dict[tuple[str, ...], ApiChange] = {}
        # How many operations were compared, and why something else was not.
        self.compared = 0
        self.not_compared: list[str] = []

    @property
    def changes(self) -> list[ApiChange]:
        return sorted(
            self._changes.values(), key=lambda one: (one.where.lower(), one.what, one.file)
        )

    def add_files(self, old: Source, before: str | None, new: Source, after: str | None) -> None:
        title = title_of(after or before or "")
        sides = [(source, file) for source, file in ((old, before), (new, after)) if file]
        contents = [_parsed(*side) for side in sides]
        try:
            with well_formed(
                *((s.location / f, c) for (s, f), c in zip(sides, contents, strict=True))
            ):
                if not any(self._selection.may_concern(title, one) for one in contents):
                    return
            documents = [load_official(*side, allow_dangling=True) for side in sides]
            loaded = list(zip(sides, documents, strict=True))
            with well_formed(
                *((source.location / file, one.content) for (source, file), one in loaded)
            ):
                keys = {key for one in documents for key in self._selection.keys_in(title, one)}
                if before and after:
                    gaps = self._compare(title, after, documents, keys)
                else:
                    gaps = self._add_whole_api(
                        title, sides[0][1], documents[0], keys, is_new=not before
                    )
        except FileError as error:
            self.not_compared.append(f"{error}, so {title} was left out")
            for content in contents:
                with suppress(AttributeError, LookupError, TypeError, ValueError):
                    self._selection.pass_over(title, content)
            return
        self.compared += len(keys)
        self.not_compared += gaps
        for (source, _), document in loaded:
            if missing := _missing_for(document, keys):
                cause = Incomplete(source, missing)
                self.not_compared.append(f"{cause}, so that part of {title} was left out")

    def finish(self, *, whole_sets: bool) -> None:
        """Adds what was asked for and not found. With one document, the rest is not expected."""
        # The two sides may be one set.
        self.not_compared = list(dict.fromkeys(self.not_compared))
        if whole_sets:
            self.not_compared += [f"{one} is in neither set" for one in self._selection.not_found()]
        if not (self.compared or self.not_compared):
            self.not_compared.append("the documents have no operation, or none that was selected")

    def _compare(
        self, title: str, file: str, documents: list[Document], keys: set[tuple[str, str]]
    ) -> list[str]:
        gaps = []
        for found, sender, operations in compare_documents(title, documents[0], documents[1], keys):
            if found.kind == "not compared":
                gaps.append(f"{found.where} of {title} {found.what}")
            else:
                self._record(found._replace(file=found.file or file), sender, title, operations)
        return list(dict.fromkeys(gaps))

    def _add_whole_api(
        self, title: str, file: str, document: Document, keys: set[tuple[str, str]], *, is_new: bool
    ) -> list[str]:
        what, effect = ("API added", Effect.NONE) if is_new else ("API removed", Effect.REMOVES)
        operations = [] if is_new else [document.operations[key] for key in keys]
        if keys:
            self._record(
                Difference("api", title, what, effect, file=file), "client", title, operations
            )
        return []

    def _record(
        self, found: Difference, sender: Party, title: str, operations: list[Operation]
    ) -> None:
        key = (found.kind, found.where, found.what, found.file)
        if (change := self._changes.get(key)) is None:
            change = self._changes[key] = ApiChange(*key)
        if found.effect:
            parties: dict[Effect, Party] = {
                Effect.NARROWS: sender,
                Effect.WIDENS: OTHER[sender],
                Effect.REMOVES: "client",
            }
            change.breaks.update(parties[one] for one in found.effect if one in parties)
        for operation in operations:
            name = f"{title} {operation.label}"
            change.operations.add(name)
            if (title, operation.key) in self._selection.built_in:
                change.handled.add(name)
            if Effect.RENAMES in found.effect and (title, operation.key) in self._selection.in_code:
                change.breaks_handler = True


def pair_files(old: Source, new: Source) -> list[tuple[str | None, str | None]]:
    """Pairs the API documents of two sets by file name, or by title if one moved to another TS."""
    before, after = (list(filter(lambda file: _may_be_api(one, file), one)) for one in (old, new))
    moved = {title_of(file): file for file in after if file not in before}
    pairs = [(file, file if file in after else moved.pop(title_of(file), None)) for file in before]
    paired = {file for _, file in pairs}
    return [*pairs, *((None, file) for file in after if file not in paired)]


def _may_be_api(source: Source, file: str) -> bool:
    try:
        return is_api(source.load(file))
    except FileError:
        return True  # the comparison will report the error


def _parsed(source: Source, file: str) -> Json | None:
    try:
        content = source.load(file)
    except FileError:
        return None
    return content if is_api(content) else None


def _missing_for(document: Document, keys: set[tuple[str, str]]) -> dict[str, set[str]]:
    """What is absent of all that these operations refer to."""
    if not document.missing or keys >= document.operations.keys():
        return document.missing
    roots = [
        [one.definition, [parameter.schema for parameter in one.parameters]]
        for key, one in document.operations.items()
        if key in keys
    ]
    targets = missing_below(roots, document.described)
    return {
        what: needing
        for what, needing in document.missing.items()
        if any(what in (target, target.partition("#")[0]) for target in targets)
    }
