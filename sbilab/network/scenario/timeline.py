"""Steps that change the network as time passes."""

import logging
import sys
from collections.abc import Mapping
from contextlib import suppress
from http import HTTPStatus
from random import Random
from typing import Any

from sbilab.common.refusal import Refusal
from sbilab.network import schema
from sbilab.network.refusals import invalid, not_found, within
from sbilab.network.resources import Given, Registry
from sbilab.network.state import State
from sbilab.network.ues.activity import Activity
from sbilab.network.ues.groups import Groups
from sbilab.network.ues.sessions import Sessions
from sbilab.runtime.store.collection import Collection

log = logging.getLogger("sbilab")

# A step as it was given, with its `id`, its `start`, and its progress.
Step = dict[str, Any]

_TARGETS = ("ue", "group", "cell", "slice")
_FOR_ANY_TARGET = ("set", "cycle")
_FOR_UES = ("route", "wander", "sleep", "establish", "release", "traffic", "happening")
_LISTS = ("cycle", "route", "wander")
# Members that mean nothing without another.
_NEEDS = {
    "times": "every",
    "until": "every",
    "cycle": "every",
    "route": "every",
    "pick": "group",
    "vary": "traffic",
}


class _Rehearsed(Exception):
    """Undoes an action that was only tried."""


class Timeline:
    def __init__(
        self,
        state: State,
        registries: Mapping[str, Registry[Any]],
        groups: Groups,
        sessions: Sessions,
        activity: Activity,
    ) -> None:
        self._state = state
        self._registries = {**registries, "group": groups}
        self._ues = registries["ue"]
        self._groups = groups
        self._sessions = sessions
        self._activity = activity
        self.documents: Collection[Step] = state.host.store.collection("network.steps")
        self._timer = state.host.timers.kind("network.step", self._run)
        self._alarm = state.host.timers.kind("network.wake", self._wake)

    def add(self, given: Given) -> Step:
        """Its times count from now."""
        schema.check("Step", given)
        members = schema.named("Step")["properties"]
        step = {name: value for name, value in given.items() if "readOnly" not in members[name]}
        _check_form(step)
        with self._state.change():
            self._rehearse(step)
            step.update(id=self._state.add("steps"), start=self._state.host.clock.now())
            step.update(runs=0, refused=0)
            self._schedule(step)
        return step

    def require(self, step_id: int) -> Step:
        step = self.documents.get(str(step_id))
        if step is None:
            raise not_found("step", step_id)
        return step

    def delete(self, step_id: int) -> None:
        with self._state.change():
            self.documents.delete(str(self.require(step_id)["id"]))
            self._timer.cancel(str(step_id))

    def _schedule(self, step: Step) -> None:
        offset = step.get("at", 0) + step["runs"] * step.get("every", 0)
        step.pop("next", None)
        if step["runs"] < _total_runs(step):
            delay = self._random(step, "jitter").uniform(0, step.get("jitter", 0))
            step["next"] = round(step["start"] + offset + delay, 3)
            self._timer.set(str(step["id"]), step["next"])
        self.documents.put(str(step["id"]), step)

    def _run(self, key: str, due: float) -> None:
        step = self.require(int(key))
        random, action = self._random(step, "action"), _action(step)
        targets = self._targets(step)
        if "pick" in step:
            targets = random.sample(targets, min(step["pick"], len(targets)))
        for target in targets:
            if random.random() >= step.get("chance", 1):
                continue
            operand = step[action]
            if action in _LISTS:
                turn = random.randrange(len(operand)) if action == "wander" else step["runs"]
                operand = operand[turn % len(operand)]
            elif "vary" in step:
                operand = _varied(operand, step["vary"], random)
            try:
                self._act(step, target, operand)
            except Refusal as refusal:
                if not step["refused"]:
                    log.warning("step %s of the timeline was refused: %s", key, refusal.detail)
                step.update(refused=step["refused"] + 1, lastRefusal=refusal.detail)
        step["runs"] += 1
        if "every" in step:
            # The runs that were missed while the lab was down are not made up for.
            elapsed = self._state.host.clock.now() - step["start"] - step.get("at", 0)
            current = min(int(elapsed / step["every"]), _total_runs(step) - 1)
            step["runs"] = max(step["runs"], current)
        self._schedule(step)

    def _act(self, step: Step, target: str, operand: Any) -> None:
        match _action(step):
            case "set" | "cycle":
                kind = _target(step)
                self._registries["ue" if kind == "group" else kind].patch(target, operand)
            case "route" | "wander":
                self._ues.patch(target, {"cell": operand})
            case "sleep":
                self._ues.patch(target, {"reachable": False})
                self._alarm.set(target, self._state.host.clock.now() + operand)
            case "establish":
                self._sessions.establish(target, operand)
            case "release":
                self._sessions.release(target, operand)
            case "traffic":
                self._activity.communicate(target, operand)
            case "happening":
                self._activity.happen(target, operand)

    def _wake(self, external_id: str, due: float) -> None:
        if self._ues.get(external_id):
            self._ues.patch(external_id, {"reachable": True})

    def _rehearse(self, step: Step) -> None:
        """Tries the action on one target and undoes it, so that a faulty step is refused now."""
        kind, action = _target(step), _action(step)
        self._registries[kind].refer(step[kind], kind)
        of_cells = action in ("route", "wander")
        for index, operand in enumerate(step[action] if action in _LISTS else [step[action]]):
            place = (action, index) if action in _LISTS else (action,)
            if of_cells:
                self._registries["cell"].refer(operand, *place)
                continue
            for target in self._targets(step)[:1]:
                try:
                    with within(*place), suppress(_Rehearsed), self._state.change():
                        self._act(step, target, operand)
                        raise _Rehearsed
                except Refusal as refusal:
                    # Any other refusal comes of the present state, which can change.
                    if refusal.status == HTTPStatus.BAD_REQUEST:
                        raise

    def _targets(self, step: Step) -> list[str]:
        return self._groups.members(step["group"]) if "group" in step else [step[_target(step)]]

    def _random(self, step: Step, purpose: str) -> Random:
        """Seeded anew for each run, so that neither a restart nor another step alters a draw."""
        return Random(f"{self._state.facts.get('seed')} {step['id']} {step['runs']} {purpose}")


def _check_form(step: Step) -> None:
    kind, action = _target(step), _action(step)
    if action in _FOR_UES and kind not in ("ue", "group"):
        raise invalid(f"{action} is for a ue or a group, not for a {kind}", action)
    for member, needed in _NEEDS.items():
        if member in step and needed not in step:
            raise invalid(f"{member} needs {needed}", member)
    for member in ("jitter", "sleep"):
        if "every" in step and step.get(member, 0) >= step["every"]:
            raise invalid(f"{member} must be shorter than every", member)
    if "until" in step and step["until"] < step.get("at", 0):
        raise invalid("until must not be before at", "until")


def _total_runs(step: Step) -> int:
    if "every" not in step:
        return 1
    total: int = step.get("times", sys.maxsize)
    if "until" in step:
        periods = round((step["until"] - step.get("at", 0)) / step["every"], 6)
        return min(total, int(periods) + 1)
    return total


def _target(step: Step) -> str:
    return _the_one(step, "target", _TARGETS)


def _action(step: Step) -> str:
    return _the_one(step, "action", _FOR_ANY_TARGET + _FOR_UES)


def _the_one(step: Step, role: str, members: tuple[str, ...]) -> str:
    present = [member for member in step if member in members]
    if len(present) != 1:
        raise invalid(f"a step has exactly one {role}: {', '.join(members)}", *present[1:2])
    return present[0]


def _varied(traffic: Given, share: float, random: Random) -> Given:
    figures = [name for name in ("duration", "ulVolume", "dlVolume") if name in traffic]
    scaled = {name: traffic[name] * random.uniform(1 - share, 1 + share) for name in figures}
    return {**traffic} | {
        name: round(value, 3) if name == "duration" else round(value)
        for name, value in scaled.items()
    }
