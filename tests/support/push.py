"""A push service on loopback that decrypts what it is sent, and a page that subscribes to it."""

import base64
import json
import os
import threading
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import http_ece
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec, utils
from cryptography.hazmat.primitives.serialization import Encoding, PublicFormat

from sync_server.system import new_id


def _written(raw):
    return base64.urlsafe_b64encode(raw).decode().rstrip("=")


def _read(text):
    return base64.urlsafe_b64decode(f"{text}==")


@dataclass
class Inbox:
    """One subscription. `status` is what the service answers for it."""

    endpoint: str
    status: int = 201
    tries: int = 0
    pushes: list = field(default_factory=list)
    private: object = field(default_factory=lambda: ec.generate_private_key(ec.SECP256R1()))
    secret: bytes = field(default_factory=lambda: os.urandom(16))

    @property
    def subscription(self):
        point = self.private.public_key().public_bytes(
            Encoding.X962, PublicFormat.UncompressedPoint
        )
        return {"endpoint": self.endpoint, "p256dh": _written(point), "auth": _written(self.secret)}

    def take(self):
        """The titles that have come since it was last asked."""
        taken, self.pushes[:] = list(self.pushes), []
        return [push["title"] for push in taken]

    def receive(self, headers, body):
        plain = http_ece.decrypt(body, private_key=self.private, auth_secret=self.secret)
        claims, key = _verified(headers["Authorization"])
        about = {"ttl": int(headers["TTL"]), "urgency": headers["Urgency"], "text": plain.decode()}
        self.pushes.append({**json.loads(plain), **about, "claims": claims, "key": key})


def _verified(authorization):
    """The claims of a VAPID header (RFC 8292), and the key that signed them."""
    parts = dict(part.split("=", 1) for part in authorization.removeprefix("vapid ").split(","))
    signed, _, signature = parts["t"].rpartition(".")
    raw = _read(signature)
    ec.EllipticCurvePublicKey.from_encoded_point(ec.SECP256R1(), _read(parts["k"])).verify(
        utils.encode_dss_signature(int.from_bytes(raw[:32]), int.from_bytes(raw[32:])),
        signed.encode(),
        ec.ECDSA(hashes.SHA256()),
    )
    return json.loads(_read(signed.partition(".")[2])), parts["k"]


class PushService:
    """While `answers` is clear, it leaves each request hanging. A status of 0 hangs up."""

    def __init__(self):
        self.inboxes, self.strays, self.answers = {}, [], threading.Event()
        self.answers.set()
        service = self

        class Handler(BaseHTTPRequestHandler):
            def do_POST(self):
                body = self.rfile.read(int(self.headers["Content-Length"] or 0))
                if (inbox := service.inboxes.get(self.path)) is None:
                    service.strays.append(self.path)
                    return
                inbox.tries += 1
                service.answers.wait()
                if inbox.status == 201:
                    inbox.receive(self.headers, body)
                if inbox.status:
                    self.send_response(inbox.status)
                    self.send_header("Location", "/elsewhere")
                    self.end_headers()

            do_GET = do_POST

            def log_message(self, *arguments):
                pass

        self._server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self.origin = f"http://127.0.0.1:{self._server.server_port}"
        threading.Thread(target=self._server.serve_forever, args=[0.02], daemon=True).start()

    def subscribe(self):
        path = f"/{new_id()}"
        self.inboxes[path] = Inbox(self.origin + path)
        return self.inboxes[path]

    def close(self):
        self.answers.set()
        self._server.shutdown()
        self._server.server_close()


class PushPage:
    """Answers for web/alerts.js on a `Screen`, as a browser whose user allows alerts."""

    def __init__(self, screen, service, barrier=None):
        self.barrier, self.setback, self.inbox, self.key = barrier, None, None, ""
        self._screen, self._service = screen, service
        screen.host.ask = self._ask

    async def _ask(self, kind, text=""):
        setback = None
        if kind != "alerts":
            self.inbox, setback = None, self.setback
        if kind in ("alerts_on", "alerts_renew") and not (self.barrier or setback):
            self.inbox, self.key = (
                self._service.subscribe(),
                self._screen.host.told("alerts_key")[-1],
            )
        is_held = self.inbox and not self.barrier
        held = {"subscription": self.inbox.subscription, "key": self.key} if is_held else {}
        return json.dumps({"barrier": self.barrier, "setback": setback, **held})
