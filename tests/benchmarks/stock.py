"""The stock app: one button that stores a tap, on Flet's own page, loader and worker."""

import contextlib
import functools
import json
import re
import shutil
import tempfile
import threading
import zipfile
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from sync_server.web.archives import python_archive
from sync_server.web.files import location

_MAIN = """
import asyncio

import flet as ft
import js
from pyodide.ffi import create_once_callable, to_js


def outcome(target, name):
    done = asyncio.get_running_loop().create_future()
    setattr(target, name, create_once_callable(lambda event: done.set_result(None)))
    return done


async def main(page):
    opening = js.indexedDB.open("stock", 1)
    create = lambda event: opening.result.createObjectStore("taps")
    opening.onupgradeneeded = create_once_callable(create)
    await outcome(opening, "onsuccess")
    counting = opening.result.transaction("taps").objectStore("taps").count()
    await outcome(counting, "onsuccess")
    strict = to_js({"durability": "strict"}, dict_converter=js.Object.fromEntries)

    @ft.component
    def App():
        count, set_count = ft.use_state(counting.result)

        async def tap(event):
            transaction = opening.result.transaction("taps", "readwrite", strict)
            transaction.objectStore("taps").put("tap", count)
            await outcome(transaction, "oncomplete")
            set_count(count + 1)

        return ft.Button(f"Minor, {count} by me", on_click=tap)

    page.render(App)


ft.run(main)
"""
_SETTINGS = """<script>
Object.assign(flet, {
  pyodide: true, noCdn: true, canvasKitBaseUrl: "/canvaskit/", fontFallbackBaseUrl: "/fonts/",
  appPackageUrl: "app.zip", pythonModuleName: "main",
});
navigator.serviceWorker.register("keeper.js");
</script></head>"""
_KEEPER = """
addEventListener("fetch", (event) => event.respondWith((async () => {
  const cache = await caches.open("stock");
  const kept = await cache.match(event.request);
  if (kept) return kept;
  const reply = await fetch(event.request);
  await cache.put(event.request, reply.clone());
  return reply;
})()));
"""


class _Quiet(SimpleHTTPRequestHandler):
    def log_message(self, *arguments):
        pass


@contextlib.contextmanager
def stock_server():
    """Its port. It keeps what a second visit fetches."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(shutil.copytree(location("flet_web") / "web", Path(scratch, "web")))
        _build(folder)
        handler = functools.partial(_Quiet, directory=folder)
        with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
            threading.Thread(target=server.serve_forever, daemon=True).start()
            try:
                yield server.server_port
            finally:
                server.shutdown()


def _build(folder):
    def rewrite(name, pattern, text):
        path = folder / name
        path.write_text(re.sub(pattern, lambda _: text, path.read_text(), flags=re.DOTALL))

    rewrite("index.html", "</head>", _SETTINGS)
    rewrite("flutter_bootstrap.js", r"\n    serviceWorkerSettings: \{.*?\},", "")
    fonts = [{"family": "Roboto", "fonts": [{"asset": "fonts/roboto.woff2"}]}]
    (folder / "assets/FontManifest.json").write_text(json.dumps(fonts))
    (folder / "keeper.js").write_text(_KEEPER)
    (folder / "app.zip").write_bytes(python_archive(("flet", "msgpack", "repath", "six")))
    with zipfile.ZipFile(folder / "app.zip", "a") as archive:
        archive.writestr("main.py", _MAIN)
