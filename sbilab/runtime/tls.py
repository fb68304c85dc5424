"""The `[tls]` settings, for our port and for the requests that we make."""

import ssl
from pathlib import Path
from typing import Literal, Self

from pydantic import model_validator

from sbilab.common.files import FileError, read_text
from sbilab.common.limits import Section


class TlsPolicy(Section):
    # With these two our port speaks TLS. We also show the certificate to receivers that ask for
    # one.
    certificate: Path | None = None
    key: Path | None = None
    # The CA of clients' certificates. For receivers it is trusted beside the system's CAs.
    ca: Path | None = None
    client_certificates: Literal["off", "optional", "required"] = "off"

    @model_validator(mode="after")
    def _check_complete(self) -> Self:
        if (self.certificate is None) != (self.key is None):
            raise ValueError("certificate and key go together")
        if self.client_certificates != "off" and not (self.certificate and self.ca):
            raise ValueError("client_certificates needs certificate, key and ca")
        return self

    def server_context(self) -> ssl.SSLContext:
        """The TLS context of our port. Raises FileError if one of the files is unusable."""
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        context.set_alpn_protocols(["h2", "http/1.1"])
        if self.client_certificates != "off":
            required = self.client_certificates == "required"
            context.verify_mode = ssl.CERT_REQUIRED if required else ssl.CERT_OPTIONAL
        if self.ca is not None:
            try:
                context.load_verify_locations(cadata=read_text(self.ca))
            except (ssl.SSLError, TypeError, ValueError):
                raise FileError(self.ca, "tls.ca holds no certificate in PEM") from None
        if self.certificate is not None and self.key is not None:
            self.identity()  # raises if a file cannot be read
            try:
                # With no password OpenSSL would stop and ask for one.
                context.load_cert_chain(self.certificate, self.key, password="")
            except ssl.SSLError:
                cause = f"this and {self.key} are not a PEM certificate and its unencrypted key"
                raise FileError(self.certificate, cause) from None
        return context

    def identity(self) -> bytes | None:
        """Our certificate and its key in one PEM text, for use as a TLS client."""
        if self.certificate is None or self.key is None:
            return None
        return f"{read_text(self.certificate)}\n{read_text(self.key)}".encode()

    def authorities(self) -> bytes | None:
        return None if self.ca is None else read_text(self.ca).encode()
