"""Profiles to test with, and a client that speaks NF management and discovery."""

import json
import uuid
from urllib.parse import quote

from joserfc import jws

from tests.support.lab import ok

INSTANCES = "/nnrf-nfm/v1/nf-instances"
SUBSCRIPTIONS = "/nnrf-nfm/v1/subscriptions"
SHARED_DATA = "/nnrf-nfm/v1/shared-data"
SEARCH = "/nnrf-disc/v1/nf-instances"

HOME = {"mcc": "001", "mnc": "01"}
PARTNER = {"mcc": "002", "mnc": "02"}
STRANGER = {"mcc": "003", "mnc": "03"}
FACTORY = {**HOME, "nid": "000000000aa"}
HARBOUR = {**HOME, "nid": "000000000bb"}
EMBB, IOT, VIDEO = {"sst": 1}, {"sst": 3, "sd": "00000a"}, {"sst": 1, "sd": "0000ff"}
HEARTBEAT = [{"op": "replace", "path": "/nfStatus", "value": "REGISTERED"}]

# Every setting away from its default, so that the tests of policy share one server.
STRICT_POLICY = {
    "plmns": ["001-01", "001-02"],
    "heartbeat_timer": 20,
    "min_heartbeat_timer": 10,
    "max_heartbeat_timer": 100,
    "heartbeat_grace": 1,
    "remove_suspended_after": 300,
    "subscription_validity": 1000,
    "max_subscription_validity": 2000,
    "subscribe_to_all": [{"nf_type": "SCP", "fqdn": r"\.core\.example$"}],
    "complete_profiles": [{"nf_type": "NWDAF"}],
    "missing_requester_data": "reject",
    "load_granularity": 10,
    "notify_with": "profile",
    "discovery_validity": 7,
    "allowed_nf_types": {"UDR": ["UDM", "SCP"]},
}


def instance_id(number):
    return str(uuid.UUID(int=0xABCDEF << 96 | number, version=4))


def profile(nf_type="AMF", *services, number=1, **members):
    return {
        "nfInstanceId": instance_id(number),
        "nfType": nf_type,
        "nfStatus": "REGISTERED",
        "fqdn": f"nf{number}.example.com",
        **({"nfServiceList": by_id(*services)} if services else {}),
        **members,
    }


def service(name, service_id=None, **members):
    return {
        "serviceInstanceId": service_id or name,
        "serviceName": name,
        "versions": [{"apiVersionInUri": "v1", "apiFullVersion": "1.0.0"}],
        "scheme": "http",
        "nfServiceStatus": "REGISTERED",
        **members,
    }


def shared_profile(number=900, **members):
    """Shared data, with the values that TS 29.510 clause 6.1.6.2.2 gives its mandatory members."""
    nothing = {"nfInstanceId": str(uuid.UUID(int=0)), "nfType": "NULL", "nfStatus": "NULL"}
    data = {**nothing, "fqdn": "www.example.com", **members}
    return {"sharedDataId": instance_id(number), "sharedProfileData": data}


def sharing(data, *services, **members):
    return profile("AMF", *services, sharedProfileDataId=data["sharedDataId"], **members)


def by_id(*services):
    return {one["serviceInstanceId"]: one for one in services}


def tai(tac, plmn=HOME):
    return {"plmnId": plmn, "tac": tac}


def tai_range(**tacs):
    return {"plmnId": HOME, "tacRangeList": [tacs]}


def guami(amf_id):
    return {"plmnId": HOME, "amfId": amf_id}


def amf_info(**members):
    return {"amfRegionId": "0a", "amfSetId": "01f", "guamiList": [guami("0a07c0")], **members}


def smf_info(snssai=EMBB, dnn="internet", **members):
    return {"sNssaiSmfInfoList": [{"sNssai": snssai, "dnnSmfInfoList": [{"dnn": dnn}]}], **members}


def upf_info(item=None, **members):
    items = [{"dnn": "internet", **(item or {})}]
    return {"sNssaiUpfInfoList": [{"sNssai": EMBB, "dnnUpfInfoList": items}], **members}


def add(path, value):
    return {"op": "add", "path": path, "value": value}


def replace(path, value):
    return {"op": "replace", "path": path, "value": value}


def remove(path):
    return {"op": "remove", "path": path}


def uri(nf):
    return f"{INSTANCES}/{nf['nfInstanceId']}"


def wire(name, value):
    """A query parameter from a keyword: a list of strings is a comma list, structures are JSON."""
    if isinstance(value, list) and isinstance(value[0], str):
        text = ",".join(map(quote, value))
    else:
        text = quote(value if isinstance(value, str) else json.dumps(value))
    return f"{name.replace('_', '-')}={text}"


class Nrf:
    def __init__(self, lab, sink):
        self.lab, self.sink = lab, sink

    def put(self, nf, **options):
        return self.lab.put(uri(nf), json=nf, **options)

    def share(self, data, **options):
        return self.lab.put(f"{SHARED_DATA}/{data['sharedDataId']}", json=data, **options)

    def register(self, *nfs):
        for nf in nfs:
            ok(self.put(nf))
        return nfs[0]

    def patch(self, nf, *operations, headers=None):
        return self.lab.json_patch(uri(nf), list(operations), headers)

    def change(self, nf, *operations):
        """Patches the profile, and returns the notifications since the last look."""
        ok(self.patch(nf, *operations))
        return self.news()

    def read(self, nf, features="1"):
        return ok(self.lab.get(uri(nf), params={"requester-features": features}))

    def post(self, cond=None, **members):
        """A member that is None is left out."""
        data = {"nfStatusNotificationUri": self.sink.url, "subscrCond": cond, "reqNfType": "SMF"}
        data = {name: value for name, value in (data | members).items() if value is not None}
        return self.lab.post(SUBSCRIPTIONS, json=data)

    def subscribe(self, cond=None, **members):
        """Returns the subscription's URI."""
        created = self.post(cond, **members)
        ok(created)
        return created.headers["Location"]

    def news(self):
        self.lab.settle()
        return self.sink.take()

    def heard_of(self):
        return [one["nfInstanceUri"].rpartition("/")[2] for one in self.news()]

    def search(self, nf_type, *, headers=None, **query):
        query = {"target_nf_type": nf_type, "requester_nf_type": "SMF", **query}
        text = "&".join(wire(name, value) for name, value in query.items())
        return self.lab.get(f"{SEARCH}?{text}", headers=headers)

    def discover(self, nf_type, **query):
        return ok(self.search(nf_type, **query))["nfInstances"]

    def found(self, nf_type, **query):
        return [nf["nfInstanceId"] for nf in self.discover(nf_type, **query)]


def ask(nrf, scope, nf_type="AMF", target="UDM", headers=None, **members):
    form = {"grant_type": "client_credentials", "nfInstanceId": instance_id(9), "nfType": nf_type}
    form |= {"targetNfType": target, "scope": scope}
    form |= {
        name: one if isinstance(one, str) else json.dumps(one) for name, one in members.items()
    }
    return nrf.lab.unjudged.post("/oauth2/token", data=form, headers=headers).json()


def claims(reply):
    return json.loads(jws.extract_compact(reply["access_token"].encode()).payload)
