"""ECRControl."""

import pytest

from tests.scef.t8 import ABROAD, ECR, HOME, UE1, UE2, without_none
from tests.support.lab import ok, refused

WIDEBAND = [{"plmnId": HOME, "plmnEcrDataWb": {"ecModeARestricted": True}}, {"plmnId": ABROAD}]


def call(lab, operation, **members):
    body = without_none({"supportedFeatures": "0", "externalId": UE1} | members)
    return lab.post(f"{ECR}/{operation}", json=body)


def test_a_setting_is_read_back_under_either_identifier(lab):
    """TS 29.122 clause 4.4.11."""
    assert ok(call(lab, "query")) == {"supportedFeatures": "0"}
    expected = {"supportedFeatures": "0", "restrictedPlmnIds": [ABROAD]}
    assert ok(call(lab, "configure", restrictedPlmnIds=[ABROAD])) == expected
    assert ok(call(lab, "query", externalId=None, msisdn="15555550101")) == expected
    assert ok(call(lab, "query", externalId=UE2)) == {"supportedFeatures": "0"}


def test_a_list_is_complete_and_displaces_the_other(lab):
    """TS 29.122 clause 5.12.2.1.2."""
    ok(call(lab, "configure", restrictedPlmnIds=[ABROAD, HOME]))
    assert ok(call(lab, "configure", restrictedPlmnIds=[HOME]))["restrictedPlmnIds"] == [HOME]
    ok(call(lab, "configure", allowedPlmnIds=[]))
    assert ok(call(lab, "query")) == {"supportedFeatures": "0", "allowedPlmnIds": []}


def test_a_roaming_ue_has_a_visited_plmn(lab):
    """TS 29.122 clause 5.12.2.1.3."""
    lab.patch_ue(UE1, servingPlmn=ABROAD)
    assert ok(call(lab, "query"))["visitedPlmnId"] == ABROAD


def test_wideband_data_needs_feature_1(lab):
    """TS 29.122 clause 5.12.4."""
    refused(call(lab, "configure", ecrDataWbs=WIDEBAND), 400, "MANDATORY_IE_MISSING")
    ok(call(lab, "configure", ecrDataWbs=WIDEBAND, allowedPlmnIds=[HOME]))
    assert "ecrDataWbs" not in ok(call(lab, "query", supportedFeatures="1"))

    assert ok(call(lab, "configure", ecrDataWbs=WIDEBAND, supportedFeatures="F")) == {
        "supportedFeatures": "1",
        "allowedPlmnIds": [HOME],
        "ecrDataWbs": WIDEBAND,
    }
    assert "ecrDataWbs" not in ok(call(lab, "query"))


@pytest.mark.parametrize(
    ("operation", "members", "status", "param"),
    [
        ("query", {"allowedPlmnIds": []}, 400, "/allowedPlmnIds"),
        ("query", {"externalId": "nobody@example.com"}, 404, "/externalId"),
        ("query", {"msisdn": "15555550101"}, 400, "/msisdn"),
        ("configure", {}, 400, "/restrictedPlmnIds"),
        ("configure", {"allowedPlmnIds": [], "restrictedPlmnIds": []}, 400, None),
        (
            "configure",
            {"allowedPlmnIds": [{"mcc": "1", "mnc": "01"}]},
            400,
            "/allowedPlmnIds/0/mcc",
        ),
    ],
)
def test_a_faulty_request_changes_nothing(lab, operation, members, status, param):
    """TS 29.122 clause 5.12.2.1.2."""
    before = ok(call(lab, "configure", restrictedPlmnIds=[ABROAD]))
    response = call(lab, operation, **members)
    assert response.status_code == status
    assert param is None or param in [each["param"] for each in response.json()["invalidParams"]]
    assert ok(call(lab, "query")) == before


def test_a_token_decides_whose_quota_is_used(lab_with):
    """TS 29.122 clauses 4.4.11 and 6."""
    oauth2 = {"tokens": "required", "clients": {"af-1": "top-secret"}}
    lab = lab_with(oauth2=oauth2, scef={"clients": {"af-1": {"ecr_quota": 1}}})
    grant = {"grant_type": "client_credentials"}
    token = ok(lab.unjudged.post("/oauth2/token", data=grant, auth=("af-1", "top-secret")))

    def query(**members):
        body = {"supportedFeatures": "0", "externalId": UE1} | members
        bearer = {"Authorization": f"Bearer {token['access_token']}"}
        return lab.post(f"{ECR}/query", json=body, headers=bearer)

    refused(query(scsAsId="af-2"), 403, None, "/scsAsId")
    ok(query())
    refused(query(), 403, "QUOTA_EXCEEDED")
