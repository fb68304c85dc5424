"""The lab against a small model, over seeded sequences of requests, time and restarts."""

from dataclasses import dataclass

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from tests.support import requests as r
from tests.support.lab import ok

GRACE = 5
NUMBERS = st.integers(1, 3)
TYPES = st.sampled_from(["AMF", "SMF"])
MOST_RESTARTS = 4


@dataclass
class Nf:
    nf_type: str
    timer: int
    priority: int
    deadline: float
    status: str = "REGISTERED"


@pytest.mark.slow
def test_the_lab_does_what_the_model_does(start_lab, sink, store):
    options = {"store": store, "nrf": {"heartbeat_grace": GRACE}}
    labs = [start_lab(**options)]

    class Machine(RuleBasedStateMachine):
        def __init__(self):
            super().__init__()
            labs[-1].reset()
            sink.take()
            self.now, self.nfs, self.subscriptions, self.owed = 0, {}, {}, []
            self.restarted = False

        def tell(self, number, event):
            for key, (nf_type, until) in self.subscriptions.items():
                if nf_type == self.nfs[number].nf_type and self.now < until:
                    self.owed.append((key, number, event))

        def change(self, number, **fields):
            nf = self.nfs[number]
            differs = any(getattr(nf, name) != value for name, value in fields.items())
            vars(nf).update(fields)
            if differs:
                self.tell(number, "NF_PROFILE_CHANGED")

        @rule(number=NUMBERS, timer=st.sampled_from([10, 30]), priority=st.integers(0, 1))
        def register(self, number, timer, priority):
            nf_type, known = ("AMF", "SMF")[number % 2], number in self.nfs
            profile = r.profile(number, nfType=nf_type, heartBeatTimer=timer, priority=priority)
            assert labs[-1].put(r.nf_uri(number), json=profile).status_code == (
                200 if known else 201
            )
            if known:
                self.change(number, timer=timer, priority=priority, status="REGISTERED")
            else:
                self.nfs[number] = Nf(nf_type, timer, priority, 0)
                self.tell(number, "NF_REGISTERED")
            self.nfs[number].deadline = self.now + timer + GRACE

        @rule(number=NUMBERS, priority=st.integers(0, 1), faulty=st.booleans())
        def patch(self, number, priority, faulty):
            items = [
                {"op": "replace", "path": "/nfStatus", "value": "REGISTERED"},
                {"op": "replace", "path": "/priority", "value": priority},
                *[{"op": "remove", "path": "/locality"}] * faulty,
            ]
            status = labs[-1].json_patch(r.nf_uri(number), items).status_code
            assert status == (404 if number not in self.nfs else 409 if faulty else 204)
            if status == 204:
                self.change(number, priority=priority, status="REGISTERED")
                self.nfs[number].deadline = self.now + self.nfs[number].timer + GRACE

        @rule(number=NUMBERS)
        def deregister(self, number):
            status = labs[-1].delete(r.nf_uri(number)).status_code
            assert status == (204 if number in self.nfs else 404)
            if status == 204:
                self.tell(number, "NF_DEREGISTERED")
                del self.nfs[number]

        @rule(nf_type=TYPES, seconds=st.sampled_from([20.5, 200.5]))
        def subscribe(self, nf_type, seconds):
            body = r.nf_subscription(sink.url) | {"subscrCond": {"nfType": nf_type}}
            body["validityTime"] = labs[-1].time_in(seconds)
            key = ok(labs[-1].post(r.NF_SUBSCRIPTIONS, json=body))["subscriptionId"]
            self.subscriptions[key] = nf_type, self.now + seconds

        @rule(seconds=st.sampled_from([1, 14, 15, 40]))
        def advance(self, seconds):
            labs[-1].advance(seconds)
            target = self.now + seconds
            for number, nf in sorted(self.nfs.items(), key=lambda item: item[1].deadline):
                if self.now < nf.deadline <= target or nf.deadline == self.now:
                    self.now = nf.deadline
                    self.change(number, status="SUSPENDED")
            self.now = target

        @precondition(lambda self: self.nfs and self.subscriptions and not self.restarted)
        @rule()
        def restart(self):
            self.restarted = True
            if len(labs) <= MOST_RESTARTS:  # each costs seconds
                labs[-1].kill()
                labs.append(start_lab(**options))

        @invariant()
        def agrees(self):
            lab = labs[-1]
            lab.settle()
            told = [
                (body["subscriptionContext"]["subscriptionId"], *r.numbers([body]), body["event"])
                for body in sink.take()
            ]
            # Order holds for each subscription. Equal deadlines leave the order of NFs open.
            assert sorted(told, key=lambda one: one[:2]) == sorted(
                self.owed, key=lambda one: one[:2]
            )
            self.owed.clear()
            assert ok(lab.unjudged.get(r.NF_INSTANCES))["totalItemCount"] == len(self.nfs)
            for number, nf in self.nfs.items():
                profile = ok(lab.unjudged.get(r.nf_uri(number)))
                assert (profile["nfStatus"], profile["priority"]) == (nf.status, nf.priority)

    run_state_machine_as_test(Machine, settings=settings(max_examples=10, stateful_step_count=30))
    assert len(labs) > 1
