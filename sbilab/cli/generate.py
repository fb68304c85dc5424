"""`sbilab generate`."""

from importlib.util import find_spec
from pathlib import Path

from sbilab.common.files import FileError
from sbilab.openapi.generate import NOTICE, generate
from sbilab.openapi.specs import Specs
from sbilab.server.settings import SettingError


def run(specs: Path | None, out: Path, *, check: bool) -> bool:
    """False if `check` found a file that differs."""
    if not (find_spec("datamodel_code_generator") and find_spec("ruff")):
        raise SettingError("generating needs sbilab's extra `generate`")
    current = True
    for name, text in generate(Specs(specs)):
        file, new = out / name, text.encode()
        try:
            old = file.read_bytes() if file.exists() else None
            if old == new:
                print(f"{file} is current")
            elif check:
                print(f"{file} is out of date")
                current = False
            elif old and NOTICE.encode() not in old.partition(b"\n")[0]:
                raise FileError(file, "was not written by sbilab, so it is left alone; see --out")
            else:
                out.mkdir(parents=True, exist_ok=True)
                file.write_bytes(new)
                print(f"{file} written")
        except OSError as error:
            raise FileError(file, error.strerror or str(error)) from None
    return current
