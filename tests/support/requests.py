"""Small valid requests, for tests of what all APIs share."""

import socket

from tests.support.lab import ok

# A callback at a port that is ours and that refuses: it is bound, and never listens.
_DEAF = socket.socket()
_DEAF.bind(("127.0.0.1", 0))
NOWHERE = f"http://127.0.0.1:{_DEAF.getsockname()[1]}/notify"

NF_INSTANCES = "/nnrf-nfm/v1/nf-instances"
NF_SUBSCRIPTIONS = "/nnrf-nfm/v1/subscriptions"
NWDAF_SUBSCRIPTIONS = "/nnwdaf-eventssubscription/v1/subscriptions"
MONITORING = "/3gpp-monitoring-event/v1/as-1/subscriptions"
NETWORK_STATUS = "/3gpp-net-stat-report/v1/as-1/subscriptions"
ECR = "/3gpp-ecr-control/v1"
UE = "ue1@example.com"


def cell(number):
    return f"0010100000000{number}"


def nf_id(number):
    return f"00000000-0000-4000-8000-{number:012d}"


def nf_uri(number):
    return f"{NF_INSTANCES}/{nf_id(number)}"


def profile(number=1, **members):
    return {
        "nfInstanceId": nf_id(number),
        "nfType": "AMF",
        "nfStatus": "REGISTERED",
        "fqdn": f"amf{number}.example.com",
        "heartBeatTimer": 3600,
        **members,
    }


def register(lab, number=1, **members):
    return ok(lab.put(nf_uri(number), json=profile(number, **members)))


def nf_subscription(uri):
    return {"nfStatusNotificationUri": uri, "reqNfType": "SMF", "subscrCond": {"nfType": "AMF"}}


def nf_load_subscription(uri):
    return {
        "notificationURI": uri,
        "supportedFeatures": "40",
        "eventSubscriptions": [{"event": "NF_LOAD", "tgtUe": {"anyUe": True}, "nfTypes": ["AMF"]}],
        "evtReq": {"notifMethod": "PERIODIC", "repPeriod": 10},
    }


def location_subscription(uri):
    return {
        "notificationDestination": uri,
        "externalId": UE,
        "maximumNumberOfReports": 100,
        "supportedFeatures": "4",
        "monitoringType": "LOCATION_REPORTING",
        "locationType": "CURRENT_LOCATION",
        "accuracy": "CGI_ECGI",
    }


def status_subscription(uri):
    return {
        "notificationDestination": uri,
        "supportedFeatures": "4",
        "locationArea": {"cellIds": [cell(1)]},
    }


def create(lab, collection, body, **options):
    """The Location of a new subscription."""
    created = lab.post(collection, json=body, **options)
    assert created.status_code == 201, created.text
    return created.headers["Location"]


def numbers(notifications):
    """Which NF each NRF notification is about."""
    return [int(notification["nfInstanceUri"][-12:]) for notification in notifications]
