import pytest

from tests.nrf.kit import (
    EMBB,
    HOME,
    IOT,
    PARTNER,
    VIDEO,
    amf_info,
    guami,
    instance_id,
    profile,
    service,
    smf_info,
    tai,
    tai_range,
    upf_info,
)

SET = "set1.smfset.5gc.mnc001.mcc001"


def service_set(name, number):
    return f"set{name}.snnsmf-pdusession.nfi{instance_id(number)}.5gc.mnc001.mcc001"


def smf_in(name, number, **members):
    sets = [service_set(name, number)]
    return profile("SMF", service("nsmf-pdusession", nfServiceSetIdList=sets), **members)


def amf(**info):
    return profile("AMF", amfInfo=amf_info(**info))


def upf(**info):
    return profile("UPF", upfInfo=upf_info(**info))


def having(nf_type):
    return lambda **info: profile(nf_type, **{f"{nf_type.lower()}Info": info})


def cond(kind, **members):
    return {"conditionType": f"{kind}_COND", **members}


def span(start, end):
    return [{"start": start, "end": end}]


udm, nwdaf, nef, dccf = map(having, ("UDM", "NWDAF", "NEF", "DCCF"))

# The condition, NFs that meet it, and NFs that do not. They are numbered from 1 in that order.
CASES = {
    "NfInstanceIdCond": ({"nfInstanceId": instance_id(1).upper()}, [profile()], [profile()]),
    "NfInstanceIdListCond": (
        {"nfInstanceIdList": [instance_id(2).upper(), instance_id(1)]},
        [profile(), profile("SMF")],
        [profile()],
    ),
    "NfTypeCond": ({"nfType": "NEF"}, [profile("NEF")], [profile("PCF")]),
    "ServiceNameCond": (
        {"serviceName": "nudm-sdm"},
        [profile("UDM", service("nudm-sdm")), profile("UDM", nfServices=[service("nudm-sdm")])],
        [profile("UDM", service("nudm-ee")), profile("UDM")],
    ),
    "ServiceNameListCond": (
        cond("SERVICE_NAME_LIST", serviceNameList=["nudm-sdm", "namf-mt"]),
        [profile("UDM", service("nudm-sdm")), profile("AMF", service("namf-mt"))],
        [profile("AMF", service("namf-comm"))],
    ),
    "AmfCond set": (
        {"amfSetId": "01F"},
        [amf(), profile(amfInfoList={"a": amf_info(amfSetId="002"), "b": amf_info()})],
        [amf(amfSetId="002"), profile(), profile("SMF", amfInfo=amf_info())],
    ),
    "AmfCond region": ({"amfRegionId": "0A"}, [amf()], [amf(amfRegionId="0b")]),
    "AmfCond both, in one info": (
        {"amfRegionId": "0a", "amfSetId": "01f"},
        [amf()],
        [profile(amfInfo=amf_info(amfSetId="002"), amfInfoList={"a": amf_info(amfRegionId="0b")})],
    ),
    "GuamiListCond": (
        {"guamiList": [guami("0A07C0"), guami("000001")]},
        [amf()],
        [
            amf(guamiList=[{**guami("0a07c0"), "plmnId": PARTNER}]),
            amf(guamiList=[guami("000002")], backupInfoAmfFailure=[guami("000001")]),
        ],
    ),
    "NetworkSliceCond": (
        {"snssaiList": [VIDEO, {"sst": 9}]},
        [
            profile(sNssais=[IOT, {"sst": 1, "sd": "0000FF"}]),
            profile(),
            profile(sNssais=[{"sst": 1, "sd": "000001", "wildcardSd": True}]),
            profile(sNssais=[{"sst": 1, "sd": "000001", "sdRanges": span("000001", "000100")}]),
            profile(sNssais=[IOT], perPlmnSnssaiList=[{"plmnId": HOME, "sNssaiList": [VIDEO]}]),
            profile("SMF", smfInfo=smf_info(VIDEO)),
        ],
        [
            profile(sNssais=[EMBB]),
            profile(sNssais=[{"sst": 1, "sd": "000001", "sdRanges": span("000001", "0000fe")}]),
            profile(sNssais=[VIDEO], perPlmnSnssaiList=[{"plmnId": HOME, "sNssaiList": [IOT]}]),
            profile("AMF", service("namf-comm", sNssais=[IOT]), sNssais=[IOT, VIDEO]),
            profile("SMF", smfInfo=smf_info(IOT)),
        ],
    ),
    "NetworkSliceCond with NSIs": (
        {"snssaiList": [EMBB], "nsiList": ["a", "b"]},
        [profile(nsiList=["b"]), profile()],
        [profile(nsiList=["c"]), profile(nsiList=["a"], sNssais=[IOT])],
    ),
    "NfGroupCond": (
        {"nfType": "UDM", "nfGroupId": "g1"},
        [udm(groupId="g1"), profile("UDM", udmInfoList={"a": {}, "b": {"groupId": "g1"}})],
        [udm(groupId="g2"), udm(), having("UDR")(groupId="g1")],
    ),
    "NfGroupListCond": (
        cond("NF_GROUP_LIST", nfType="HSS", nfGroupIdList=["g1", "g2"]),
        [profile("HSS", hssInfoList={"a": {"groupId": "g2"}})],
        [profile("HSS", hssInfoList={"a": {"groupId": "g3"}}), profile("HSS"), udm(groupId="g1")],
    ),
    "NfSetCond": (
        {"nfSetId": SET.upper()},
        [profile("SMF", nfSetIdList=["other", SET])],
        [profile("SMF", nfSetIdList=["other"]), profile("SMF")],
    ),
    "NfServiceSetCond": (
        {"nfServiceSetId": service_set("A", 1)},
        [smf_in("a", 1)],
        [smf_in("a", 2, nfSetIdList=[SET]), smf_in("b", 1)],
    ),
    "NfServiceSetCond across an NF set": (
        {"nfServiceSetId": service_set("a", 1), "nfSetId": SET},
        [smf_in("a", 1), smf_in("a", 2, nfSetIdList=[SET])],
        [smf_in("a", 3), smf_in("b", 4, nfSetIdList=[SET]), profile("SMF", nfSetIdList=[SET])],
    ),
    "UpfCond area": (
        cond("UPF", smfServingArea=["east", "west"]),
        [upf(smfServingArea=["west"]), upf(), profile("UPF")],
        [upf(smfServingArea=["north"]), profile("SMF")],
    ),
    "UpfCond TAIs": (
        cond("UPF", taiList=[tai("0001AB")]),
        [
            upf(taiList=[tai("0001ab")]),
            upf(taiRangeList=[tai_range(start="000100", end="0001AB")]),
            upf(taiRangeList=[tai_range(start="000001", end="ffffff")]),
            upf(taiRangeList=[tai_range(pattern="0001[a-f]{2}")]),
            upf(),
        ],
        [
            upf(taiList=[tai("0001ab", PARTNER)]),
            upf(taiRangeList=[tai_range(start="000100", end="0001aa")]),
            upf(taiRangeList=[tai_range(pattern="0001")]),
        ],
    ),
    "ScpDomainCond": (
        {"scpDomains": ["d1", "d2"]},
        [profile("SCP", scpDomains=["d2", "d3"]), profile(scpDomains=["d1"])],
        [profile("SCP", scpDomains=["d3"]), profile("SCP")],
    ),
    "ScpDomainCond with types": (
        {"scpDomains": ["d1"], "nfTypeList": ["SCP", "SEPP"]},
        [profile("SCP", scpDomains=["d1"])],
        [profile(scpDomains=["d1"])],
    ),
    "NwdafCond analytics": (
        cond("NWDAF", analyticsIds=["NF_LOAD"]),
        [
            nwdaf(nwdafEvents=["NF_LOAD"], eventIds=["UE_MOBILITY"]),
            nwdaf(nwdafEvents=["UE_MOBILITY"], eventIds=["NF_LOAD"]),
            nwdaf(nwdafEvents=["UE_MOBILITY"]),
            nwdaf(),
        ],
        [nwdaf(nwdafEvents=["UE_MOBILITY"], eventIds=["UE_MOBILITY"]), profile("NEF")],
    ),
    "NwdafCond slices": (
        cond("NWDAF", snssaiList=[IOT]),
        [profile("NWDAF", sNssais=[IOT])],
        [profile("NWDAF", sNssais=[EMBB]), profile(sNssais=[IOT])],
    ),
    "NwdafCond area": (
        cond(
            "NWDAF", taiList=[tai("000001")], taiRangeList=[tai_range(start="000010", end="00001f")]
        ),
        [
            nwdaf(taiList=[tai("000001")]),
            nwdaf(taiRangeList=[tai_range(start="00001f", end="000030")]),
            nwdaf(taiRangeList=[tai_range(pattern="^00001[5-7]$")]),
        ],
        [nwdaf(taiList=[tai("000002")]), nwdaf(taiRangeList=[tai_range(pattern="^00002.$")])],
    ),
    "NwdafCond sources": (
        cond("NWDAF", servingNfTypeList=["AMF"], servingNfSetIdList=[SET]),
        [nwdaf(servingNfTypeList=["SMF", "AMF"], servingNfSetIdList=[SET.upper()]), nwdaf()],
        [nwdaf(servingNfTypeList=["SMF"]), nwdaf(servingNfSetIdList=["other"])],
    ),
    "NwdafCond models": (
        cond(
            "NWDAF",
            mlAnalyticsList=[
                {"mlAnalyticsIds": ["NF_LOAD"], "snssaiList": [IOT]},
                {"trackingAreaList": [tai("0001")], "flCapabilityType": "FL_CLIENT"},
                {"mlModelInterInfo": {"vendorList": ["000009"]}},
            ],
        ),
        [
            nwdaf(mlAnalyticsList=[{"mlAnalyticsIds": ["NF_LOAD"]}]),
            nwdaf(
                mlAnalyticsList=[{"snssaiList": [EMBB], "flCapabilityType": "FL_SERVER_AND_CLIENT"}]
            ),
            nwdaf(
                mlAnalyticsList=[
                    {"snssaiList": [EMBB], "mlModelInterInfo": {"vendorList": ["000009"]}}
                ]
            ),
        ],
        [
            nwdaf(mlAnalyticsList=[{"mlAnalyticsIds": ["UE_MOBILITY"]}]),
            nwdaf(mlAnalyticsList=[{"snssaiList": [EMBB], "flCapabilityType": "FL_SERVER"}]),
            nwdaf(),
        ],
    ),
    "NefCond events": (
        cond("NEF", afEvents=["SVC_EXPERIENCE"], snssaiList=[IOT]),
        [nef(afEeData={"afEvents": ["UE_MOBILITY", "SVC_EXPERIENCE"]})],
        [
            nef(afEeData={"afEvents": ["UE_MOBILITY"]}),
            nef(),
            {**nef(afEeData={"afEvents": ["SVC_EXPERIENCE"]}), "sNssais": [EMBB]},
        ],
    ),
    "NefCond PFDs": (
        cond("NEF", pfdData={"appIds": ["app"], "afIds": ["af"]}),
        [nef(pfdData={"appIds": ["app"]}), nef(pfdData={"afIds": ["af"]}), nef()],
        [nef(pfdData={"appIds": ["af"]})],
    ),
    "NefCond identities": (
        cond(
            "NEF",
            gpsiRanges=span("15550000", "15550099"),
            externalGroupIdentifiersRanges=[{"pattern": r"^fleet@example\.com$"}],
        ),
        [
            nef(gpsiRanges=span("15550099", "15559999")),
            nef(gpsiRanges=[{"pattern": "msisdn-1555004[0-9]"}]),
            nef(externalGroupIdentifiersRanges=[{"pattern": r".+@example\.com"}]),
        ],
        [
            nef(gpsiRanges=span("1555", "1556")),
            nef(externalGroupIdentifiersRanges=[{"pattern": r".+@example\.org"}]),
        ],
    ),
    "NefCond domains": (
        cond("NEF", servedFqdnList=[r".*\.example\.com"]),
        [nef(servedFqdnList=[r".*\.example\.com"]), nef(servedFqdnList=["af.example.com"]), nef()],
        [nef(servedFqdnList=[r".*\.example\.org"])],
    ),
    "a range of TACs against patterns": (
        cond("DCCF", taiRangeList=[tai_range(start="500000", end="5fffff")]),
        [
            dccf(taiRangeList=[tai_range(pattern=pattern)])
            for pattern in ("^54E[0-9a-fA-F]{3}$", "^(40|5[a-c])A...$", "^57.*", r"^\d{5}7$")
        ],
        [dccf(taiRangeList=[tai_range(pattern=one)]) for one in ("^64E[0-9A-F]{3}$", "^54E.$")],
    ),
    "a pattern of TACs against patterns": (
        cond("DCCF", taiRangeList=[tai_range(pattern="^54[0-9A-F]{4}$")]),
        [dccf(taiRangeList=[tai_range(pattern=one)]) for one in ("^54e[0-9a-f]{3}$", "^5.{5}$")],
        [dccf(taiRangeList=[tai_range(pattern="^55E[0-9A-F]{3}$")])],
    ),
    "a range of GPSIs against patterns": (
        cond("NEF", gpsiRanges=span("15550000000", "15559999999")),
        [nef(gpsiRanges=[{"pattern": "^msisdn-1555123[0-9]{4}$"}])],
        [nef(gpsiRanges=[{"pattern": one}]) for one in ("^msisdn-1556123[0-9]{4}$", "^extid-.+")],
    ),
    "a domain in another case": (
        cond("NEF", servedFqdnList=["AF.example.com"]),
        [nef(servedFqdnList=[r"^[a-z]+\.Example\.com$"])],
        [nef(servedFqdnList=[r"^[a-z]+\.example\.org$"])],
    ),
    "the slices of a UPF, whatever its services serve": (
        {"snssaiList": [EMBB]},
        [profile("UPF", service("nupf-ee", sNssais=[IOT]), upfInfo=upf_info())],
        [profile("UPF", service("nupf-ee", sNssais=[IOT]), sNssais=[IOT])],
    ),
    "DccfCond": (
        cond("DCCF", taiList=[tai("000001")], servingNfTypeList=["AMF"], servingNfSetIdList=[SET]),
        [dccf(taiList=[tai("000001")], servingNfTypeList=["AMF"]), dccf()],
        [
            dccf(taiList=[tai("000002")]),
            dccf(servingNfTypeList=["SMF"]),
            dccf(servingNfSetIdList=["other"]),
            nwdaf(),
        ],
    ),
}


@pytest.mark.parametrize(("condition", "inside", "outside"), CASES.values(), ids=CASES)
def test_a_condition_selects_its_nfs(nrf, condition, inside, outside):
    """TS 29.510 clause 6.1.6.2.35, and the clause of each condition."""
    nrf.subscribe(condition)

    for number, nf in enumerate([*inside, *outside], 1):
        nrf.register({**nf, "nfInstanceId": instance_id(number)})

    assert nrf.heard_of() == [instance_id(number) for number in range(1, len(inside) + 1)]


def test_slices_count_only_in_the_plmn_that_is_watched(nrf):
    """TS 29.510 clauses 6.1.6.2.2 and 6.1.6.2.16 NOTE 7."""
    nrf.subscribe({"snssaiList": [IOT]}, plmnId=HOME)

    for number, (at_home, abroad) in enumerate([(IOT, EMBB), (EMBB, IOT)], 1):
        slices = [
            {"plmnId": HOME, "sNssaiList": [at_home]},
            {"plmnId": PARTNER, "sNssaiList": [abroad]},
        ]
        nrf.register(profile(number=number, plmnList=[HOME, PARTNER], perPlmnSnssaiList=slices))

    assert nrf.heard_of() == [instance_id(1)]


def test_an_amf_set_counts_only_in_the_plmn_that_is_watched(nrf):
    """TS 29.510 clause 6.1.6.2.39 NOTE 2."""
    nrf.subscribe({"amfSetId": "001"}, plmnId=HOME)

    for number, (at_home, abroad) in enumerate([("001", "002"), ("002", "001")], 1):
        infos = {
            "home": amf_info(amfSetId=at_home),
            "abroad": amf_info(amfSetId=abroad, guamiList=[{"plmnId": PARTNER, "amfId": "0a0000"}]),
        }
        nrf.register(profile(number=number, plmnList=[HOME, PARTNER], amfInfoList=infos))

    assert nrf.heard_of() == [instance_id(1)]
