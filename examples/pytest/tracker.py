"""The application under test: it follows a vehicle through an SCEF."""

import httpx


def track(scef: str, vehicle: str, callback: str) -> None:
    subscription = {
        "externalId": vehicle,
        "monitoringType": "LOCATION_REPORTING",
        "locationType": "CURRENT_LOCATION",
        "accuracy": "CGI_ECGI",
        "maximumNumberOfReports": 100,
        "notificationDestination": callback,
        "supportedFeatures": "4",
    }
    for _ in range(3):
        reply = httpx.post(
            f"{scef}/3gpp-monitoring-event/v1/tracker/subscriptions",
            json=subscription,
            trust_env=False,
        )
        if reply.status_code != 503:
            break
    reply.raise_for_status()


def cell_in(notification: dict) -> str:
    return notification["monitoringEventReports"][0]["locationInfo"]["cellId"]
