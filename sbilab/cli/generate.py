"""`sbilab generate`."""

import os
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from sbilab.cli.document_rows import needless_corrections, reason, unchecked
from sbilab.cli.terminal import with_progress
from sbilab.common.files import FileError
from sbilab.common.sanitize import printable
from sbilab.openapi.codegen.formatting import formatted
from sbilab.openapi.codegen.modules import PACKAGE, Module
from sbilab.openapi.codegen.project import NewSkeleton, Plan, Project
from sbilab.openapi.codegen.written import is_generated, modules_in
from sbilab.openapi.document import Document, is_api, load_official
from sbilab.openapi.loading.bundle import Incomplete, bundle
from sbilab.openapi.loading.source import OWN_SPECS, Source, select, title_of
from sbilab.openapi.loading.well_formed import well_formed
from sbilab.openapi.specs import Specs, handled_operations
from sbilab.server.settings import SettingError

_OWN_GENERATED = OWN_SPECS.with_name("generated")
# The server answers this API itself, so it gets types but no handler skeletons.
_ACCESS_TOKEN = "Nnrf_AccessToken"


class Flags(NamedTuple):
    specs: Path | None
    out: Path
    update: bool
    handlers: list[Path]
    allow_dangling: bool
    check: bool


def run(flags: Flags) -> bool:
    """False if `check` found a file or a handler that is out of date."""
    if not (find_spec("datamodel_code_generator") and find_spec("ruff")):
        raise SettingError("generating needs sbilab's extra `generate`")
    if flags.specs is not None and flags.out.resolve() == _OWN_GENERATED.resolve():
        cause = "holds the code that sbilab itself runs on; name another with --out"
        raise FileError(flags.out, cause)
    try:
        return _Generation(flags).run() or not flags.check
    except Incomplete as error:
        raise SettingError(error.with_remedy) from None
    except OSError as error:
        raise FileError(error.filename or flags.out, error.strerror or str(error)) from None


class _Generation:
    def __init__(self, flags: Flags) -> None:
        self._flags = flags
        self._project = Project(flags.out, flags.handlers)
        # The APIs that the folder has from earlier runs.
        self._present = list(dict.fromkeys(modules_in(flags.out).values()))
        self._is_current = True

    def run(self) -> bool:
        """Nothing is written before all is planned, so an error leaves the folder as it was."""
        plans = self._plan(dict(self._documents()))
        package = self._flags.out / "__init__.py"
        for file in (package, *(file for plan in plans for file in plan.modules)):
            if not self._flags.check and _read(file) and not is_generated(file):
                raise FileError(file, "was not written by sbilab, so it is left alone; see --out")
        self._write(package, PACKAGE, "")
        for number, plan in enumerate(plans, 1):
            for file, text in plan.modules.items():
                self._write(file, text, f"[{number}/{len(plans)}] ")
            for file, why in plan.removed.items():
                self._remove(file, why)
            for skeleton in plan.added:
                self._add(skeleton)
        self._report_on_user_code(plans)
        return self._is_current

    def _documents(self) -> Iterator[tuple[str, Document]]:
        flags = self._flags
        source, file = (None, None) if flags.specs is None else select(flags.specs)
        if source and source.needless_corrections:
            _say(f"Not needed: {needless_corrections(source.needless_corrections)}")
        if flags.update:
            if source is None or file is not None:
                raise SettingError("--update needs a whole set in --specs, such as rel19")
            yield from self._updated(source)
        elif source is not None and file is not None:
            yield title_of(file), load_official(source, file, allow_dangling=flags.allow_dangling)
        else:
            yield from self._served(source)

    def _served(self, source: Source | None) -> Iterator[tuple[str, Document]]:
        specs = Specs(source, allow_dangling=self._flags.allow_dangling)
        documents = specs.by_title()
        if source is None:
            documents[_ACCESS_TOKEN] = Document(bundle(Source(OWN_SPECS), f"{_ACCESS_TOKEN}.yaml"))
        for api, error in specs.load_errors.items():
            self._leave_out(api.title, error)
        covered = {*documents, *(api.title for api in specs.load_errors)}
        if others := ", ".join(title for title in self._present if title not in covered):
            _say(f"{others}: left as generated before; --update regenerates what the folder has")
        yield from documents.items()

    def _updated(self, source: Source) -> Iterator[tuple[str, Document]]:
        flags = self._flags
        if not self._present:
            raise FileError(flags.out, "has no generated module to update; see --out")
        if not any(file for file in source if is_api(source.load(file))):
            raise FileError(source.location, "has no OpenAPI document")
        for title in self._present:
            if source.find(title) is None:
                # The module stays, so that a later release that has the API fills it again.
                _say(f"{source.location} has no {title}, so its module has no operations")
                yield title, Document({"paths": {}, "components": {"schemas": {}}})
                continue
            try:
                file = source.pick(title)
                yield title, load_official(source, file, allow_dangling=flags.allow_dangling)
            except FileError as error:
                self._leave_out(title, error)

    def _leave_out(self, title: str, error: FileError) -> None:
        _say(f"{title} is left out: {reason(error)}")
        # A module that could not be compared is not known to be current.
        self._is_current &= title not in self._present

    def _plan(self, documents: dict[str, Document]) -> list[Plan]:
        built_in, plans = handled_operations(), []
        if _ACCESS_TOKEN in documents:
            built_in |= {(_ACCESS_TOKEN, key) for key in documents[_ACCESS_TOKEN].operations}
        for title, document in with_progress(list(documents.items()), "Generating"):
            for line in unchecked(title, document):
                _say(f"Typed as Any in {line}")
            with well_formed((title, document.content)):
                module = Module(title, document)
            plans.append(self._project.plan(module, built_in))
        return plans

    def _write(self, file: Path, text: str, progress: str) -> None:
        # git may have checked the file out with other line ends.
        is_same = _read(file).replace(b"\r\n", b"\n") == text.encode()
        self._is_current &= is_same
        if is_same or self._flags.check:
            _say(f"{progress}{file} is {'current' if is_same else 'out of date'}")
            return
        file.parent.mkdir(parents=True, exist_ok=True)
        # A half-written module would lose the names that it keeps for the user's code.
        draft = file.resolve().with_name(f".{file.name}.{os.getpid()}")
        draft.write_bytes(text.encode())
        draft.replace(file.resolve())
        _say(f"{progress}{file} written")

    def _remove(self, file: Path, why: str) -> None:
        self._is_current = False
        if not self._flags.check:
            file.unlink()
        done = "is out of date" if self._flags.check else "removed"
        _say(f"      {file} {done}: it was an untouched skeleton, and {why}")

    def _add(self, skeleton: NewSkeleton) -> None:
        file, label, code, replaces = skeleton
        # A user may have deleted a skeleton on purpose, so a missing one alone fails no check.
        self._is_current &= not replaces
        if self._flags.check:
            _say(f"      {file} {'is out of date' if replaces else 'would be added'}, for {label}")
            return
        file.parent.mkdir(exist_ok=True)
        if not (file.parent / "__init__.py").exists():
            (file.parent / "__init__.py").touch()
        file.write_bytes(formatted(code).encode())
        _say(f"      {file} is {'a renewed' if replaces else 'a'} skeleton for {label}")

    def _report_on_user_code(self, plans: list[Plan]) -> None:
        notices = [notice for plan in plans for notice in plan.notices]
        faults = [str(notice) for notice in notices if notice.is_fault]
        faults += [
            f"{file.error}; mend it, so that its handlers can be checked"
            for file in self._project.user_files
            if file.error
        ]
        changes = [str(notice) for notice in notices if not notice.is_fault]
        self._is_current &= not faults
        for heading, lines in (("Worth a look", changes), ("To change in your code", faults)):
            for line in (f"{heading}:", *(f"  {line}" for line in lines)) if lines else ():
                _say(line)


def _read(file: Path) -> bytes:
    return file.read_bytes() if file.exists() else b""


def _say(line: str) -> None:
    print(printable(line), flush=True)
