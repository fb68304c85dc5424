"""Runs `sbilab serve` as a child process."""

import contextlib
import json
import os
import re
import signal
import subprocess
import threading
from collections.abc import Mapping, Sequence
from pathlib import Path

from sbilab.testing.client import LabError

_PATIENCE = 90


def clean_environment(**variables: str) -> dict[str, str]:
    """A developer's own SBILAB_* variables would override the settings of a test."""
    return {k: v for k, v in os.environ.items() if not k.startswith("SBILAB_")} | variables


def write_settings(folder: Path, settings: Mapping[str, object]) -> Path:
    config = folder / "sbilab.toml"
    config.write_text("".join(f"{pair}\n" for pair in _pairs(settings)), encoding="utf-8")
    return config


def _pairs(table: Mapping[str, object]) -> list[str]:
    # TOML has no null, so None stands for a setting's default.
    return [f"{_toml(key)} = {_toml(value)}" for key, value in table.items() if value is not None]


def _toml(value: object) -> str:
    if isinstance(value, Mapping):
        return "{" + ", ".join(_pairs(value)) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(_toml, value)) + "]"
    plain = os.fspath(value) if isinstance(value, os.PathLike) else value
    return json.dumps(plain, ensure_ascii=False)


class Process:
    """A command that prints a URL once it is ready."""

    def __init__(
        self, command: Sequence[object], folder: Path, env: Mapping[str, str] | None = None
    ) -> None:
        self.lines: list[str] = []
        self._printed = threading.Condition()
        self._ended = False
        self.process = self._start(list(map(str, command)), folder, env or clean_environment())
        threading.Thread(target=self._read, daemon=True).start()
        try:
            self.url = self.wait_for(r"ing on (https?://[^/\s]+)")[1]
        except BaseException:
            self.kill()
            raise

    @property
    def output(self) -> str:
        return "".join(self.lines)

    def wait_for(self, pattern: str) -> re.Match[str]:
        with self._printed:
            self._printed.wait_for(
                lambda: self._ended or re.search(pattern, self.output), _PATIENCE
            )
        if found := re.search(pattern, self.output):
            return found
        what = "ended" if self._ended else f"did not print {pattern!r} within {_PATIENCE} s"
        raise LabError(f"the lab {what}:\n{self.output}")

    def stop(self, how: int = signal.SIGTERM) -> int:
        """An orderly stop. Returns the exit status."""
        os.killpg(self.process.pid, how)
        return self.process.wait(30)

    def kill(self) -> None:
        if self.process.returncode is None:
            with contextlib.suppress(ProcessLookupError, PermissionError):
                os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()
        if self.process.stdin:
            self.process.stdin.close()
        with self._printed:
            self._printed.wait_for(lambda: self._ended, 30)

    def _start(
        self, command: list[str], folder: Path, env: Mapping[str, str]
    ) -> subprocess.Popen[str]:
        return subprocess.Popen(
            command,
            cwd=folder,
            env=env,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
            start_new_session=True,
        )

    def _read(self) -> None:
        assert self.process.stdout is not None
        with self.process.stdout as stream:
            for line in stream:
                with self._printed:
                    self.lines.append(line)
                    self._printed.notify_all()
        with self._printed:
            self._ended = True
            self._printed.notify_all()
