import jsonpatch
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.nrf.kit import PARTNER, by_id, profile, service, uri

NAMES = st.sampled_from(["a", "b", "a/b", "~", "0", ""])
JSON = st.recursive(
    st.sampled_from([None, True, False, 0, 1, 1.5, "", "x"]),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(NAMES, inner, max_size=3),
    max_leaves=5,
)
STATUS = st.sampled_from(["REGISTERED"] * 4 + ["SUSPENDED", "CANARY_RELEASE"])
SHARED = {
    "load": st.integers(0, 2),
    "allowedNfTypes": st.sampled_from([["SMF"], ["SMF", "PCF"], ["SMF", "NEF"], ["PCF"]]),
    "interPlmnFqdn": st.sampled_from(["a.example.org", "b.example.org"]),
    "vendorSpecific-000009": JSON,
}
SERVICES = st.lists(
    st.builds(
        lambda key, members: service("namf-comm", key, **members),
        st.sampled_from(["s1", "s2", "s/3"]),
        st.fixed_dictionaries({"nfServiceStatus": STATUS}, optional=SHARED),
    ),
    max_size=3,
    unique_by=lambda one: one["serviceInstanceId"],
)


@st.composite
def profiles(draw):
    own = {"nfStatus": STATUS, "customInfo": st.dictionaries(NAMES, JSON, max_size=3)}
    nf = profile(**draw(st.fixed_dictionaries({}, optional=SHARED | own)))
    if services := draw(SERVICES):
        nf |= draw(st.sampled_from([{"nfServices": services}, {"nfServiceList": by_id(*services)}]))
    return nf


def followed(view, news):
    """What a subscriber holds after these notifications."""
    for one in news:
        if one["event"] == "NF_DEREGISTERED" or one.get("conditionEvent") == "NF_REMOVED":
            assert view is not None
            view = None
        elif "profileChanges" in one:
            for item in one["profileChanges"]:
                *parents, last = jsonpatch.JsonPointer(item["path"]).parts
                holder = view
                for name in parents:
                    holder = holder[name]
                assert isinstance(holder, dict), "a path reaches into an array"
                assert (last in holder) == (item["op"] != "ADD")
                step = {
                    "op": item["op"].lower(),
                    "path": item["path"],
                    "value": item.get("newValue"),
                }
                view = jsonpatch.apply_patch(view, [step])
        else:
            assert view is None
            view = one.get("nfProfile") or one["completeNfProfile"]
    return view


def typed(value):
    """Tells `true` from `1`."""
    if isinstance(value, dict):
        return {name: typed(member) for name, member in value.items()}
    return [typed(one) for one in value] if isinstance(value, list) else repr(value)


@pytest.mark.parametrize(
    "subscriber",
    [
        {},
        {"requesterFeatures": "45"},
        {"requesterFeatures": "1", "reqPlmnList": [PARTNER]},
        {"requesterFeatures": "11", "reqNfType": "SCP", "completeProfileSubscription": True},
    ],
    ids=["array", "map", "foreign", "complete"],
)
def test_applying_the_changes_to_the_old_view_gives_the_new_view(nrf, subscriber):
    """TS 29.510 clauses 5.2.2.6.2 and 6.1.6.2.17.

    The new view is what the same subscriber is sent when the last profile registers afresh.
    """
    nrf.subscribe(**subscriber)

    @settings(max_examples=25)
    @given(st.lists(profiles(), min_size=3, max_size=5))
    def check(versions):
        nrf.register(*versions)
        step_by_step = followed(None, nrf.news())
        nrf.lab.delete(uri(versions[0]))
        nrf.register(versions[-1])
        afresh = followed(step_by_step, nrf.news())
        nrf.lab.delete(uri(versions[0]))
        assert followed(afresh, nrf.news()) is None
        assert typed(step_by_step) == typed(afresh)

    check()


def test_every_pointer_at_an_unknown_member_gets_a_note_unless_it_is_a_vendors(nrf):
    """Clause 5.2.2.5.2."""
    pointers = ["/vendorSpecific-000001/a", "/laod", "/load", "/colour"]
    nrf.subscribe({"nfType": "AMF"}, notifCondition={"monitoredAttributes": pointers})
    [note] = nrf.lab.findings()
    assert note["params"] == [f"/notifCondition/monitoredAttributes/{one}" for one in (1, 3)]
