"""A network that can be cut, and a certificate for HTTPS across it."""

import base64
import contextlib
import datetime
import hashlib
import ipaddress
import socket
import threading
import time
from dataclasses import dataclass
from pathlib import Path

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec

HOST = "scene.test"
"""Chromium is told that this is loopback. Unlike localhost, it is secure only over HTTPS."""


@dataclass(frozen=True)
class Certificate:
    cert: Path
    key: Path
    fingerprint: str


def make_certificate(folder):
    key = ec.generate_private_key(ec.SECP256R1())
    name = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, HOST)])
    now = datetime.datetime.now(datetime.UTC)
    addresses = [x509.DNSName(HOST), x509.IPAddress(ipaddress.ip_address("127.0.0.1"))]
    certificate = (
        x509.CertificateBuilder(name, name, key.public_key(), x509.random_serial_number())
        .not_valid_before(now - datetime.timedelta(days=1))
        .not_valid_after(now + datetime.timedelta(days=1))
        .add_extension(x509.SubjectAlternativeName(addresses), critical=False)
        .sign(key, hashes.SHA256())
    )
    pem = serialization.Encoding.PEM
    (folder / "cert.pem").write_bytes(certificate.public_bytes(pem))
    (folder / "key.pem").write_bytes(
        key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    )
    public = key.public_key().public_bytes(
        serialization.Encoding.DER, serialization.PublicFormat.SubjectPublicKeyInfo
    )
    fingerprint = base64.b64encode(hashlib.sha256(public).digest()).decode()
    return Certificate(folder / "cert.pem", folder / "key.pem", fingerprint)


class Signal:
    """Relays TCP to a server's port. While it is cut, no byte crosses in either direction.

    The browser is not told, just as a phone at the edge of coverage is not.
    """

    def __init__(self, server_port, *, websockets=True, bits_per_s=None):
        self._server_port = server_port
        self._websockets = websockets
        self.bits_per_s = bits_per_s
        """For all connections together, in each direction."""
        self.carried = {"up": 0, "down": 0}
        self.drops_after = None
        """So many bytes, again and again."""
        self._since_drop = 0
        self._free_at_s = {"up": 0.0, "down": 0.0}
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.port = self._listener.getsockname()[1]
        self._open = set()
        self._present = True
        self._lock = threading.Lock()
        threading.Thread(target=self._accept, daemon=True).start()

    def cut(self):
        with self._lock:
            self._present = False
            for connection in self._open:
                _hang_up(connection)

    def restore(self):
        self._present = True

    def close(self):
        self.cut()
        _hang_up(self._listener)
        self._listener.close()

    def _accept(self):
        with contextlib.suppress(OSError):
            while True:
                near, _ = self._listener.accept()
                threading.Thread(target=self._relay, args=(near,), daemon=True).start()

    def _relay(self, near):
        address = ("127.0.0.1", self._server_port)
        with contextlib.suppress(OSError), near, socket.create_connection(address) as far:
            with self._lock:
                if not self._present:
                    return
                self._open |= {near, far}
            back = threading.Thread(target=self._copy, args=(far, near, "down"), daemon=True)
            back.start()
            self._copy(near, far, "up")
            back.join()
            with self._lock:
                self._open -= {near, far}

    def _copy(self, source, target, way):
        with contextlib.suppress(OSError):
            while data := source.recv(
                max(self.bits_per_s // 400, 1400) if self.bits_per_s else 65536
            ):
                if not self._websockets and b"upgrade: websocket" in data[:2000].lower():
                    break
                self._wait_for_room(len(data), way)
                self._since_drop += len(data)
                if self.drops_after and self._since_drop > self.drops_after:
                    self._since_drop = 0
                    self.cut()
                    self.restore()
                target.sendall(data)
        _hang_up(source)
        _hang_up(target)

    def _wait_for_room(self, length, way):
        with self._lock:
            self.carried[way] += length
            takes_s = length * 8 / self.bits_per_s if self.bits_per_s else 0
            self._free_at_s[way] = at_s = max(self._free_at_s[way], time.monotonic()) + takes_s
        time.sleep(max(at_s - time.monotonic(), 0))


def _hang_up(connection):
    with contextlib.suppress(OSError):
        connection.shutdown(socket.SHUT_RDWR)
