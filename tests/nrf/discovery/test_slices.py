"""Slices that are named by network (TS 29.510 table 6.2.3.2.3.1-1)."""

from tests.nrf.kit import (
    EMBB,
    HOME,
    IOT,
    PARTNER,
    add,
    ask,
    instance_id,
    profile,
    service,
    smf_info,
    tai,
)
from tests.support.lab import ok


def test_a_dnn_or_an_area_has_to_be_served_in_the_slice_that_is_named_by_plmn(nrf):
    """Table 6.2.3.2.3.1-1, for `dnn`."""
    both = [*smf_info()["sNssaiSmfInfoList"], *smf_info(IOT, "ims")["sNssaiSmfInfoList"]]
    nrf.register(profile("SMF", smfInfo={"sNssaiSmfInfoList": both, "taiList": [tai("000002")]}))
    infos = {
        "a": smf_info(taiList=[tai("000001")]),
        "b": smf_info(IOT, "ims", taiList=[tai("000002")]),
    }
    nrf.register(profile("SMF", number=2, smfInfoList=infos))

    def found(*slices, **query):
        wanted = [{"plmnId": plmn, "sNssaiList": [snssai]} for plmn, snssai in slices]
        return nrf.found("SMF", plmn_specific_snssai_list=wanted, **query)

    assert found((HOME, IOT), dnn="ims") == [instance_id(1), instance_id(2)]
    assert found((HOME, EMBB), dnn="ims") == []
    assert found((HOME, EMBB), (PARTNER, IOT), dnn="ims") == []
    assert found((HOME, EMBB), tai=tai("000002")) == [instance_id(1)]


def test_a_dnn_has_to_be_in_a_slice_that_is_served_in_the_wanted_plmn(nrf):
    """Table 6.2.3.2.3.1-1, for `snssais` and `dnn`."""
    both = [*smf_info()["sNssaiSmfInfoList"], *smf_info(IOT, "ims")["sNssaiSmfInfoList"]]
    by_plmn = [{"plmnId": HOME, "sNssaiList": [EMBB]}, {"plmnId": PARTNER, "sNssaiList": [IOT]}]
    members = {"plmnList": [HOME, PARTNER], "perPlmnSnssaiList": by_plmn}
    members["smfInfo"] = {"sNssaiSmfInfoList": both}
    nrf.register(profile("SMF", **members))
    # The slices of a service prevail, and these hold in every PLMN.
    nrf.register(profile("SMF", service("nsmf-pdusession", sNssais=[IOT]), number=2, **members))

    for plmn, numbers in ((HOME, [2]), (PARTNER, [1, 2])):
        for query in (
            {"plmn_specific_snssai_list": [{"plmnId": plmn, "sNssaiList": [EMBB, IOT]}]},
            {"snssais": [EMBB, IOT], "target_plmn_list": [plmn]},
        ):
            assert nrf.found("SMF", dnn="ims", **query) == list(map(instance_id, numbers))
    assert len(nrf.found("SMF", dnn="ims", snssais=[IOT])) == 2


def test_the_slices_of_a_network_do_not_widen_those_of_the_infos(nrf):
    """Table 6.1.6.2.12-1 NOTE 1."""
    other = {**IOT, "sd": "00000b"}
    by_plmn = [{"plmnId": HOME, "sNssaiList": [{**IOT, "wildcardSd": True}, EMBB]}]
    infos = {"a": smf_info(IOT), "b": smf_info(EMBB)}
    nf = profile("SMF", service("nsmf-pdusession"), perPlmnSnssaiList=by_plmn, smfInfoList=infos)
    for snssai in (IOT, EMBB, other):
        nrf.subscribe({"snssaiList": [snssai]}, plmnId=HOME)
    nrf.register(nf)
    assert len(nrf.news()) == 2
    for snssai in (IOT, EMBB, other):
        reply = ask(
            nrf, "nsmf-pdusession", target="SMF", targetPlmn=HOME, targetSnssaiList=[snssai]
        )
        assert reply.get("error") == ("invalid_scope" if snssai == other else None)


def test_a_slice_that_is_wanted_in_another_plmn_selects_no_service(nrf):
    """Table 6.2.3.2.3.1-1, plmn-specific-snssai-list."""
    services = service("nudm-sdm", sNssais=[EMBB]), service("nudm-uecm", sNssais=[IOT])
    nf = nrf.register(profile("UDM", *services, sNssais=[EMBB, IOT]))
    wanted = [{"plmnId": HOME, "sNssaiList": [EMBB]}, {"plmnId": PARTNER, "sNssaiList": [IOT]}]
    [found] = nrf.discover("UDM", plmn_specific_snssai_list=wanted)
    assert (found["sNssais"], found["nfServices"]) == ([EMBB], [services[0]])

    ok(nrf.patch(nf, add("/plmnList", [HOME, PARTNER])))
    [found] = nrf.discover("UDM", plmn_specific_snssai_list=wanted)
    assert (found["sNssais"], found["nfServices"]) == ([EMBB, IOT], [*services])
