"""X.509 certificates of NFs: their instance id, NF types (RFC 9310) and names."""

import datetime
import ipaddress
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.x509.oid import ExtendedKeyUsageOID, NameOID

from sbilab.common.peer import Certificate

_NF_TYPES_OID = x509.ObjectIdentifier("1.3.6.1.5.5.7.1.34")
_INSTANCE_ID_PREFIX = "urn:uuid:"
_SEQUENCE, _IA5_STRING = 0x30, 0x16
_KEY_USAGES = (
    *("digital_signature", "content_commitment", "key_encipherment", "data_encipherment"),
    *("key_agreement", "key_cert_sign", "crl_sign", "encipher_only", "decipher_only"),
)


class Credentials(NamedTuple):
    certificate: x509.Certificate
    key: ec.EllipticCurvePrivateKey

    @classmethod
    def from_pem(cls, certificate: bytes, key: bytes) -> "Credentials":
        private = serialization.load_pem_private_key(key, None)
        loaded = x509.load_pem_x509_certificate(certificate)
        if not isinstance(private, ec.EllipticCurvePrivateKey) or (
            private.public_key() != loaded.public_key()
        ):
            raise ValueError("the key is not the certificate's")
        return cls(loaded, private)

    def pem(self) -> tuple[bytes, bytes]:
        pem, pkcs8 = serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8
        key = self.key.private_bytes(pem, pkcs8, serialization.NoEncryption())
        return self.certificate.public_bytes(pem), key


@lru_cache(maxsize=4096)
def read_certificate(der: bytes) -> Certificate:
    uris: list[str] = []
    names: list[str] = []
    nf_types: list[str] = []
    for extension in x509.load_der_x509_certificate(der).extensions:
        if isinstance(extension.value, x509.SubjectAlternativeName):
            uris = extension.value.get_values_for_type(x509.UniformResourceIdentifier)
            names = extension.value.get_values_for_type(x509.DNSName)
        elif extension.oid == _NF_TYPES_OID:
            nf_types = _parse_ia5_strings(extension.value.public_bytes())
    ids = [
        uri[len(_INSTANCE_ID_PREFIX) :]
        for uri in uris
        if uri.lower().startswith(_INSTANCE_ID_PREFIX)
    ]
    return Certificate(frozenset(ids), frozenset(nf_types), frozenset(names))


def new_authority() -> Credentials:
    extensions = [
        (x509.BasicConstraints(ca=True, path_length=0), True),
        (_usage("key_cert_sign", "crl_sign"), True),
    ]
    return _signed("sbilab lab CA", None, extensions, days=3650)


def issue(
    authority: Credentials,
    common_name: str,
    hosts: Sequence[str] = (),
    nf_type: str | None = None,
    instance_id: str | None = None,
) -> Credentials:
    """Issues a certificate for use as a TLS server and as a client, since an NF is both."""
    names = [_general_name(host) for host in hosts]
    if instance_id is not None:
        names.append(x509.UniformResourceIdentifier(_INSTANCE_ID_PREFIX + instance_id))
    server_and_client = [ExtendedKeyUsageOID.SERVER_AUTH, ExtendedKeyUsageOID.CLIENT_AUTH]
    extensions: list[tuple[x509.ExtensionType, bool]] = [
        (x509.BasicConstraints(ca=False, path_length=None), True),
        (_usage("digital_signature"), True),
        (x509.ExtendedKeyUsage(server_and_client), False),
        (x509.AuthorityKeyIdentifier.from_issuer_public_key(authority.key.public_key()), False),
    ]
    if names:
        extensions.append((x509.SubjectAlternativeName(names), False))
    if nf_type is not None:
        text = bytes([_IA5_STRING, len(nf_type)]) + nf_type.encode("ascii")
        listed = bytes([_SEQUENCE, len(text)]) + text
        extensions.append((x509.UnrecognizedExtension(_NF_TYPES_OID, listed), False))
    return _signed(common_name, authority, extensions, days=825)  # the longest that macOS accepts


def _signed(
    common_name: str,
    authority: Credentials | None,
    extensions: Sequence[tuple[x509.ExtensionType, bool]],
    *,
    days: int,
) -> Credentials:
    key = ec.generate_private_key(ec.SECP256R1())
    name = x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, common_name)])
    yesterday = datetime.datetime.now(datetime.UTC) - datetime.timedelta(days=1)
    builder = x509.CertificateBuilder(
        issuer_name=authority.certificate.subject if authority else name,
        subject_name=name,
        public_key=key.public_key(),
        serial_number=x509.random_serial_number(),
        not_valid_before=yesterday,
        not_valid_after=yesterday + datetime.timedelta(days=days),
    ).add_extension(x509.SubjectKeyIdentifier.from_public_key(key.public_key()), False)
    for extension, critical in extensions:
        builder = builder.add_extension(extension, critical)
    return Credentials(builder.sign(authority.key if authority else key, hashes.SHA256()), key)


def _usage(*allowed: str) -> x509.KeyUsage:
    return x509.KeyUsage(**{usage: usage in allowed for usage in _KEY_USAGES})


def _general_name(host: str) -> x509.GeneralName:
    try:
        return x509.IPAddress(ipaddress.ip_address(host))
    except ValueError:
        return x509.DNSName(host)


def _parse_ia5_strings(der: bytes) -> list[str]:
    """Reads a DER SEQUENCE OF IA5String. RFC 9310 allows 32 characters, so a length is one byte."""
    at = 2 + (der[1] & 0x7F if der[1:2] > b"\x7f" else 0)
    strings = []
    while at + 1 < len(der):
        strings.append(der[at + 2 : at + 2 + der[at + 1]].decode("ascii", "replace"))
        at += 2 + der[at + 1]
    return strings
