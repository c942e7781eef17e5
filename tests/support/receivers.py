"""A mail server and a webhook on loopback, which keep what they are sent."""

import email
import email.policy
import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from aiosmtpd.controller import Controller

from tests.support.postgres import free_port


class Mailbox:
    def __init__(self):
        self.messages = []
        self._server = Controller(self, hostname="127.0.0.1", port=free_port())
        self._server.start()

    def url(self, to):
        return f"mailto://127.0.0.1:{self._server.port}?from=firstwave@example.org&to={to}"

    async def handle_DATA(self, server, session, envelope):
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
