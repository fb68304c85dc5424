"""The key that signs our access tokens, and the keys whose tokens we trust."""

from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import orjson
from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import (
    Encoding,
    PublicFormat,
    load_pem_private_key,
)
from joserfc import jwk, jwt
from joserfc.errors import JoseError
from joserfc.jws import JWSRegistry

from sbilab.common.files import FileError, read_text
from sbilab.runtime.runtime import Runtime

PublicKey = jwk.ECKey | jwk.RSAKey

_FEWEST_RSA_BITS = 2048  # RFC 7518 clause 3.3

# Only signatures are accepted. With a MAC or `none`, anyone who knows a public key could forge
# tokens.
_ALGORITHMS = JWSRegistry(
    algorithms=[f"{family}{bits}" for family in ("ES", "RS", "PS") for bits in (256, 384, 512)],
    strict_check_header=False,
)


class SigningKey(NamedTuple):
    algorithm: str
    private: jwk.ECKey | jwk.RSAKey


def read_signing_key(file: Path, algorithm: str) -> SigningKey:
    def unusable(cause: str) -> FileError:
        return FileError(file, f"oauth2.signing_key {cause}")

    pem = read_text(file).encode()
    try:
        key = load_pem_private_key(pem, password=None)
    except TypeError:
        raise unusable("is encrypted; `openssl pkey` writes a copy that is not") from None
    except (ValueError, UnsupportedAlgorithm):
        raise unusable("holds no private key in PEM") from None
    if isinstance(key, rsa.RSAPrivateKey):
        if algorithm == "ES256":
            raise unusable("is an RSA key, so oauth2.algorithm has to be RS256 or RS512")
        if key.key_size < _FEWEST_RSA_BITS:
            raise unusable(f"has {key.key_size} bits, and {algorithm} needs {_FEWEST_RSA_BITS}")
        return SigningKey(algorithm, jwk.RSAKey.import_key(key))
    if algorithm != "ES256":
        raise unusable(f"is no RSA key, which oauth2.algorithm {algorithm} needs")
    if not (isinstance(key, ec.EllipticCurvePrivateKey) and isinstance(key.curve, ec.SECP256R1)):
        raise unusable("is no EC key on the curve P-256, which oauth2.algorithm ES256 needs")
    return SigningKey(algorithm, jwk.ECKey.import_key(key))


def read_trusted(files: Sequence[Path]) -> list[PublicKey]:
    """Reads files that each hold a public key or a certificate in PEM, or a JSON Web Key Set."""
    keys: list[PublicKey] = []
    for file in files:
        text = read_text(file)
        try:
            keys += _public_keys(text)
        except (JoseError, ValueError, KeyError, TypeError):
            cause = "is no EC or RSA public key: give PEM, a certificate, or a JSON Web Key Set"
            raise FileError(file, cause) from None
    return keys


class Keys:
    def __init__(
        self, runtime: Runtime, signing: SigningKey | None, trusted: Sequence[PublicKey]
    ) -> None:
        if signing is None:
            pem = runtime.permanent_value("token key", lambda: _new_key().decode())
            signing = SigningKey("ES256", jwk.ECKey.import_key(pem))
        self._algorithm, self._own = signing
        self._own.ensure_kid()
        self._trusted = trusted
        # Cached, because a client repeats its token and the check costs more than the request.
        self.verified = lru_cache(maxsize=4096)(self._verify)

    def sign(self, claims: dict[str, Any]) -> str:
        header = {"alg": self._algorithm, "kid": str(self._own.kid)}
        return jwt.encode(header, claims, self._own, registry=_ALGORITHMS)

    def public_set(self) -> dict[str, Any]:
        return {"keys": [self._own.as_dict(private=False, alg=self._algorithm)]}

    def public_der(self) -> bytes:
        return self._own.as_der(private=False)

    def _verify(self, token: str) -> tuple[dict[str, Any], bool] | None:
        """Returns the claims and whether we signed them, or None if no trusted key signed."""
        for key in (self._own, *self._trusted):
            try:
                claims = jwt.decode(token, key, registry=_ALGORITHMS).claims
            except (JoseError, ValueError, TypeError, RecursionError):
                continue
            return (claims, key is self._own) if isinstance(claims, dict) else None
        return None


def _new_key() -> bytes:
    return jwk.ECKey.generate_key("P-256").as_pem(private=True)


def _public_keys(text: str) -> list[PublicKey]:
    kinds: dict[str, type[PublicKey]] = {"EC": jwk.ECKey, "RSA": jwk.RSAKey}
    if text.lstrip().startswith("{"):
        return [kinds[key["kty"]].import_key(key) for key in orjson.loads(text)["keys"]]
    pem = text.encode()
    if "BEGIN CERTIFICATE" in text:
        key = x509.load_pem_x509_certificate(pem).public_key()
        pem = key.public_bytes(Encoding.PEM, PublicFormat.SubjectPublicKeyInfo)
    try:
        return [jwk.ECKey.import_key(pem)]
    except JoseError:
        return [jwk.RSAKey.import_key(pem)]
