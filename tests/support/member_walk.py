"""Sends each member that a schema has, one at a time, and sees what the lab says about it."""

import ast
import copy
import re
from collections import defaultdict

from sbilab.openapi.schemas.samples import NoSample, Sampler

NOTED, SILENT, REFUSED = "noted", "silent", "refused"
_SEEDS = 12
_DECLARATION = re.compile(r"(?i)reads|.*usage|Member|OF_SERVED_FEATURES|UNREAD_REQUIREMENTS")


def names_that_rules_read(*folders):
    """Each text in this source, apart from the declarations of usage, which prove nothing."""
    names, pending = set(), []
    for folder in folders:
        pending += [ast.parse(file.read_text()) for file in folder.rglob("*.py")]
    while pending:
        node = pending.pop()
        target = node.targets[0] if isinstance(node, ast.Assign) else getattr(node, "target", None)
        if _DECLARATION.fullmatch(getattr(node, "name", None) or getattr(target, "id", "")):
            continue
        if isinstance(node, ast.Constant) and isinstance(node.value, str):
            names.add(node.value)
        pending += ast.iter_child_nodes(node)
    return names


def value_at(value, path):
    for key in path:
        value = value[key]
    return value


def pointer(path):
    return "".join(f"/{key}" for key in path)


class Walk:
    """`send` takes a body and returns the reply. `usable` has values that the lab accepts.

    `outcomes` has what became of each member, by its path without positions and keys of maps.
    """

    def __init__(self, lab, document, send, usable=()):
        self._lab, self._document, self._send = lab, document, send
        self._usable = dict(usable)
        self._samples = {}
        self.outcomes = defaultdict(set)
        # The reply and the value for each member that was served without a finding.
        self.served = []

    def walk(self, body, shape, at=()):
        """Walks the members of the object `at` that path in a body that the lab accepts."""
        reply = self._send(body)
        assert reply.is_success, reply.text
        self._seen = set()
        self._below(body, shape, at, (), self._params(), reply)

    def _below(self, body, shape, path, names, params, reply):
        value = value_at(body, path)
        if not shape.members and shape.elements and value and isinstance(value, dict | list):
            key = 0 if isinstance(value, list) else next(iter(value))
            self._below(body, shape.elements, (*path, key), names, params, reply)
        for name, inner in shape.members.items() if isinstance(value, dict) else ():
            # A type is walked once below each member of the request.
            if (key := (names[:1], shape, name)) in self._seen or inner.read_only:
                continue
            if name in value:
                tries = [(body, params, reply)]
            else:
                tries = (self._with(body, path, name, one) for one in self._values(shape, name))
            for sent, said, answer in tries:
                outcome = _outcome(answer, said, pointer((*path, name)))
                self.outcomes[(*names, name)].add(outcome)
                if outcome != REFUSED:
                    self._seen.add(key)
                if outcome == SILENT:
                    self.served.append((answer, (*path, name), value_at(sent, (*path, name))))
                    self._below(sent, inner, (*path, name), (*names, name), said, answer)
                if outcome == NOTED or (
                    outcome == SILENT and not (inner.members or inner.elements)
                ):
                    break

    def _with(self, body, path, name, value):
        body = copy.deepcopy(body)
        value_at(body, path)[name] = value
        reply = self._send(body)
        return body, self._params(), reply

    def _params(self):
        [entry] = self._lab.journal("request", last=1)
        assert entry["status"] < 400 or entry["findings"]
        return [param for finding in entry["findings"] for param in finding["params"]]

    def _values(self, shape, name):
        """Values with different sets of members, so that each choice of a oneOf comes up."""
        if (shape, name) not in self._samples:
            schema = next(one["properties"][name] for one in shape._parts if _has(one, name))
            sampler, found = Sampler(self._document, schema, "request"), {}
            for seed in range(_SEEDS):
                try:
                    value = sampler.sample(str(seed), optional=0)
                except NoSample:
                    continue
                found.setdefault(_form(value), value)
            self._samples[shape, name] = list(found.values())
        return [
            *([self._usable[name]] if name in self._usable else []),
            *self._samples[shape, name],
        ]


def _has(schema, name):
    return name in schema.get("properties", ())


def _form(value):
    if isinstance(value, list):
        return tuple(map(_form, value))
    return tuple(sorted(value)) if isinstance(value, dict) else None


def _outcome(reply, params, at):
    if not reply.is_success:
        return REFUSED
    return NOTED if at in params or f"{at}/0" in params else SILENT
