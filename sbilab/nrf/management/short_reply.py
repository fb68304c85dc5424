"""The reply for an NF that wants only the changes to its profile (TS 29.510 Annex B)."""

from sbilab.generated.nf_management import NFProfile, NFService
from sbilab.nrf.json_objects import only, same
from sbilab.nrf.profile.loads import Load
from sbilab.nrf.profile.services import services_of, with_services
from sbilab.nrf.profile.views import minimal_profile

MANDATORY_IN_SERVICE = ("serviceInstanceId", "serviceName", "versions", "scheme", "nfServiceStatus")


def short_reply(stored: NFProfile, sent: NFProfile) -> NFProfile:
    """The mandatory members, and those that the NRF added or changed."""
    reply = minimal_profile(stored)
    if "heartBeatTimer" in stored:
        reply["heartBeatTimer"] = stored["heartBeatTimer"]
    if "customInfo" in stored and not same(stored["customInfo"], sent.get("customInfo")):
        reply["customInfo"] = stored["customInfo"]
    if _was_stamped(stored, sent):
        reply["loadTimeStamp"] = stored["loadTimeStamp"]
    reply["nfProfileChangesInd"] = True
    sent_services = services_of(sent)
    stamped: dict[str, NFService] = {
        key: {**only(service, MANDATORY_IN_SERVICE), "loadTimeStamp": service["loadTimeStamp"]}
        for key, service in services_of(stored).items()
        if _was_stamped(service, sent_services[key])
    }
    return with_services(reply, stamped, as_map="nfServiceList" in sent)


def _was_stamped(stored: Load, sent: Load) -> bool:
    return "loadTimeStamp" in stored and stored["loadTimeStamp"] != sent.get("loadTimeStamp")
