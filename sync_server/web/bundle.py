"""The app as a browser gets it.

The large runtime (Flutter, Pyodide, fonts) and the small app each live under a path that holds
their version. A file there never changes, so a new release costs a phone only what is new.
"""

import hashlib
import importlib.metadata
import importlib.util
import json
import re
from pathlib import Path

from paperwork.pdf.paper import FONT_FILES
from shared_models import codec
from shared_models.errors import FirstwaveError
from shared_models.plans.plan import Plan
from sync_server.system import VERSION
from sync_server.web.archives import python_archive
from sync_server.web.files import VENDOR, WEB, File, location
from sync_server.web.pages import joining_page, one_script
from sync_server.web.spool import Spooled
from sync_server.web.tiles import TileFile
from sync_server.web.trial import readiness_page

_PYTHON_PACKAGES = (
    "field_app",
    "paperwork",
    "shared_models",
    "flet",
    "flet_map",
    "msgpack",
    "repath",
    "six",
    "qrcode",
    "ftfy",
)
_FOR_PAPERWORK = ("reportlab", "openpyxl", "et_xmlfile", "arabic_reshaper")
_CUT_DOWN = ("assets/fonts/MaterialIcons-Regular.otf", "pyodide/python_stdlib.zip")
_RUNTIME = (
    "flutter.js",
    "assets/AssetManifest.bin.json",
    "assets/fonts/roboto.woff2",
    "assets/shaders/ink_sparkle.frag",
    "assets/shaders/stretch_effect.frag",
    "pyodide/pyodide.mjs",
    "pyodide/pyodide.asm.mjs",
    "pyodide/pyodide.asm.wasm",
    "pyodide/pyodide-lock.json",
)
_RENDERERS = {
    "skwasm": ("main.dart.wasm", "main.dart.mjs", "canvaskit/skwasm.js", "canvaskit/skwasm.wasm"),
    "canvaskit": ("main.dart.js", "canvaskit/canvaskit.js", "canvaskit/canvaskit.wasm"),
}
_INTER = {400: "Inter-Regular.ttf", 600: "Inter-SemiBold.woff2", 700: "Inter-Bold.ttf"}
# Offline, Flutter draws no text at all unless a font is listed as Roboto.
_FONT_MANIFEST = [
    {"family": "MaterialIcons", "fonts": [{"asset": "fonts/MaterialIcons-Regular.otf"}]},
    {"family": "Roboto", "fonts": [{"asset": "fonts/roboto.woff2"}]},
    {
        "family": "Inter",
        "fonts": [{"asset": f"fonts/{name}", "weight": weight} for weight, name in _INTER.items()],
    },
]
_AT_TOP = ("manifest.webmanifest", "icon.svg", "icon-192.png", "icon-512.png")
# The app starts without these, and fetches each when it is first needed.
_ON_DEMAND = (
    *(f"assets/{file}" for file in FONT_FILES[2:]),
    *(f"zxing/{name}" for name in ("share.js", "reader/index.js", "reader/zxing_reader.wasm")),
)
_LATER = (*_ON_DEMAND, "paperwork.zip")


def require_assets() -> None:
    if not (VENDOR / "stamp").exists():
        raise FirstwaveError("The app's fonts are missing. Install Firstwave with pip to get them.")


class Bundle:
    def __init__(self, public_url: str, tiles: TileFile | None = None) -> None:
        self._public_url, self.tiles = public_url, tiles
        self._client = location("flet_web") / "web"
        app = [File(path.name, path.read_bytes()) for path in sorted(WEB.glob("*.js"))]
        app.append(File("python.zip", Spooled(python_archive(_PYTHON_PACKAGES))))
        runtime = _runtime(self._client)
        self._runtime_path = f"runtime/{_runtime_version()}/"
        self._app_path = f"app/{_hash(app)}-{_runtime_version()[-6:]}/"
        self.lasting = {self._runtime_path + file.name: file for file in runtime}
        self.lasting |= {self._app_path + file.name: file for file in app}
        self._renderers = {
            renderer: {path: file for path, file in self.lasting.items() if file.name in names}
            for renderer, names in _RENDERERS.items()
        }
        drawing = {path for files in self._renderers.values() for path in files}
        self._common = {path: file for path, file in self.lasting.items() if path not in drawing}
        self._made: tuple[Plan, dict[str, File]] | None = None

    def changing(self, plan: Plan) -> dict[str, File]:
        """A release holds the plan, so that any phone can open an incident offline."""
        made = self._made
        if made is None or made[0] is not plan:
            site = {"version": VERSION, "public_url": self._public_url, "plan": plan}
            site |= {"tiles": self.tiles.tile_set} if self.tiles else {}
            top = {name: File(name, (WEB / name).read_bytes()) for name in _AT_TOP} | {
                "./": self._index(),
                "ready": readiness_page(self._app_path, self._runtime_path),
                "site.json": File("site.json", codec.dumps(site).encode()),
            }
            top["service-worker.js"] = self._worker(top)
            top[""] = top["index.html"] = top.pop("./")
            made = self._made = (plan, top)
        return made[1]

    def _index(self) -> File:
        def sizes(files: dict[str, File], *, later: bool = False) -> dict[str, int]:
            return {
                path: file.size for path, file in files.items() if (file.name in _LATER) == later
            }

        return joining_page(
            {
                "app": self._app_path,
                "runtime": self._runtime_path,
                "flutter": _flutter_builds(self._client),
                "snapshots": "firstwave snapshots",
                "needed": sizes(self._common),
                "later": sizes(self._common, later=True),
                "renderers": {name: sizes(renderer) for name, renderer in self._renderers.items()},
            }
        )

    def _worker(self, top: dict[str, File]) -> File:
        def hashes(files: dict[str, File]) -> dict[str, str]:
            return {path: file.hash for path, file in files.items()}

        release = {
            "version": _hash(list(top.values())),
            "files": hashes(top | self._common),
            "renderers": {name: hashes(renderer) for name, renderer in self._renderers.items()},
        }
        worker = one_script([WEB / "browser.js", *sorted((WEB / "background").glob("*.js"))])
        return File(
            "service-worker.js", f"const RELEASE = {json.dumps(release)};\n{worker}".encode()
        )


def _runtime(client: Path) -> list[File]:
    names = [*_RUNTIME, *(name for names in _RENDERERS.values() for name in names)]
    return [
        *(File(name, client / name) for name in names),
        *(File(f"assets/fonts/{name}", VENDOR / "fonts" / name) for name in _INTER.values()),
        File("assets/FontManifest.json", json.dumps(_FONT_MANIFEST).encode()),
        *(File(name, VENDOR / name.removeprefix("assets/")) for name in (*_CUT_DOWN, *_ON_DEMAND)),
        File("paperwork.zip", Spooled(python_archive(_FOR_PAPERWORK))),
    ]


def _runtime_version() -> str:
    fonts = [File("stamp", VENDOR / "stamp"), File("fonts", json.dumps(_FONT_MANIFEST).encode())]
    versions = (importlib.metadata.version(name) for name in ("flet-web", *_FOR_PAPERWORK))
    return _hash([*fonts, File("versions", " ".join(versions).encode())])


def _flutter_builds(client: Path) -> object:
    """The one line that we need of Flet's own start-up script."""
    script = (client / "flutter_bootstrap.js").read_text(encoding="utf-8")
    line = re.search(r"^_flutter\.buildConfig = (.*);$", script, re.MULTILINE)
    assert line, "flet-web has changed its start-up script"
    return json.loads(line[1])


def _hash(files: list[File]) -> str:
    return hashlib.sha256(b"\0".join(file.read() for file in files)).hexdigest()[:12]
