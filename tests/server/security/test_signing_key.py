"""Tokens that are signed with a key from a file."""

import base64
import json

import pytest
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives import serialization as pem
from cryptography.hazmat.primitives.asymmetric import ec, ed25519, padding, rsa
from cryptography.hazmat.primitives.asymmetric.utils import encode_dss_signature
from joserfc import jwk, jwt

from sbilab.common.files import FileError
from sbilab.server.core import LabSetup
from sbilab.server.settings import SettingError, load_settings
from tests.server.security.test_oauth import ask, foreign
from tests.support import requests as r
from tests.support.lab import ok, refused

RSA, P256 = rsa.generate_private_key(65537, 2048), ec.generate_private_key(ec.SECP256R1())
PKCS1, PKCS8 = pem.PrivateFormat.TraditionalOpenSSL, pem.PrivateFormat.PKCS8


def written(key, form=PKCS8, password=None):
    encryption = pem.BestAvailableEncryption(password) if password else pem.NoEncryption()
    return key.private_bytes(pem.Encoding.PEM, form, encryption)


def decoded(part):
    return base64.urlsafe_b64decode(part + "==")


@pytest.mark.parametrize(
    ("algorithm", "key", "form"),
    [("RS512", RSA, PKCS1), ("RS256", RSA, PKCS8), ("ES256", P256, PKCS8)],
)
def test_the_key_signs_is_published_and_is_trusted(start_lab, tmp_path, algorithm, key, form):
    (tmp_path / "nrf.key").write_bytes(written(key, form))
    lab = start_lab(oauth2={"tokens": "required", "algorithm": algorithm, "signing_key": "nrf.key"})
    (tmp_path / "nrf.key").unlink()
    token = ok(ask(lab, targetNfType="NRF", scope="nnrf-nfm"))["access_token"]

    signed, _, signature = token.rpartition(".")
    signature, digest = decoded(signature), getattr(hashes, f"SHA{algorithm[2:]}")()
    if key is RSA:
        key.public_key().verify(signature, signed.encode(), padding.PKCS1v15(), digest)
    else:
        pair = encode_dss_signature(int.from_bytes(signature[:32]), int.from_bytes(signature[32:]))
        key.public_key().verify(pair, signed.encode(), ec.ECDSA(digest))

    [published] = ok(lab.unjudged.get("/oauth2/keys"))["keys"]
    assert published.keys() <= {"kty", "kid", "alg", "n", "e", "crv", "x", "y"}
    assert json.loads(decoded(token.split(".")[0])).items() >= {
        ("alg", algorithm),
        ("kid", published["kid"]),
    }
    claims = jwt.decode(token, jwk.import_key(published), [published["alg"]]).claims
    assert (claims["aud"], claims["scope"]) == ("NRF", "nnrf-nfm")
    ok(lab.get(r.NF_INSTANCES, headers={"Authorization": f"Bearer {token}"}))
    refused(lab.get(r.NF_INSTANCES, headers=foreign()), 401)


PUBLIC = RSA.public_key().public_bytes(pem.Encoding.PEM, pem.PublicFormat.SubjectPublicKeyInfo)
UNUSABLE = {
    "missing": ("RS512", None, "[Nn]o such file"),
    "empty": ("RS512", b"", "holds no private key in PEM"),
    "public": ("RS512", PUBLIC, "holds no private key in PEM"),
    "encrypted": ("ES256", written(P256, password=b"secret"), "is encrypted"),
    "encrypted PKCS 1": ("RS512", written(RSA, PKCS1, b"secret"), "is encrypted"),
    "short": ("RS256", written(rsa.generate_private_key(65537, 1024)), "1024 bits.* needs 2048"),
    "RSA for ES256": ("ES256", written(RSA), "algorithm has to be RS256 or RS512"),
    "EC for RS512": ("RS512", written(P256), "is no RSA key"),
    "P-384": ("ES256", written(ec.generate_private_key(ec.SECP384R1())), "the curve P-256"),
    "Ed25519": ("ES256", written(ed25519.Ed25519PrivateKey.generate()), "the curve P-256"),
}


@pytest.mark.parametrize(("algorithm", "content", "cause"), UNUSABLE.values(), ids=UNUSABLE)
def test_an_unusable_key_stops_the_start(tmp_path, algorithm, content, cause):
    if content is not None:
        (tmp_path / "nrf.key").write_bytes(content)
    config = tmp_path / "lab.toml"
    config.write_text(f'[oauth2]\nalgorithm = "{algorithm}"\nsigning_key = "nrf.key"')
    with pytest.raises(FileError, match=f"^{tmp_path}/nrf.key: .*{cause}"):
        LabSetup.load(load_settings({"store": "memory"}, config))


@pytest.mark.parametrize(
    ("algorithm", "cause"),
    [("RS512", "RS512 needs signing_key"), ("HS256", "should be 'ES256', 'RS256' or 'RS512'")],
)
def test_an_algorithm_that_cannot_sign_stops_the_start(tmp_path, algorithm, cause):
    (tmp_path / "lab.toml").write_text(f'[oauth2]\nalgorithm = "{algorithm}"')
    with pytest.raises(SettingError, match=f"lab.toml: oauth2.*{cause}"):
        load_settings({}, tmp_path / "lab.toml")
