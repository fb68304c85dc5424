"""The key that signs our access tokens, and the keys whose tokens we trust."""

from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any

import orjson
from cryptography import x509
from cryptography.hazmat.primitives.serialization import Encoding, PublicFormat
from joserfc import jwk, jwt
from joserfc.errors import JoseError
from joserfc.jws import JWSRegistry

from sbilab.common.files import FileError, read_text
from sbilab.runtime.runtime import Runtime

PublicKey = jwk.ECKey | jwk.RSAKey

# Only signatures are accepted. With a MAC or `none`, anyone who knows a public key could forge
# tokens.
_ALGORITHMS = JWSRegistry(
    algorithms=[f"{family}{bits}" for family in ("ES", "RS", "PS") for bits in (256, 384, 512)],
    strict_check_header=False,
)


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
    def __init__(self, runtime: Runtime, trusted: Sequence[PublicKey]) -> None:
        pem = runtime.lasting("token key", lambda: _new_key().decode())
        self._own = jwk.ECKey.import_key(pem)
        self._own.ensure_kid()
        self._trusted = trusted
        # Cached, because a client repeats its token and the check costs more than the request.
        self.verified = lru_cache(maxsize=4096)(self._verify)

    def sign(self, claims: dict[str, Any]) -> str:
        return jwt.encode({"alg": "ES256", "kid": str(self._own.kid)}, claims, self._own)

    def public_set(self) -> dict[str, Any]:
        return {"keys": [self._own.as_dict(private=False)]}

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
