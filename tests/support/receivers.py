"""A mail server and a webhook on loopback, which keep what they are sent."""

import email
import email.policy
import json
import ssl
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

from tests.support.postgres import free_port


class Mailbox:
    """With a `certificate`, it takes mail only over STARTTLS, and from one who has signed in."""

    PASSWORD = "a-secret-password"

    def __init__(self, certificate=None):
        self.messages, self.delivered_to, self.refuses = [], [], set()
        guards = {}
        if certificate:
            context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            context.load_cert_chain(certificate)
            guards = {
                "tls_context": context,
                "require_starttls": True,
                "auth_required": True,
                "authenticator": self._sign_in,
            }
        self._server = Controller(self, hostname="127.0.0.1", port=free_port(), **guards)
        self._server.start()

    def url(self, to, password=""):
        start = f"mailtos://county:{password}@" if password else "mailto://"
        return f"{start}127.0.0.1:{self._server.port}?from=firstwave@example.org&to={to}"

    def _sign_in(self, server, session, envelope, mechanism, given):
        return AuthResult(success=given.password.decode() == self.PASSWORD, handled=False)

    async def handle_RCPT(self, server, session, envelope, address, options):
        if address in self.refuses:
            return "550 No such mailbox"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        self.delivered_to += envelope.rcpt_tos
        self.messages.append(
            email.message_from_bytes(envelope.content, policy=email.policy.default)
        )
        return "250 OK"

    def close(self):
        self._server.stop()


class Webhook:
    SECRET = "a-secret-path"

    def __init__(self):
        self.posts, self.status = [], 200
        hook = self

        class Handler(BaseHTTPRequestHandler):
            def do_POST(self):
                body, status = self.rfile.read(int(self.headers["Content-Length"])), hook.status
                if status == 200:
                    hook.posts.append({"to": self.path.rpartition("/")[2], **json.loads(body)})
                self.send_response(status)
                if status == 302:
                    self.send_header("Location", "/sign-in")
                self.end_headers()

            def do_GET(self):
                self.send_response(200)
                self.end_headers()

            def log_message(self, *arguments):
                pass

        self._server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        threading.Thread(target=self._server.serve_forever, daemon=True).start()

    def url(self, to):
        return f"json://127.0.0.1:{self._server.server_port}/{self.SECRET}/{to}"

    def close(self):
        self._server.shutdown()
        self._server.server_close()
