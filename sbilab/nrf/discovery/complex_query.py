"""`complex-query`: filters joined by AND, OR and NOT (TS 29.571 clauses 5.2.4.10 to 5.2.4.15)."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from sbilab.common.refusal import Cause, Refusal, in_query, quoted
from sbilab.generated.nf_discovery import Atom, NFProfile
from sbilab.nrf.discovery.filters.row import Search
from sbilab.nrf.discovery.filters.table import FILTERS, ONLY_IF_TRUE, applies
from sbilab.nrf.profile.exposure import check_model_count
from sbilab.openapi.schemas.validation import Validator

_PARAM = in_query("complex-query")
# Each atom is held against each NF of the target's type.
_MOST_ATOMS = 32
# These have a meaning only together with another parameter.
_DEPENDENT = ("required-features", "area-session-id")
# An atom that takes the place of one of these parameters is tested without those that qualify it.
_QUALIFIERS = {
    "service-names": ("required-features", "supported-features"),
    "mbs-session-id-list": ("area-session-id",),
    "tai-list": ("nf-tai-list-ind",),
}


class _Test(NamedTuple):
    search: Search
    negative: bool


class ComplexQuery:
    """It has to hold as well as the other parameters.

    Some filters depend on others: a DNN has to be served in the slice that is asked for. So an atom
    is tested together with the other parameters, and with the atoms that have to hold beside it.
    """

    def __init__(self, search: Search, validator_of: Callable[[str], Validator | None]) -> None:
        given = search.query["complex-query"]
        self._is_cnf = "cnfUnits" in given
        if self._is_cnf and "dnfUnits" in given:  # The official schema checks only one of them.
            detail = "give either cnfUnits or dnfUnits"
            raise Refusal(Cause.OPTIONAL_QUERY_PARAM_INCORRECT, detail, _PARAM)
        if self._is_cnf:
            units = [unit["cnfUnit"] for unit in given["cnfUnits"]]
        else:
            units = [unit["dnfUnit"] for unit in given["dnfUnits"]]
        if sum(map(len, units)) > _MOST_ATOMS:
            detail = f"this NRF takes at most {_MOST_ATOMS} atoms"
            raise Refusal(Cause.OPTIONAL_QUERY_PARAM_INCORRECT, detail, _PARAM, blameless=True)
        for unit in units:
            for atom in unit:
                _check(atom, search.query["target-nf-type"], validator_of)
        self.names = {atom["attr"] for unit in units for atom in unit}
        self.wanted = [atom for unit in units for atom in unit if not atom.get("negative")]
        alone = [unit[0] for unit in units if len(unit) == 1]
        self._units = [
            [_test(search, atom, alone if self._is_cnf else unit) for atom in unit]
            for unit in units
        ]

    def holds(
        self,
        forms: Sequence[NFProfile],
        matches: Callable[[Search, NFProfile], bool],
        of_forms: Callable[[Iterable[bool]], bool] = all,
    ) -> bool:
        """`forms` are those that one NF may have. Each atom has to hold for `all`, or for `any`."""
        outer, inner = (all, any) if self._is_cnf else (any, all)
        return outer(
            inner(
                of_forms(matches(test.search, one) != test.negative for one in forms)
                for test in unit
            )
            for unit in self._units
        )


def _check(atom: Atom, nf_type: str, validator_of: Callable[[str], Validator | None]) -> None:
    name, value = atom["attr"], atom["value"]
    validator = validator_of(name) if name in FILTERS and name not in _DEPENDENT else None
    if validator is None or not applies(FILTERS[name].members, nf_type):
        detail = f"{quoted(name)} is no filter that this NRF takes in an atom for {quoted(nf_type)}"
        raise Refusal(Cause.INVALID_QUERY_PARAM, detail, _PARAM, blameless=True)
    if violations := validator.violations(value, thorough=False):
        detail = f"the value of {name}{violations[0].pointer} is wrong: {violations[0].reason}"
        raise Refusal(Cause.OPTIONAL_QUERY_PARAM_INCORRECT, detail, _PARAM)
    if name == "ml-analytics-info-list":
        check_model_count(value, _PARAM)


def _test(search: Search, atom: Atom, beside: Sequence[Atom]) -> _Test:
    query: Any = dict(search.query)
    for one in (*(one for one in beside if not one.get("negative")), atom):
        name, value = one["attr"], one["value"]
        if name not in ONLY_IF_TRUE or value:
            dropped = _QUALIFIERS.get(name, ()) if name in search.query else ()
            query = {key: query[key] for key in query if key not in dropped} | {name: value}
    # Backups are sought only for the GUAMI of the search itself.
    is_same_guami = query.get("guami") == search.query.get("guami")
    guami_list = search.guami_list if is_same_guami else "guamiList"
    return _Test(replace(search, query=query, guami_list=guami_list), atom.get("negative", False))
