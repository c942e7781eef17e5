"""CouchDB on loopback, with its own defaults and a continuous changes feed for each device."""

import asyncio
import contextlib
import os
import shutil
import socket
import subprocess
import sys
import tempfile
from pathlib import Path

import click
import httpx

from sync_server.system import new_id
from tests.support.servers import ROOT, eventually

_INI = """
[couchdb]
database_dir = {folder}
view_index_dir = {folder}
single_node = true
[chttpd]
bind_address = 127.0.0.1
port = {port}
[admins]
admin = {password}
[log]
level = none
"""


def installed():
    """The folder lib/couchdb. FIRSTWAVE_COUCHDB may name a conda prefix that has it."""
    prefix = Path(os.environ.get("FIRSTWAVE_COUCHDB", ROOT / ".venv/couchdb"))
    if not (prefix / "lib/couchdb").exists():
        if not shutil.which("micromamba"):
            raise click.ClickException("Install micromamba, or set FIRSTWAVE_COUCHDB.")
        install = ("create", "--yes", "--quiet", "--channel", "conda-forge", "--prefix", prefix)
        subprocess.run(["micromamba", *install, "couchdb"], check=True, stdout=sys.stderr)
    return prefix / "lib/couchdb"


@contextlib.contextmanager
def couchdb():
    """The port of a fresh server, whose database "scene" is open to all."""
    home, password = installed(), new_id()
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    with tempfile.TemporaryDirectory() as folder:
        ini, arguments = Path(folder, "local.ini"), Path(folder, "vm.args")
        ini.write_text(_INI.format(folder=folder, port=port, password=password))
        # Unnamed, it starts no port mapper that would outlive it.
        lines = (home / "etc/vm.args").read_text().splitlines()
        arguments.write_text("\n".join(line for line in lines if not line.startswith("-name")))
        settings = {
            "COUCHDB_INI_FILES": f"{home}/etc/default.ini {ini}",
            "COUCHDB_ARGS_FILE": str(arguments),
            "HOME": folder,
        }
        quiet = {"stdout": subprocess.DEVNULL, "cwd": folder, "env": os.environ | settings}
        client = httpx.Client(
            base_url=f"http://127.0.0.1:{port}", auth=("admin", password), trust_env=False
        )

        def has_database():
            with contextlib.suppress(httpx.TransportError):
                return client.put("/scene").is_success

        with subprocess.Popen([home / "bin/couchdb"], **quiet) as process, client:
            try:
                eventually(has_database, 60)
                client.put("/scene/_security", json={}).raise_for_status()
                yield port
            finally:
                process.kill()


class CouchDevice:
    def __init__(self, port):
        self._port = port
        self.writer = new_id()

    async def connect(self, hear):
        feed, self._asking = await asyncio.open_connection("127.0.0.1", self._port)
        self._asking.write(
            b"GET /scene/_changes?feed=continuous&include_docs=true&since=now&heartbeat=10000 "
            b"HTTP/1.1\r\nHost: couch\r\n\r\n"
        )
        await feed.readuntil(b"\r\n\r\n")
        self._replies, self._writing = await asyncio.open_connection("127.0.0.1", self._port)
        self._reading = asyncio.create_task(self._read(feed, hear))

    async def write(self, text):
        body = text.encode()
        head = "POST /scene HTTP/1.1\r\nHost: couch\r\nContent-Type: application/json\r\n"
        self._writing.write(f"{head}Content-Length: {len(body)}\r\n\r\n".encode() + body)
        assert b'"ok":true' in await self._replies.readuntil(b"}\n")

    def close(self):
        self._reading.cancel()
        self._asking.close()
        self._writing.close()

    async def _read(self, feed, hear):
        rest = b""
        while data := await feed.read(1 << 16):
            lines, _, rest = (rest + data).rpartition(b"\n")
            hear(lines.decode())
