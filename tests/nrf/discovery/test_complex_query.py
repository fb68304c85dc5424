"""The atoms of `complex-query` (TS 29.571 clauses 5.2.4.10 to 5.2.4.15)."""

import pytest

from tests.nrf.discovery.cases import (
    SDM,
    UECM,
    numbers,
    register,
    search,
)
from tests.nrf.kit import (
    EMBB,
    IOT,
    Nrf,
    instance_id,
    profile,
    service,
    smf_info,
)
from tests.support.lab import refused
from tests.support.shared import official


def atom(name, value, **members):
    return {"attr": name, "value": value, **members}


def cnf(*units):
    return {"cnfUnits": [{"cnfUnit": unit} for unit in units]}


def dnf(*units):
    return {"dnfUnits": [{"dnfUnit": unit} for unit in units]}


IMS, IN_IOT, NOT_IMS = atom("dnn", "ims"), atom("snssais", [IOT]), atom("dnn", "ims", negative=True)


@pytest.mark.parametrize(
    ("expression", "others", "expected"),
    [
        (cnf([IMS]), {}, [1, 3]),
        (cnf([NOT_IMS]), {}, [2, 4]),
        (cnf([IMS, IN_IOT]), {}, [1, 2, 3]),
        (dnf([IMS], [IN_IOT]), {}, [1, 2, 3]),
        (cnf([IMS, IN_IOT], [atom("dnn", "internet")]), {}, [2, 3]),
        (dnf([NOT_IMS, IN_IOT], [atom("target-nf-instance-id", instance_id(4))]), {}, [2, 3, 4]),
        (cnf([IMS]), {"dnn": "internet"}, [3]),
        # The DNN has to be served in the slice, wherever the query names the two.
        (cnf([IMS]), {"snssais": [IOT]}, [1]),
        (cnf([IMS], [IN_IOT]), {}, [1]),
        (dnf([IMS, IN_IOT]), {}, [1]),
    ],
)
def test_a_complex_query_joins_filters(nrf, expression, others, expected):
    both = [*smf_info(EMBB, "ims")["sNssaiSmfInfoList"], *smf_info(IOT)["sNssaiSmfInfoList"]]
    infos = smf_info(IOT, "ims"), smf_info(IOT), {"sNssaiSmfInfoList": both}, smf_info(EMBB)
    register(nrf, "SMF", *({"smfInfo": one} for one in infos))
    assert numbers(search(nrf, "SMF", complex_query=expression, **others)) == expected


def test_an_atom_tests_the_services_that_the_search_names(nrf):
    def offering(sdm, uecm):
        features = {SDM: sdm, UECM: uecm}.items()
        return {"nfServices": [service(name, supportedFeatures=one) for name, one in features]}

    register(nrf, "UDM", offering("1", "2"), offering("2", "1"))
    by_feature = cnf([atom("supported-features", "2")])
    assert numbers(search(nrf, "UDM", service_names=[SDM], complex_query=by_feature)) == [2]
    by_name = cnf([atom("service-names", [UECM, "nudm-ee"])])
    query = {"service_names": [SDM], "required_features": ["1"], "complex_query": by_name}
    assert numbers(search(nrf, "UDM", **query)) == [1]


@pytest.mark.parametrize(
    ("nf_type", "atoms", "cause"),
    [
        ("SMF", [atom("no-such-parameter", 1)], "INVALID_QUERY_PARAM"),
        ("SMF", [atom("preferred-locality", "a")], "INVALID_QUERY_PARAM"),
        ("SMF", [atom("snssais", "a")], "OPTIONAL_QUERY_PARAM_INCORRECT"),
        ("SMF", [IMS] * 33, "OPTIONAL_QUERY_PARAM_INCORRECT"),
        ("NWDAF", [atom("ml-analytics-info-list", [{}] * 33)], "OPTIONAL_IE_INCORRECT"),
    ],
)
def test_a_complex_query_that_cannot_be_served_is_refused(nrf, nf_type, atoms, cause):
    refused(nrf.search(nf_type, complex_query=cnf(atoms)), 400, cause, "query: complex-query")


def test_a_complex_query_of_both_forms_is_refused(lab_with, sink):
    both = {"cnfUnits": None, "dnfUnits": [{"dnfUnit": [{"attr": "dnn", "value": "ims"}]}]}
    reply = Nrf(lab_with(specs=official(15)), sink).search("SMF", complex_query=both)
    refused(reply, 400, "OPTIONAL_QUERY_PARAM_INCORRECT", "query: complex-query")


@pytest.mark.parametrize("negative", [False, True])
@pytest.mark.parametrize("others", [{}, {"service_names": ["nudm-sdm"]}])
def test_an_atom_whose_service_needs_more_of_the_requester_is_rejected(guarded, negative, others):
    """The setting nrf.missing_requester_data."""
    picky = service("nudm-ee", allowedNfDomains=["example"])
    guarded.register(profile("UDM", service("nudm-sdm"), picky))
    atom = {"attr": "service-names", "value": ["nudm-ee"], "negative": negative}
    query = {"complex_query": {"cnfUnits": [{"cnfUnit": [atom]}]}, **others}
    refused(guarded.search("UDM", **query), 400, "MANDATORY_QUERY_PARAM_MISSING")
    assert guarded.found("UDM", target_nf_instance_id=instance_id(2), **query) == []
    found = guarded.found("UDM", requester_nf_instance_fqdn="smf.example", **query)
    assert found == ([] if negative else [instance_id(1)])


def test_atoms_that_depend_on_two_undecided_services_are_rejected(guarded):
    """The first and not the second: that holds neither with both services nor with none."""
    first = service("nudm-sdm", allowedNfDomains=["example"])
    guarded.register(profile("UDM", first, service("nudm-ee", allowedNssais=[IOT])))
    atoms = [
        {"attr": "service-names", "value": ["nudm-sdm"]},
        {"attr": "service-names", "value": ["nudm-ee"], "negative": True},
    ]
    for given in (
        {"cnfUnits": [{"cnfUnit": [one]} for one in atoms]},
        {"dnfUnits": [{"dnfUnit": atoms}]},
    ):
        refused(guarded.search("UDM", complex_query=given), 400, "MANDATORY_QUERY_PARAM_MISSING")
        in_full = {"requester_nf_instance_fqdn": "smf.example", "requester_snssais": [EMBB]}
        assert guarded.found("UDM", complex_query=given, **in_full) == [instance_id(1)]
    atoms.append({"attr": "service-names", "value": ["nudm-pp"]})
    assert guarded.found("UDM", complex_query={"dnfUnits": [{"dnfUnit": atoms}]}) == []


def test_an_atom_that_cannot_put_second_choices_last_gets_a_note(nrf):
    """Table 6.2.3.2.3.1-1 NOTE 15."""
    nrf.register(profile("SMF", smfInfo=smf_info()))
    nrf.register(profile("SMF", number=2, smfInfo=smf_info(vsmfSupportInd=True)))
    atom = {"attr": "vsmf-support-ind", "value": True}
    assert len(nrf.found("SMF", complex_query={"cnfUnits": [{"cnfUnit": [atom]}]})) == 2
    [note] = nrf.lab.findings()
    assert note["level"] == "note"
    assert "vsmf-support-ind" in note["detail"]
