"""The parts of an NF profile that say where this lab is (TS 29.510 clause 6.1.6.2.2)."""

from ipaddress import IPv4Address, IPv6Address, ip_address
from urllib.parse import urlsplit

from sbilab.generated.nf_management import IpEndPoint, NFProfile, NFService, PlmnId
from sbilab.openapi.apis import Api
from sbilab.openapi.specs import OWN_RELEASE, Document, Specs


def profile_at(api_root: str, instance_id: str, nf_type: str, plmns: list[PlmnId]) -> NFProfile:
    profile: NFProfile = {
        "nfInstanceId": instance_id,
        "nfType": nf_type,
        "nfStatus": "REGISTERED",
        "plmnList": plmns,
    }
    host = _host(api_root)
    if isinstance(host, str):
        profile["fqdn"] = host
    elif isinstance(host, IPv4Address):
        profile["ipv4Addresses"] = [str(host)]
    else:
        profile["ipv6Addresses"] = [str(host)]
    return profile


def service_at(api_root: str, root: str, document: Document) -> NFService:
    """The service of the API at `root`, such as /nudm-sdm/v2."""
    parts, host = urlsplit(api_root), _host(api_root)
    endpoint: IpEndPoint = {"port": parts.port or (443 if parts.scheme == "https" else 80)}
    if isinstance(host, IPv4Address):
        endpoint["ipv4Address"] = str(host)
    elif isinstance(host, IPv6Address):
        endpoint["ipv6Address"] = str(host)
    _, name, version, *_ = root.split("/")
    full_version = str(document.content["info"].get("version", version))
    service: NFService = {
        "serviceInstanceId": name,
        "serviceName": name,
        "versions": [{"apiVersionInUri": version, "apiFullVersion": full_version}],
        "nfServiceStatus": "REGISTERED",
        "scheme": parts.scheme,
        "ipEndPoints": [endpoint],
    }
    if prefix := parts.path.rstrip("/"):
        service["apiPrefix"] = prefix
    return service


def with_services(profile: NFProfile, services: list[NFService]) -> NFProfile:
    by_id = {one["serviceInstanceId"]: one for one in services}
    return {**profile, "nfServices": services, "nfServiceList": by_id}


def for_release(specs: Specs, profile: NFProfile) -> NFProfile:
    """The profile without the members that an older release lacks."""
    is_older = specs.release < OWN_RELEASE
    return specs.prune(Api.NF_MANAGEMENT, "NFProfile", profile) if is_older else profile


def _host(api_root: str) -> str | IPv4Address | IPv6Address:
    name = urlsplit(api_root).hostname or ""
    try:
        return ip_address("127.0.0.1" if name == "localhost" else name)
    except ValueError:
        return name
