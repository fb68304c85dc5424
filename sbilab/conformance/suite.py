"""The catalogue of cases. A module under cases/ adds to it by being there."""

import importlib
import inspect
import pkgutil
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from sbilab.conformance import cases
from sbilab.conformance.flow import Flow
from sbilab.conformance.results import Obligation

F = TypeVar("F", bound=Flow)


@dataclass(frozen=True)
class Case:
    id: str
    title: str
    clause: str
    level: Obligation
    flow: type[Flow]
    run: Callable[[Any], None]
    # The first release that has the rule.
    since: int = 15
    # It demands the refusal of a request that could be served, which lenient servers do not.
    strict: bool = False

    @property
    def suite(self) -> str:
        return self.id.partition(".")[0]


_CASES: dict[str, Case] = {}


class Suite(Generic[F]):
    """The cases that one value of --api selects."""

    def __init__(self, name: str, standard: str, flow: type[F]) -> None:
        self.name = name
        self.flow = flow
        self._standard = standard

    def shall(
        self, name: str, clause: str, title: str = "", *, since: int = 15, strict: bool = False
    ) -> Callable[[Callable[[F], None]], None]:
        """The title is the function's docstring, unless one is given."""
        return self._adder(Obligation.SHALL, name, clause, title, since, strict)

    def should(
        self, name: str, clause: str, title: str = "", *, since: int = 15
    ) -> Callable[[Callable[[F], None]], None]:
        return self._adder(Obligation.SHOULD, name, clause, title, since, strict=False)

    def _adder(
        self, level: Obligation, name: str, clause: str, title: str, since: int, strict: bool
    ) -> Callable[[Callable[[F], None]], None]:
        def add(run: Callable[[F], None]) -> None:
            case_id = f"{self.name}.{name}"
            if case_id in _CASES:
                raise ValueError(f"two cases have the id {case_id}")
            cited = clause if clause.startswith("TS ") else f"{self._standard} clause {clause}"
            named = title or inspect.cleandoc(run.__doc__ or "").partition("\n")[0]
            _CASES[case_id] = Case(case_id, named, cited, level, self.flow, run, since, strict)

        return add


def catalogue() -> list[Case]:
    for module in pkgutil.iter_modules(cases.__path__):
        importlib.import_module(f"{cases.__name__}.{module.name}")
    return list(_CASES.values())
