"""The page that hands a phone the root certificate. It must be plain HTTP."""

import html
import socket
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from string import Template

from cryptography.hazmat.primitives.serialization import Encoding

from sync_server.trust.authority import Authority
from sync_server.web.pages import plain_style
from sync_server.web.policy import content_policy


def serve_trust_page(bound: socket.socket, authority: Authority, base_url: str) -> None:
    """On a thread that ends with the process."""
    values = {
        "name": authority.name,
        "fingerprint": authority.fingerprint,
        "base": base_url,
        "reach": authority.reach,
    }
    template = Template(Path(__file__).with_name("page.html").read_text(encoding="utf-8"))
    page = template.substitute(
        {key: html.escape(value) for key, value in values.items()}, style=plain_style()
    )
    root = authority.root.public_bytes(Encoding.DER)

    class Handler(BaseHTTPRequestHandler):
        timeout = 10

        def do_GET(self) -> None:
            is_root = self.path == "/firstwave.crt"
            body = root if is_root else page.encode()
            self.send_response(200)
            kind = "application/x-x509-ca-cert" if is_root else "text/html; charset=utf-8"
            self.send_header("Content-Type", kind)
            self.send_header("Content-Length", str(len(body)))
            self.send_header("Content-Security-Policy", content_policy())
            self.end_headers()
            self.wfile.write(body)

        def log_message(self, format: str, *arguments: object) -> None:
            pass

    server = ThreadingHTTPServer(("", 0), Handler, bind_and_activate=False)
    server.socket.close()
    server.socket = bound
    threading.Thread(target=server.serve_forever, name="trust page", daemon=True).start()
