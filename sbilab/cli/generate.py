"""`sbilab generate`."""

import re
from collections.abc import Container, Iterator
from importlib.util import find_spec
from pathlib import Path

from sbilab.common.files import FileError
from sbilab.openapi.codegen.modules import HANDLERS, PACKAGE, Module, is_generated
from sbilab.openapi.document import Document, load_official
from sbilab.openapi.loading.bundle import bundle
from sbilab.openapi.loading.source import OWN_SPECS, Source, select, title_of
from sbilab.openapi.loading.well_formed import well_formed
from sbilab.openapi.specs import Specs, handled_operations
from sbilab.server.settings import SettingError

_OWN_GENERATED = OWN_SPECS.with_name("generated")
# The server answers this API itself, so it gets types but no handler skeletons.
_ACCESS_TOKEN = "Nnrf_AccessToken"


def run(specs: Path | None, out: Path, *, check: bool) -> bool:
    """False if `check` found a file that differs."""
    if not (find_spec("datamodel_code_generator") and find_spec("ruff")):
        raise SettingError("generating needs sbilab's extra `generate`")
    if specs is not None and out.resolve() == _OWN_GENERATED.resolve():
        raise FileError(out, "holds the code that sbilab itself runs on; name another with --out")
    try:
        modules = list(_modules(specs))
        handled = handled_operations()
        if specs is None:
            document = Document(bundle(Source(OWN_SPECS), f"{_ACCESS_TOKEN}.yaml"))
            modules.append((_ACCESS_TOKEN, document))
            handled |= {(_ACCESS_TOKEN, key) for key in document.operations}
        return _write_all(modules, handled, out, check=check)
    except OSError as error:
        raise FileError(error.filename or out, error.strerror or str(error)) from None


def _modules(specs: Path | None) -> Iterator[tuple[str, Document]]:
    source, file = (None, None) if specs is None else select(specs)
    if source is not None and file is not None:
        yield title_of(file), load_official(source, file)
        return
    loaded = Specs(source)
    for api, error in loaded.load_errors.items():
        print(f"{api.title} is left out: {error}")
    yield from loaded.by_title().items()


def _write_all(
    documents: list[tuple[str, Document]], handled: Container[object], out: Path, *, check: bool
) -> bool:
    current = _write(out / "__init__.py", PACKAGE, "", check=check)
    for number, (title, document) in enumerate(documents, 1):
        with well_formed((title, document.content)):
            module = Module(title, document)
            text = module.text()
        progress = f"[{number}/{len(documents)}] "
        current &= _write(out / f"{module.name}.py", text, progress, check=check)
        for name, operation in module.operations.items():
            if not check and (title, operation.key) not in handled:
                _add_skeleton(out / HANDLERS, module, name)
    return current


def _write(file: Path, text: str, progress: str, *, check: bool) -> bool:
    new, old = text.encode(), file.read_bytes() if file.exists() else None
    if old == new or check:
        print(f"{progress}{file} is {'current' if old == new else 'out of date'}", flush=True)
        return old == new
    if old and not is_generated(file):
        raise FileError(file, "was not written by sbilab, so it is left alone; see --out")
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_bytes(new)
    print(f"{progress}{file} written", flush=True)
    return True


def _add_skeleton(folder: Path, module: Module, name: str) -> None:
    file = folder / f"{module.name}_{name}.py"
    # The user may have moved the handler to a file of their own.
    texts = (path.read_text(errors="replace") for path in folder.glob("*.py"))
    decorator = re.compile(rf"^\s*@(\w+\.)*{name}\b", re.MULTILINE)
    if file.exists() or any(module.name in text and decorator.search(text) for text in texts):
        return
    folder.mkdir(exist_ok=True)
    if not (folder / "__init__.py").exists():
        (folder / "__init__.py").touch()
    with file.open("x", encoding="utf-8") as stream:
        stream.write(module.skeleton(name))
    print(f"      {file} is a skeleton for {module.operations[name].label}", flush=True)
