"""The documents that `--mock` names, and where each is mounted."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

from sbilab.common.files import FileError
from sbilab.common.jsontext import Json
from sbilab.openapi.apis import Api
from sbilab.openapi.document import Document, load_official
from sbilab.openapi.loading.source import Source, select, title_of
from sbilab.openapi.loading.well_formed import well_formed

_RESERVED_ROOTS = ("/lab", "/oauth2", *(api.root for api in Api if not api.mockable))


@dataclass(frozen=True)
class Mock:
    title: str
    # It is empty for an API whose paths begin at the server's root, as /bootstrapping does.
    root: str
    document: Document

    def match_score(self, path: str) -> int:
        """How well a path matches this API: 0 if not at all.

        A longer root scores higher. Among documents that share a root, one that has an operation
        for the path scores higher.
        """
        if not f"{path}/".startswith(f"{self.root}/"):
            return 0
        below = path.removeprefix(self.root)
        fits = any(one.fits(below) for one in self.document.operations.values())
        return 2 * len(self.root) + fits


def load_mocks(
    wanted: Iterable[str], specs: Source | None, *, allow_dangling: bool = False
) -> list[Mock]:
    mocks: dict[tuple[Path, str], Mock] = {}
    for name in wanted:
        source, file = _find(name, specs)
        if (source.location, file) not in mocks:
            mocks[source.location, file] = _load(source, file, allow_dangling)
    _check_distinct(mocks)
    return list(mocks.values())


def _find(name: str, specs: Source | None) -> tuple[Source, str]:
    if "/" not in name and not Path(name).is_file():
        if specs is None:
            cause = "--mock needs the path of a file, SET/DOCUMENT, or --specs to look in"
            raise FileError(name, cause)
        return specs, specs.pick(name)
    source, file = select(Path(name))
    if file is None:
        raise FileError(name, "--mock takes one document, not a set")
    return source, file


def _load(source: Source, file: str, allow_dangling: bool) -> Mock:
    document, title = load_official(source, file, allow_dangling=allow_dangling), title_of(file)
    if not document.operations:
        raise FileError(source.location / file, "has data types only, and no operation to mock")
    with well_formed((source.location / file, document.content)):
        root = root_of(document, title)
        info = document.content.get("info", {})
        document.content["info"] = info | {"title": f"{info.get('title', title)} (mock)"}
    for reserved in _RESERVED_ROOTS:
        if any(f"{root}{path}/".startswith(f"{reserved}/") for path in document.content["paths"]):
            cause = f"cannot be a mock: sbilab itself serves {reserved}"
            raise FileError(source.location / file, cause)
    return Mock(title, root, document)


def root_of(document: Document, title: str) -> str:
    return root_in(document.content, title)


def root_in(content: Json, title: str) -> str:
    """The path of the first server's URL, without its leading {apiRoot} variable."""
    server = (content.get("servers") or [{}])[0]
    defaults = {name: one.get("default", "") for name, one in server.get("variables", {}).items()}
    url = re.sub(r"\A\{[^}]*\}", "", server.get("url", ""))
    url = re.sub(r"\{([^}]*)\}", lambda found: str(defaults.get(found[1], "")), url)
    segments = [part for part in urlsplit(url).path.split("/") if part]
    # The console is served at /, so an API whose paths would match it is mounted under its title.
    if not segments and any(path[1:2] in ("", "{") for path in content["paths"]):
        segments = [title]
    return "".join("/" + re.sub(r"[^A-Za-z0-9._~-]", "_", part) for part in segments)


def _check_distinct(mocks: dict[tuple[Path, str], Mock]) -> None:
    owners: dict[tuple[str, str], str] = {}
    for (location, file), mock in mocks.items():
        for path in {path for _, path in mock.document.operations}:
            if (mock.root, path) in owners:
                cause = f"has {mock.root}{path}, as {owners[mock.root, path]} does; mock only one"
                raise FileError(location / file, cause)
            owners[mock.root, path] = file
