"""Each filter of discovery, held against TS 29.510 table 6.2.3.2.3.1-1.

The expectations come from the text of Release 18. For the parameters that Release 19 adds we have
no text, so theirs come from the names and schemas of the members.
"""

import json

import pytest

from sbilab.nrf.discovery.filters.table import FILTERS
from tests.nrf.discovery.cases import (
    FAR,
    HERE,
    IMSI,
    LOAD,
    MOBILITY,
    SDM,
    THERE,
    UECM,
    Case,
    gateway,
    ip,
    member,
    numbers,
    of_info,
    of_profile,
    of_service,
    register,
    search,
    smf_item,
    span,
    with_info,
)
from tests.nrf.kit import (
    EMBB,
    FACTORY,
    HARBOUR,
    HOME,
    IOT,
    PARTNER,
    STRANGER,
    VIDEO,
    Nrf,
    amf_info,
    guami,
    instance_id,
    profile,
    smf_info,
    tai,
    tai_range,
    upf_info,
)
from tests.support.lab import ok, refused

SET_A, SET_B = (f"set{one}.udmset.5gc.mnc001.mcc001" for one in "ab")
SERVICES_A, SERVICES_B = (f"set{one}.sn{SDM}.nfi{instance_id(1)}.5gc.mnc001.mcc001" for one in "ab")
TMGI = {"tmgi": {"plmnId": HOME, "mbsServiceId": "00000A"}}
SSM = {"ssm": {"sourceIpAddr": {"ipv4Addr": "192.0.2.1"}, "destIpAddr": {"ipv4Addr": "232.0.0.1"}}}


def flag(name, nf_type, attribute):
    return [member(name, nf_type, True, attribute, True, miss) for miss in (False, None)]


def two_way_flag(name, nf_type, attribute):
    """With the value false, the NFs that lack the capability are sought."""
    without = of_info(name, nf_type, False, {}, {attribute: True})
    return [member(name, nf_type, True, attribute, True), without]


def capability(name, nf_type, attribute, one, other):
    both = {one: True, other: True}
    return member(name, nf_type, both, attribute, both, {one: True, other: False})


def nwdaf_flag(name, attribute):
    return member(name, "NWDAF", True, "nwdafCapability", {attribute: True}, {attribute: False})


def upf_item(name, value, attribute, fit, miss, **others):
    fit, miss = (upf_info({attribute: one}) for one in (fit, miss))
    return of_info(name, "UPF", value, fit, miss, **others)


def pattern(text):
    return [{"pattern": text}]


def per_plmn(plmn, *snssais):
    return {"plmnId": plmn, "sNssaiList": list(snssais)}


def notified(notification_type, **members):
    one = {"notificationType": notification_type, "callbackUri": "http://nf.example.com/n"}
    return {"defaultNotificationSubscriptions": [one | members]}


def tmgis(start, end):
    return {"1": {"plmnId": HOME, "mbsServiceIdStart": start, "mbsServiceIdEnd": end}}


def mbs_session(session_id, area_session_id=1, where=HERE):
    area = {"areaSessionId": area_session_id, "mbsServiceArea": {"taiList": [where]}}
    return {"1": {"mbsSessionId": session_id, "mbsAreaSessions": {"1": area}}}


def lai(lac):
    return {"lai": {"plmnId": HOME, "lac": lac}}


def lacs(start, end):
    return [{"laiRange": {"plmnId": HOME, "startLac": start, "endLac": end}}]


IMSIS, OTHER_IMSIS = span("001010000000100", IMSI), span("001010000000151", "001010000000199")
MSISDNS, OTHER_MSISDNS = span("4915100", "4915199"), span("4915200", "4915299")
V4, OTHER_V4 = span("10.0.0.2", "10.0.0.100"), span("10.0.0.10", "10.0.0.100")
V6, OTHER_V6 = span("2001:db8:1::/48", "2001:db8:10::/48"), span("2001:db8:3::/48")
PREFIX = "2001:db8:2::/64"
GROUPS = "0000000a-001-01-"
AF_EVENTS = ["SVC_EXPERIENCE", "UE_COMM"]

# fmt: off
FILTER_CASES = [
    # Any NF. The one that fits has the number 2, and the other the number 1.
    of_profile("target-nf-type", "UDM", {}, {"nfType": "UDR"}),
    of_profile("target-nf-instance-id", instance_id(2), {}, {}),
    of_profile("target-nf-instance-id-list", [instance_id(2), instance_id(3)], {}, {}),
    of_profile("target-nf-fqdn", "nf2.example.com", {}, {}),
    of_profile("target-nf-set-id", SET_A, {"nfSetIdList": [SET_A]}, {"nfSetIdList": [SET_B]}),
    of_profile("exclude-nfinst-list", [instance_id(1)], {}, {}),
    of_profile("exclude-nfset-list", [SET_A], {}, {"nfSetIdList": [SET_B, SET_A]}),
    of_profile("vendor-ids", ["000001", "000002"], {"vendorId": "000002"}, {}),
    of_profile("target-plmn-list", [PARTNER], {"plmnList": [HOME, PARTNER]}, {}),
    of_profile("target-snpn", FACTORY, {"snpnList": [FACTORY]}, {"snpnList": [HARBOUR]}),
    of_profile("target-hni", "a.example", {"hniList": ["a.example"]}, {"hniList": ["b.example"]}),
    of_profile("snssais", [EMBB, IOT], {"sNssais": [IOT]}, {"sNssais": [VIDEO]}),
    of_profile("plmn-specific-snssai-list", [per_plmn(HOME, IOT)],
        *({"plmnList": [HOME, PARTNER],
           "perPlmnSnssaiList": [per_plmn(HOME, at_home), per_plmn(PARTNER, abroad)]}
          for at_home, abroad in [(IOT, EMBB), (EMBB, IOT)])),
    of_profile("nsi-list", ["a"], {"nsiList": ["a", "b"]}, {"nsiList": ["b"]}),
    of_profile("serving-scope", ["a", "b"], {"servingScope": ["b", "a"]}, {"servingScope": ["a"]}),
    Case("scp-domain-list", "SCP", ["a", "b"], {"scpDomains": ["b", "a"]}, {"scpDomains": ["a"]},
        {}),
    of_profile("notification-type", "N1_MESSAGES", notified("N1_MESSAGES"), {}),
    of_service("notification-type", "N1_MESSAGES", notified("N1_MESSAGES"),
        notified("N2_INFORMATION")),
    of_profile("n1-msg-class", "SMS", notified("N1_MESSAGES", n1MessageClass="SMS"),
        notified("N1_MESSAGES", n1MessageClass="LPP"), notification_type="N1_MESSAGES"),
    of_profile("n2-info-class", "PWS", notified("N2_INFORMATION", n2InformationClass="PWS"),
        notified("N2_INFORMATION", n2InformationClass="SM"), notification_type="N2_INFORMATION"),
    # Services.
    of_service("service-names", [SDM, "nudm-ee"], {}, {"serviceName": UECM}),
    of_service("required-features", ["0", "5"], {"supportedFeatures": "17"},
        {"supportedFeatures": "6"}, service_names=[UECM, SDM]),
    of_service("supported-features", "5", {"supportedFeatures": "17"}, {}, service_names=[SDM]),
    of_service("target-nf-service-set-id", SERVICES_A, {"nfServiceSetIdList": [SERVICES_A]},
        {"nfServiceSetIdList": [SERVICES_B]}),
    of_service("exclude-nfserviceset-list", [SERVICES_A], {}, {"nfServiceSetIdList": [SERVICES_A]}),
    of_service("exclude-nfservinst-list",
        [{"serviceInstanceId": SDM, "nfInstanceId": instance_id(1)}], {}, {}),
    of_service("exclude-nfservinst-list",
        [{"serviceInstanceId": SDM, "nfServiceSetId": SERVICES_A}],
        {"nfServiceSetIdList": [SERVICES_B]}, {"nfServiceSetIdList": [SERVICES_A]}),
    # AMF and NSACF.
    of_info("tai", "AMF", HERE, {}, {"taiList": [THERE]}),
    of_info("tai-list", "AMF", [HERE, THERE],
        {"taiList": [HERE], "taiRangeList": [tai_range(start="000002", end="00000f")]},
        {"taiList": [HERE]}),
    member("amf-region-id", "AMF", "0b", "amfRegionId", "0B"),
    member("amf-set-id", "AMF", "02f", "amfSetId", "02F"),
    member("guami", "AMF", guami("0a07c1"), "guamiList", [guami("0a07c1")]),
    *flag("support-onboarding-capability", "AMF", "amfOnboardingCapability"),
    *flag("support-onboarding-capability", "SMF", "smfUPRPCapability"),
    *flag("high-latency-com", "AMF", "highLatencyCom"),
    member("pra-id-list", "AMF", ["1"], "praIdList", ["1", "2"], ["2"]),
    capability("nsacf-capability", "NSACF", "nsacfCapability", "supportUeSAC", "supportPduSAC"),
    member("nsac-sai", "NSACF", "a", "nsacSaiList", ["a", "b"], ["b"]),
    member("nsac-sai", "NSACF", "ENTIRE_PLMN", "nsacSaiList", ["ENTIRE_PLMN"], ["a"]),
    member("nsac-sai", "NSACF", "ENTIRE_PLMN", "snssaiListForEntirePlmn", [IOT], [EMBB],
        snssais=[IOT]),
    # LMF and GMLC. The documents have some of these strings sent as JSON.
    member("lmf-id", "LMF", json.dumps("a"), "lmfId", "a", "b"),
    member("client-type", "GMLC", json.dumps("EMERGENCY_SERVICES"), "servingClientTypes",
        ["EMERGENCY_SERVICES"], ["VALUE_ADDED_SERVICES"]),
    member("an-node-type", "LMF", json.dumps("GNB"), "servingAnNodeTypes", ["GNB"], ["NG_ENB"]),
    of_info("rat-type", "LMF", json.dumps("NR"), {}, {"servingRatTypes": ["EUTRA"]}),
    member("pru-tai", "LMF", HERE, "pruExistenceInfo", {"taiList": [HERE]}, {"taiList": [THERE]}),
    *two_way_flag("pru-support-ind", "LMF", "pruSupportInd"),
    member("aiml-positioning-ind", "LMF", True, "aimlPosInd", True),
    *flag("ranging-sl-pos-support-ind", "LMF", "rangingslposSupportInd"),
    member("gmlc-number", "GMLC", "12345", "gmlcNumbers", ["12345"], ["12346"]),
    # SMF, SMSF and EASDF.
    of_info("snssais", "SMF", [IOT], smf_info(IOT), smf_info(EMBB)),
    of_info("dnn", "SMF", "ims", smf_info(dnn="ims.mnc001.mcc001.gprs"), {}),
    of_info("dnn", "SMF", "ims", smf_info(IOT, "*"), smf_info(EMBB, "ims"), snssais=[IOT]),
    of_info("dnai-list", "SMF", ["a"], smf_item(dnaiList=["*"]), smf_item(dnaiList=["b"])),
    of_info("access-type", "SMF", "3GPP_ACCESS", {}, {"accessType": ["NON_3GPP_ACCESS"]}),
    member("pgw-ind", "SMF", True, "pgwFqdn", "a.example"),
    of_info("pgw-ind", "SMF", False, {}, {"pgwFqdn": "a.example"}),
    of_info("pgw", "SMF", "b.example", {"pgwFqdn": "a.example", "pgwFqdnList": ["b.example"]},
        {"pgwFqdn": "a.example"}),
    member("pgw-ip", "SMF", ip(1), "pgwIpAddrList", [ip(2), ip(1)], [ip(2)]),
    member("vsmf-support-ind", "SMF", True, "vsmfSupportInd", True, False),
    member("ismf-support-ind", "SMF", True, "ismfSupportInd", True, False),
    member("lom-tai-list", "SMF", [HERE], "lomTaiList", [HERE], [THERE]),
    of_info("remote-plmn-id-roaming", "SMF", PARTNER, smf_item(uePlmnRangeList=span("00202")),
        smf_item(uePlmnRangeList=span("00303"))),
    member("remote-plmn-id-roaming", "SMSF", PARTNER, "roamingUeInd", True, False),
    member("upf-n6-ip", "EASDF", ip(1), "upfN6IpAddressList", [ip(1)], [ip(2)]),
    member("dns-sec-protoc", "EASDF", ["TLS", "DTLS"], "dnsSecurityProtocols", ["TLS"], ["HTTPS"]),
    # UPF.
    of_info("smf-serving-area", "UPF", "a", {}, {"smfServingArea": ["b"]}),
    member("pdu-session-types", "UPF", ["IPV6"], "pduSessionTypes", ["IPV4", "IPV6"], ["IPV4"]),
    upf_item("pdu-session-types", ["IPV6"], "pduSessionTypes", ["IPV6"], ["IPV4"], dnn="internet"),
    upf_item("dnai-list", ["a"], "dnaiList", ["a"], ["b"]),
    upf_item("ipv4-index", 1, "ipv4IndexList", [1], [2], dnn="internet"),
    upf_item("ipv6-index", json.dumps("a"), "ipv6IndexList", ["a"], ["b"], dnn="internet"),
    upf_item("ue-ipv4-address", "10.0.0.9", "natedIpv4AddressRanges", V4, OTHER_V4),
    upf_item("ue-ipv6-prefix", PREFIX, "natedIpv6PrefixRanges", V6, OTHER_V6),
    member("redundant-transport", "UPF", True, "sNssaiUpfInfoList",
        *([{"sNssai": one, "dnnUpfInfoList": [{"dnn": "ims"}], "redundantTransport": one == where}
           for one in (EMBB, IOT)] for where in (IOT, EMBB)), snssais=[IOT]),
    *two_way_flag("upf-iwk-eps-ind", "UPF", "iwkEpsInd"),
    *two_way_flag("upf-ue-ip-addr-ind", "UPF", "ueIpAddrInd"),
    *two_way_flag("redundant-gtpu", "UPF", "redundantGtpu"),
    *two_way_flag("ipups", "UPF", "ipups"),
    *two_way_flag("data-forwarding", "UPF", "dataForwarding"),
    *two_way_flag("sxa-ind", "UPF", "sxaInd"),
    capability("atsss-capability", "UPF", "atsssCapability", "atsssLL", "mptcp"),
    member("required-pfcp-features", "UPF", "0104", "supportedPfcpFeatures", "03FF00", "000104"),
    member("upf-event-list", "UPF", ["QOS_MONITORING", "TSC_MNGT_INFO"], "upfEvents",
        ["TSC_MNGT_INFO", "QOS_MONITORING"], ["QOS_MONITORING"]),
    member("operator-config-capabilities", "UPF", ["a"], "opConfigCaps", ["a"], ["b"]),
    member("upf-packet-inspection-func", "UPF", ["a"], "packetInspectionFunctionalities", ["a"]),
    member("w-agf-info", "UPF", gateway(1), "wAgfInfo", gateway(1), gateway(2)),
    member("tngf-info", "UPF", gateway(1), "tngfInfo", gateway(1), gateway(2)),
    member("twif-info", "UPF", gateway(1), "twifInfo", gateway(1), gateway(2)),
    member("upf-select-epdg-info", "UPF", gateway(1), "preferredEpdgInfoList", [gateway(1)],
        [gateway(2)]),
    member("2g3g-location-area", "UPF", lai("000A"), "2g3gLocationAreaList", [lai("000a")],
        [lai("000b")]),
    member("2g3g-location-area", "UPF", lai("000A"), "2g3gLocationAreaRangeList",
        lacs("0001", "000a"), lacs("000b", "00ff")),
    # Subscribers and their data.
    member("group-id-list", "UDM", ["a", "b"], "groupId", "b", "c"),
    member("supi", "UDM", f"imsi-{IMSI}", "supiRanges", IMSIS, OTHER_IMSIS),
    member("supi", "CHF", f"imsi-{IMSI}", "supiRangeList", IMSIS, OTHER_IMSIS),
    member("gpsi", "UDR", "msisdn-4915150", "gpsiRanges", MSISDNS, OTHER_MSISDNS),
    member("external-group-identity", "UDM", "extgroupid-a@x.example",
        "externalGroupIdentifiersRanges", pattern("^extgroupid-a@.*$"),
        pattern("^extgroupid-b@.*$")),
    of_info("external-group-identity", "HSS", "extgroupid-a@x.example",
        {"externalGroupIdentifiersRanges": pattern("^.*$")}, {"groupId": "a"}),
    member("internal-group-identity", "UDM", f"{GROUPS}0a", "internalGroupIdentifiersRanges",
        span(f"{GROUPS}01", f"{GROUPS}0f")),
    of_info("internal-group-identity", "TSCTSF", f"{GROUPS}0a", {"supiRanges": IMSIS},
        {"internalGroupIdentifiersRanges": span(f"{GROUPS}0b", f"{GROUPS}0f")}),
    member("routing-indicator", "AUSF", "12", "routingIndicators", ["12"], ["0012"]),
    of_info("home-pub-key-id", "UDM", 7,
        *({"routingIndicators": ["1", "2"], "suciInfos": [
            {"routingInds": ["1"], "hNwPubKeyIds": [one]},
            {"routingInds": ["2"], "hNwPubKeyIds": [other]},
        ]} for one, other in [(7, 8), (8, 7)]), routing_indicator="1"),
    of_info("data-set", "UDR", "POLICY", {}, {"supportedDataSets": ["EXPOSURE"]}),
    member("shared-data-id", "UDR", "00101-a", "sharedDataIdRanges", pattern("^00101-.+$"),
        pattern("^00202-.+$")),
    member("any-ue-ind", "UDR", True, "anyUeInd", True),
    member("realm-id", "UDSF", "a", "storageIdRanges", {"a": span("1")}, {"b": span("1")}),
    member("storage-id", "UDSF", "5", "storageIdRanges", {"a": span("1", "10")},
        {"a": span("6"), "b": span("5")}, realm_id="a"),
    member("chf-supported-plmn", "CHF", PARTNER, "plmnRangeList", span("00101", "00202"),
        span("00101", "00201")),
    member("ue-ipv4-address", "BSF", "10.0.0.9", "ipv4AddressRanges", V4, OTHER_V4),
    member("ue-ipv6-prefix", "BSF", PREFIX, "ipv6PrefixRanges", V6, OTHER_V6),
    of_info("ip-domain", "BSF", "a", {}, {"ipDomainList": ["b"]}),
    member("mac-addr", "BSF", json.dumps("0A-00-00-00-00-01"), "macAddrPatterns", ["^0a-.*$"],
        ["^0b-.*$"]),
    # IMS.
    of_info("ue-ipv4-address", "PCSCF", "10.0.0.9", {"servedIpv4AddressRanges": V4},
        {"dnnList": ["ims"]}),
    member("support-serving-plmn", "PCSCF", PARTNER, "servingPlmns", [PARTNER], [STRANGER]),
    member("imsi", "HSS", IMSI, "imsiRanges", IMSIS, OTHER_IMSIS),
    Case("imsi", "DCSF", IMSI, {"plmnList": [HOME]}, {"plmnList": [PARTNER]}, {}),
    member("msisdn", "HSS", "4915150", "msisdnRanges", MSISDNS, OTHER_MSISDNS),
    member("ims-private-identity", "HSS", "a@x.example", "imsPrivateIdentityRanges",
        pattern("^a@.*$"), pattern("^b@.*$")),
    # Clause 6.1.6.2.57 NOTE 2: the identity is derived from the IMSI.
    member("ims-private-identity", "HSS", f"{IMSI}@ims.mnc001.mcc001.3gppnetwork.org",
        "imsiRanges", IMSIS, OTHER_IMSIS),
    member("ims-public-identity", "DCSF", "sip:a@x.example", "imsPublicIdentityRanges",
        pattern("^sip:a@.*$"), pattern("^sip:b@.*$")),
    member("ims-domain-name", "DCSF", "a.example", "imsDomainNameList", ["a.example"],
        ["b.example"]),
    member("media-capability-list", "MF", ["DC", "AR"], "mediaCapabilityList", ["AR", "DC"],
        ["DC"]),
    # PCF.
    *two_way_flag("v2x-support-ind", "PCF", "v2xSupportInd"),
    *two_way_flag("prose-support-ind", "PCF", "proseSupportInd"),
    *flag("a2x-support-ind", "PCF", "a2xSupportInd"),
    *flag("ursp-delivery-eps-support-ind", "PCF", "urspEpsSupport"),
    *flag("ranging-sl-pos-support-ind", "PCF", "rangingSlPosSupportInd"),
    capability("v2x-capability", "PCF", "v2xCapability", "lteV2x", "nrV2x"),
    capability("a2x-capability", "PCF", "a2xCapability", "lteA2x", "nrA2x"),
    capability("prose-capability", "PCF", "proseCapability", "proseL2EndUe", "proseL3EndUe"),
    # Analytics.
    member("nwdaf-event-list", "NWDAF", [LOAD, MOBILITY], "nwdafEvents", [MOBILITY, LOAD], [LOAD]),
    of_info("event-id-list", "NWDAF", [LOAD, MOBILITY], {}, {"eventIds": [LOAD]}),
    of_info("serving-nf-type", "NWDAF", "AMF", {}, {"servingNfTypeList": ["SMF"]}),
    member("serving-nf-set-id", "DCCF", SET_A, "servingNfSetIdList", [SET_A], [SET_B]),
    member("ml-analytics-info-list", "NWDAF",
        [{"mlAnalyticsIds": [LOAD], "snssaiList": [IOT, VIDEO]}], "mlAnalyticsList",
        [{"mlAnalyticsIds": [LOAD, MOBILITY], "snssaiList": [IOT]}],
        [{"mlAnalyticsIds": [LOAD], "snssaiList": [EMBB]}, {"mlAnalyticsIds": [MOBILITY]}]),
    member("ml-analytics-info-list", "NWDAF", [{"mlModelInterInfo": {"vendorList": ["000001"]}}],
        "mlAnalyticsList", [{"mlModelInterInfo": {"vendorList": ["000001"]}}],
        [{"mlAnalyticsIds": [LOAD]}]),
    nwdaf_flag("analytics-aggregation-ind", "analyticsAggregation"),
    nwdaf_flag("analytics-metadata-prov-ind", "analyticsMetadataProvisioning"),
    nwdaf_flag("analytics-accuracy-checking-ind", "analyticsAccuracyChecking"),
    nwdaf_flag("ml-accuracy-checking-ind", "mlModelAccuracyChecking"),
    nwdaf_flag("roaming-exchange-ind", "roamingExchange"),
    member("ml-model-storage-ind", "ADRF", True, "mlModelStorageInd", True, False),
    member("data-storage-ind", "ADRF", True, "dataStorageInd", True, False),
    *flag("data-subscription-relocation-support-ind", "DCCF", "dataSubsRelocInd"),
    # NEF and AF.
    member("nef-id", "NEF", "a", "nefId", "a", "b"),
    member("pfd-data", "NEF", {"appIds": ["a"], "afIds": ["x"]}, "pfdData",
        {"appIds": ["b"], "afIds": ["x"]}, {"appIds": ["b"], "afIds": ["y"]}),
    member("af-ee-data", "NEF", {"afEvents": ["UE_COMM"], "afIds": ["a"]}, "afEeData",
        {"afEvents": AF_EVENTS}, {"afEvents": ["SVC_EXPERIENCE"]}),
    # Clause 6.1.6.2.50: an id belongs to the event at the same position.
    *(member("af-ee-data", "NEF", {"afEvents": ["UE_COMM"], ids: ["a"]}, "afEeData",
        {"afEvents": AF_EVENTS, ids: ["b", "a"]}, {"afEvents": AF_EVENTS, ids: ["a", "b"]})
      for ids in ("afIds", "appIds")),
    *flag("uas-nf-functionality-ind", "NEF", "uasNfFunctionalityInd"),
    *flag("multi-mem-af-sess-qos-ind", "NEF", "multiMemAfSessQosInd"),
    *flag("member-ue-sel-assist-ind", "NEF", "memberUESelAssistInd"),
    member("af-data", "AF", {"afEvents": ["UE_COMM"]}, "afEvents", AF_EVENTS, ["SVC_EXPERIENCE"]),
    # SCP and SEPP.
    member("address-domain", "SCP", "nf.a.example", "addressDomains", [r"^.*\.a\.example$"],
        [r"^.*\.b\.example$"]),
    of_info("ipv4-addr", "SCP", "10.0.0.9", {"ipv4AddrRanges": V4},
        {"ipv4Addresses": ["10.0.0.8"]}),
    of_info("ipv4-addr", "SCP", "10.0.0.9", {}, {"ipReachability": "IPV6"}),
    of_info("ipv6-prefix", "SCP", PREFIX, {"ipv6Prefixes": ["2001:db8::/32"]},
        {"ipv6PrefixRanges": OTHER_V6}),
    of_info("served-nf-set-id", "SCP", SET_A, {}, {"servedNfSetIdList": [SET_B]}),
    member("remote-plmn-id", "SCP", PARTNER, "remotePlmnList", [PARTNER]),
    of_info("remote-plmn-id", "SEPP", PARTNER, {}, {"remotePlmnList": [STRANGER]}),
    member("remote-snpn-id", "SEPP", FACTORY, "remoteSnpnList", [FACTORY]),
    member("n32-purposes", "SEPP", ["ROAMING", "SMS_INTERCONNECT"], "n32Purposes", ["ROAMING"],
        ["ROAMING_TEST"]),
    # Multicast.
    member("mbs-session-id-list", "MB_SMF", [SSM, TMGI], "tmgiRangeList",
        tmgis("000001", "00000a"), tmgis("00000b", "0000ff")),
    member("mbs-session-id-list", "MB_SMF", [SSM], "mbsSessionList", mbs_session(SSM),
        mbs_session(SSM, where=THERE), tai=HERE),
    member("area-session-id", "MB_SMF", 2, "mbsSessionList", mbs_session(TMGI, 2),
        mbs_session(TMGI, 1), mbs_session_id_list=[TMGI]),
    of_info("mbsmf-serving-area", "MB_UPF", "a", {}, {"mbSmfServingArea": ["b"]}),
]
# fmt: on


@pytest.fixture
def nrf(lab):
    """Without a receiver of notifications, which would take longer to start than a case takes."""
    return Nrf(lab, None)


def test_the_table_covers_every_filter():
    assert {case.name for case in FILTER_CASES} == set(FILTERS)


@pytest.mark.parametrize("case", FILTER_CASES, ids=str)
def test_a_filter_finds_only_the_nf_that_fits(nrf, case):
    register(nrf, case.nf_type, case.miss, case.fit)
    result = search(nrf, case.nf_type, **case.query)
    assert numbers(result) == [2]
    assert not result.get("preferredSearch")


@pytest.mark.parametrize(
    ("name", "nf_type", "info"),
    [
        ("vsmf-support-ind", "SMF", {"vsmfSupportInd": True}),
        ("ismf-support-ind", "SMF", {"ismfSupportInd": True}),
        ("support-onboarding-capability", "AMF", {"amfOnboardingCapability": True}),
        ("uas-nf-functionality-ind", "NEF", {"uasNfFunctionalityInd": True}),
        ("analytics-aggregation-ind", "NWDAF", {"nwdafCapability": {"analyticsAggregation": True}}),
    ],
)
def test_false_is_the_same_as_absent_for_some_flags(nrf, name, nf_type, info):
    register(nrf, nf_type, with_info(nf_type, {}), with_info(nf_type, info))
    assert numbers(search(nrf, nf_type, **{name: False})) == [1, 2]


def test_additional_slices_are_shown_but_find_no_nf(nrf):
    register(nrf, "UDM", {"sNssais": [EMBB, IOT, VIDEO]}, {"sNssais": [IOT]})
    [plain] = search(nrf, "UDM", snssais=[EMBB])["nfInstances"]
    assert plain["sNssais"] == [EMBB]
    for additional in (IOT, {"sst": 3, "sd": "000001", "wildcardSd": True}):
        [nf] = search(nrf, "UDM", snssais=[EMBB], additional_snssais=[additional])["nfInstances"]
        assert nf["sNssais"] == [EMBB, IOT]


def test_of_two_ranges_of_slices_the_common_part_is_shown(nrf):
    def sds(start, end):
        return {"sst": 3, "sd": start, "sdRanges": [{"start": start, "end": end}]}

    register(nrf, "UDM", {"sNssais": [EMBB, sds("000010", "000030")]})
    result = search(nrf, "UDM", snssais=[EMBB], additional_snssais=[sds("000020", "000040")])
    assert result["nfInstances"][0]["sNssais"] == [EMBB, sds("000020", "000030")]


def test_a_member_of_a_model_that_is_not_compared_gets_a_note(nrf):
    search(nrf, "NWDAF", ml_analytics_info_list=[{"flTimeInterval": 5}])
    [finding] = nrf.lab.findings()
    assert (finding["level"], "flTimeInterval" in finding["detail"]) == ("note", True)


def test_nfs_that_serve_a_part_of_the_tais_are_returned_on_request(nrf):
    """NOTE 28."""
    areas = [HERE], [THERE], [tai("000009")], [HERE, THERE]
    register(nrf, "AMF", *({"amfInfo": amf_info(taiList=one)} for one in areas))
    assert numbers(search(nrf, "AMF", tai_list=[HERE, THERE, FAR])) == []
    partly = search(nrf, "AMF", tai_list=[HERE, THERE, FAR], nf_tai_list_ind=True)
    assert numbers(partly) == [1, 2, 4]
    assert partly["searchResultInfo"] == {"unsatisfiedTaiList": [FAR]}
    wholly = search(nrf, "AMF", tai_list=[HERE, THERE], nf_tai_list_ind=True)
    assert numbers(wholly) == [4]
    assert "searchResultInfo" not in wholly


def test_the_infos_of_an_nf_serve_a_list_together(nrf):
    """The rows of tai-list and nwdaf-event-list ask about the NF, and not about one info."""
    here = {"taiList": [HERE], "nwdafEvents": [LOAD, MOBILITY]}
    there = {"taiList": [THERE], "nwdafEvents": [LOAD, "QOS_SUSTAINABILITY"]}
    register(nrf, "NWDAF", {"nwdafInfoList": {"a": here, "b": there}}, {"nwdafInfo": here})
    both, events = [HERE, THERE], [MOBILITY, "QOS_SUSTAINABILITY"]

    for query, expected in [
        ({"tai_list": both}, [1]),
        ({"tai_list": both, "nf_tai_list_ind": True}, [1]),
        ({"tai_list": [*both, FAR]}, []),
        ({"nwdaf_event_list": events}, [1]),
        ({"nwdaf_event_list": events, "tai": HERE}, []),
        ({"nwdaf_event_list": events, "tai_list": both}, []),
        ({"nwdaf_event_list": [LOAD], "tai_list": both}, [1]),
        ({"nwdaf_event_list": [MOBILITY], "tai_list": both}, []),
    ]:
        assert numbers(search(nrf, "NWDAF", **query)) == expected, query


def test_a_part_of_the_tais_may_be_asked_of_a_type_that_has_no_area(nrf):
    register(nrf, "UDM", {})
    assert numbers(search(nrf, "UDM", tai_list=[HERE], nf_tai_list_ind=True)) == [1]
    assert [one["level"] for one in nrf.lab.findings()] == ["note"]


def test_a_complete_search_result_that_does_not_fit_is_stored(nrf):
    """NOTE 29."""
    register(nrf, "UDM", *[{"nfInstanceName": "x" * 400}] * 3)
    result = search(nrf, "UDM", complete_search_result=True, max_payload_size=1)
    assert (numbers(result), result["numNfInstComplete"]) == ([1], 3)
    stored = ok(nrf.lab.get(f"/nnrf-disc/v1/searches/{result['searchId']}/complete"))
    assert numbers(stored) == [1, 2, 3]


def test_only_an_scp_is_shown_complete_profiles(nrf):
    register(nrf, "UDM", {"allowedNfTypes": ["AMF", "SCP"]})
    [plain] = search(nrf, "UDM", requester_nf_type="SCP")["nfInstances"]
    assert "allowedNfTypes" not in plain
    result = search(nrf, "UDM", requester_nf_type="SCP", complete_profile=True)
    assert result["nfInstances"] == []
    assert [nf["allowedNfTypes"] for nf in result["completeNfInstances"]] == [["AMF", "SCP"]]
    refused(nrf.search("UDM", requester_nf_type="AMF", complete_profile=True), 403)


@pytest.mark.parametrize("nf_type", ["LMF", "GMLC"])
def test_a_dedicated_nf_is_found_only_for_its_clients_or_by_name(nrf, nf_type):
    """Tables 6.1.6.2.46-1 and 6.1.6.2.47-1."""
    register(nrf, nf_type, with_info(nf_type, {"servingClientTypes": ["EMERGENCY_SERVICES"]}), {})
    atom = {"attr": "client-type", "value": "EMERGENCY_SERVICES"}
    by_atom = {"cnfUnits": [{"cnfUnit": [atom]}]}

    assert numbers(search(nrf, nf_type)) == [2]
    assert [one["params"] for one in nrf.lab.findings()] == [["query: client-type"]]
    assert numbers(search(nrf, nf_type, complex_query=by_atom)) == [1, 2]
    assert numbers(search(nrf, nf_type, target_nf_fqdn="nf1.example.com")) == [1]


@pytest.mark.parametrize(
    ("query", "other"),
    [({"snssais": [EMBB]}, {"snssais": [IOT]}), ({"dnn": "ims"}, {"dnn": "web"})],
)
def test_the_info_of_a_trusted_af_is_read(nrf, query, other):
    """Clause 6.1.6.2.96."""
    items = [{"sNssai": EMBB, "dnnInfoList": [{"dnn": "ims"}]}]
    nrf.register(profile("AF", trustAfInfo={"sNssaiInfoList": items, "taiList": [tai("0001")]}))
    assert (len(nrf.found("AF", **query)), nrf.found("AF", **other)) == (1, [])


def test_an_nf_without_ranges_serves_only_its_own_plmn(nrf):
    """Table 6.1.6.2.7-1 NOTE 1."""
    nrf.register(profile("UDM", plmnList=[HOME]), profile("UDM", number=2, plmnList=[PARTNER]))
    assert nrf.found("UDM", supi="imsi-001010000000001") == [instance_id(1)]


def test_an_easdf_without_infos_serves_every_upf(nrf):
    """Table 6.1.6.2.2-1 NOTE 20."""
    other = {"a": {"upfN6IpAddressList": [{"ipv4Addr": "192.0.2.2"}]}}
    nrf.register(profile("EASDF"), profile("EASDF", number=2, easdfInfoList=other))
    assert nrf.found("EASDF", upf_n6_ip={"ipv4Addr": "192.0.2.1"}) == [instance_id(1)]


def test_an_nsacf_serves_the_entire_plmn_only_in_the_slices_listed_for_that(nrf):
    """Clause 6.1.6.2.81."""
    info = {"nsacfCapability": {}, "snssaiListForEntirePlmn": [EMBB]}
    nrf.register(profile("NSACF", sNssais=[EMBB, IOT], nsacfInfoList={"a": info}))
    for snssai, found in ((EMBB, [instance_id(1)]), (IOT, [])):
        by_plmn = [{"plmnId": HOME, "sNssaiList": [snssai]}]
        for query in ({"snssais": [snssai]}, {"plmn_specific_snssai_list": by_plmn}):
            assert nrf.found("NSACF", nsac_sai="ENTIRE_PLMN", **query) == found


def test_the_tai_of_an_mbs_session_need_not_be_one_of_its_mb_smf(nrf):
    """Table 6.2.3.2.3.1-1, mbs-session-id-list."""
    local, anywhere, free = ({"tmgi": {"mbsServiceId": f"00000{n}", "plmnId": HOME}} for n in "123")
    area = {"areaSessionId": 1, "mbsServiceArea": {"taiList": [tai("000002")]}}
    tmgis = {"mbsServiceIdStart": "000003", "mbsServiceIdEnd": "000009", "plmnId": HOME}
    sessions = {
        "a": {"mbsSessionId": local, "mbsAreaSessions": {"1": area}},
        "b": {"mbsSessionId": anywhere},
    }
    info = {"taiList": [tai("000001")], "mbsSessionList": sessions, "tmgiRangeList": {"a": tmgis}}
    nrf.register(profile("MB_SMF", mbSmfInfoList={"a": info}))

    def served(**query):
        return [n for n in "12" if nrf.found("MB_SMF", tai=tai(f"00000{n}"), **query)]

    assert served(mbs_session_id_list=[local]) == ["2"]
    assert served(mbs_session_id_list=[anywhere]) == ["1", "2"]
    assert served(mbs_session_id_list=[free]) == served() == ["1"]


def test_pfcp_features_that_are_not_hexadecimal_get_a_note(nrf):
    """Clause 6.1.6.2.13."""
    nrf.register(profile("UPF", upfInfo=upf_info(supportedPfcpFeatures="0f")))
    assert nrf.found("UPF", required_pfcp_features="0F") == [instance_id(1)]
    assert nrf.lab.findings() == []
    assert nrf.found("UPF", required_pfcp_features="0x0f") == []
    [finding] = nrf.lab.findings()
    assert (finding["level"], finding["params"]) == ("note", ["query: required-pfcp-features"])
