"""TLS as OpenSSL speaks it, decrypted with the key log that it writes."""

import contextlib
import ssl

import pytest

from sbilab.capture.tls.keys import KeyLog
from tests.support.captures import (
    CLIENT,
    SERVER,
    Capture,
    Http1,
    Http2,
    conversation,
    omitted,
    pcap,
    pcapng,
    read,
    told,
)

NO_ENCRYPT_THEN_MAC = 1 << 19


class Tls:
    """Stands in for a `Tcp`, and encrypts what is sent."""

    def __init__(self, tcp, folder, cipher=None, options=0, curve=None):
        self.tcp, self.ends, self.key_log = tcp, tcp.ends, folder / "keys.log"
        client, server = (
            ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT),
            ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER),
        )
        client.check_hostname, client.verify_mode = False, ssl.CERT_NONE
        client.keylog_filename = self.key_log
        client.options |= options
        server.load_cert_chain(folder / "certs/server.pem", folder / "certs/server-key.pem")
        if curve:
            server.set_ecdh_curve(curve)
        if cipher:
            for context in (client, server):
                context.maximum_version = ssl.TLSVersion.TLSv1_2
                context.set_ciphers(cipher)
        self._incoming, self._outgoing = ([ssl.MemoryBIO(), ssl.MemoryBIO()] for _ in range(2))
        self._sessions = [
            context.wrap_bio(self._incoming[side], self._outgoing[side], server_side=bool(side))
            for side, context in enumerate((client, server))
        ]
        for side in (CLIENT, SERVER) * 4:
            with contextlib.suppress(ssl.SSLWantReadError):
                self._sessions[side].do_handshake()
            self._flush(side)

    def send(self, side, data):
        self._sessions[side].write(data)
        self._flush(side)

    def keys(self):
        keys = KeyLog()
        keys.add(self.key_log.read_bytes())
        return keys

    def _flush(self, side):
        if records := self._outgoing[side].read():
            self.tcp.send(side, records)
            self._incoming[1 - side].write(records)


@pytest.fixture
def folder(run, tmp_path):
    assert run("certs").exit_code == 0
    return tmp_path


@pytest.mark.parametrize(
    "options",
    [
        {},
        # The client's first key share is of another group, so the server asks it to try again.
        {"curve": "secp384r1"},
        {"cipher": "ECDHE-ECDSA-AES128-GCM-SHA256"},
        {"cipher": "ECDHE-ECDSA-AES256-GCM-SHA384"},
        {"cipher": "ECDHE-ECDSA-CHACHA20-POLY1305"},
        {"cipher": "ECDHE-ECDSA-AES256-SHA384"},
        {"cipher": "ECDHE-ECDSA-AES128-SHA", "options": NO_ENCRYPT_THEN_MAC},
    ],
    ids=str,
)
def test_each_version_and_cipher_is_decrypted(folder, options):
    for http in (Http1, Http2):
        capture = Capture()
        tls = Tls(capture.tcp(mss=200), folder, **options)
        first = capture.frame
        expected = conversation(http(tls), 8)
        exchanges, trace = read(pcap(capture.packets), key_log=tls.keys())
        assert (told(exchanges), omitted(trace)) == (expected, {})
        carriers = [n for n, one in enumerate(capture.packets, 1) if one.payload and n >= first]
        assert sorted(n for one in exchanges for n in one.frames) == carriers[2 * (http is Http2) :]


@pytest.mark.parametrize("cipher", [None, "ECDHE-ECDSA-AES128-GCM-SHA256"])
def test_embedded_keys_serve_and_a_lost_record_costs_only_its_message(folder, cipher):
    capture = Capture()
    http = Http1(Tls(capture.tcp(), folder, cipher))
    http.call("GET", "/0", status=200)
    lost = len(capture.packets)
    for n in (1, 2):
        http.call("GET", f"/{n}", status=200 + n)
    del capture.packets[lost]
    exchanges, _ = read(pcapng(capture.packets, key_log=http.tcp.key_log.read_bytes()))
    assert [(one.target, one.status) for one in exchanges] == [("/0", 200), ("/2", 202)]


def test_the_command_says_why_tls_cannot_be_read(folder, run):
    capture = Capture()
    tls = Tls(capture.tcp(), folder)
    handshake = len(capture.packets)
    Http2(tls).call("DELETE", "/nnrf-nfm/v1/subscriptions/1")
    (folder / "whole").write_bytes(pcap(capture.packets))
    (folder / "late").write_bytes(pcap(capture.packets[handshake:]))
    lines = tls.key_log.read_text().splitlines()
    (folder / "wrong").write_text("\n".join(line[:-8] + "0" * 8 for line in lines), "utf-16")
    assert run("inspect", "whole", "--keylog", "keys.log").exit_code == 0
    for arguments, cause in (
        (["whole"], "has TLS for which there is no key; name an SSLKEYLOGFILE with --keylog"),
        (["whole", "--keylog", "wrong"], "has TLS that the keys in the key log do not decrypt"),
        (["late", "--keylog", "keys.log"], "has TLS without its handshake"),
        (["whole", "--keylog", "certs/server-key.pem"], "certs/server-key.pem: is no TLS key log"),
    ):
        ran = run("inspect", *arguments)
        assert ran.exit_code == 2
        assert cause in ran.stderr
