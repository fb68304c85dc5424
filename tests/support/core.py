"""The traffic of a small made-up core, for captures."""

NRF, SCP, AMF, SMF = "10.0.0.10", "10.0.0.200", "10.0.0.5", "10.0.0.4"
INSTANCES, SUBSCRIPTIONS = "/nnrf-nfm/v1/nf-instances", "/nnrf-nfm/v1/subscriptions"
SEARCH = "/nnrf-disc/v1/nf-instances?target-nf-type=SMF&requester-nf-type=AMF"
JSON_PATCH = {"content-type": "application/json-patch+json"}
PROBLEM = "application/problem+json"
ALIVE = [{"op": "replace", "path": "/nfStatus", "value": "REGISTERED"}]


def instance_id(host):
    return f"{int(host.rpartition('.')[2]):08x}-0000-4000-8000-000000000000"


def profile(nf_type, host, **more):
    return {
        "nfInstanceId": instance_id(host),
        "nfType": nf_type,
        "nfStatus": "REGISTERED",
        "ipv4Addresses": [host],
        **more,
    }


def uri_of(host):
    return f"{INSTANCES}/{instance_id(host)}"


def register(http, nf_type, host, seconds=3600, **more):
    sent = profile(nf_type, host, **more)
    reply, location = sent | {"heartBeatTimer": seconds}, f"http://{NRF}:7777{uri_of(host)}"
    http.call("PUT", uri_of(host), sent, 201, reply, location=location)


def heartbeat(http, host):
    http.call("PATCH", uri_of(host), ALIVE, headers=JSON_PATCH)


def subscribe(http, uri, name="s1", **more):
    sent = {"nfStatusNotificationUri": uri, **more}
    location = f"http://{NRF}:7777{SUBSCRIPTIONS}/{name}"
    http.call("POST", SUBSCRIPTIONS, sent, 201, sent | {"subscriptionId": name}, location=location)


def notification(host=SMF, **more):
    return {"event": "NF_DEREGISTERED", "nfInstanceUri": f"http://{NRF}:7777{uri_of(host)}", **more}


def relayed(first, second, method, path, body, status, reply=None, headers=None, **reply_headers):
    """One exchange in two legs, through an SCP."""
    target = {"3gpp-sbi-target-apiroot": "http://{}:{}".format(*second.tcp.ends[1])}
    stream = first.request(method, path, body, (headers or {}) | target)
    second.call(method, path, body, status, reply, headers, **reply_headers)
    first.reply(stream, status, reply, {k.replace("_", "-"): v for k, v in reply_headers.items()})


def busy_core(capture, rounds=3):
    """Both HTTP versions, a relay and notifications, with some breaches in requests and replies."""
    amf, smf = capture.http2(AMF, SCP, agent="AMF-1"), capture.http1(SMF, NRF, mss=120)
    scp, nrf = capture.http2(SCP, NRF, mss=150), capture.http2(NRF, AMF, indexes_path=True)
    for n in range(rounds):
        register(smf, "SMF", SMF, 10, sNssais=[{"sst": 1, "sd": "123" * (1 + n % 2)}])
        sent = profile("AMF", AMF, priority=-(n % 2))
        reply = sent | {"heartBeatTimer": 10}
        relayed(amf, scp, "PUT", uri_of(AMF), sent, 201, reply, location=uri_of(AMF))
        subscribe(scp, f"http://{AMF}:7777/nnrf-nfm/v1/notify/{n % 2}", f"s{n}")
        for _ in range(3):
            capture.wait(8)
            heartbeat(smf, SMF)
            relayed(amf, scp, "PATCH", uri_of(AMF), ALIVE, 204, headers=JSON_PATCH)
        found = {"validityPeriod": 1, "nfInstances": [profile("SMF", SMF, load=100 + n % 2)]}
        relayed(amf, scp, "GET", SEARCH, None, 200, found)
        nrf.call("POST", f"/nnrf-nfm/v1/notify/{n % 2}", notification())
        smf.call("GET", uri_of(SCP), None, 404, {"status": 404}, content_type=PROBLEM)
        scp.call("DELETE", f"{SUBSCRIPTIONS}/s{n}")
