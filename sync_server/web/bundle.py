"""The app as a browser gets it.

The large runtime (Flutter, Pyodide, fonts) and the small app each live under a path that holds
their version. A file there never changes, so a new release costs a phone only what is new.
"""

import hashlib
import importlib.metadata
import importlib.util
import io
import json
import re
import zipfile
from pathlib import Path
from string import Template

from shared_models import codec
from shared_models.errors import FirstwaveError
from shared_models.plans.plan import Plan
from sync_server.system import VERSION
from sync_server.web.files import File

VENDOR = Path(__file__).parent / "vendor"

_PYTHON_PACKAGES = (
    "field_app",
    "paperwork",
    "shared_models",
    "flet",
    "msgpack",
    "repath",
    "six",
    "qrcode",
)
_FOR_PAPERWORK = ("reportlab", "openpyxl", "et_xmlfile")
_NOT_FOR_BROWSERS = {"tests", "testing", "web", "__pyinstaller", "graphics", "platypus"}
_RUNTIME = (
    "flutter.js",
    "assets/AssetManifest.bin.json",
    "assets/fonts/MaterialIcons-Regular.otf",
    "assets/fonts/roboto.woff2",
    "assets/shaders/ink_sparkle.frag",
    "assets/shaders/stretch_effect.frag",
    "pyodide/pyodide.mjs",
    "pyodide/pyodide.asm.mjs",
    "pyodide/pyodide.asm.wasm",
    "pyodide/pyodide-lock.json",
    "pyodide/python_stdlib.zip",
)
_RENDERERS = {
    "skwasm": ("main.dart.wasm", "main.dart.mjs", "canvaskit/skwasm.js", "canvaskit/skwasm.wasm"),
    "canvaskit": ("main.dart.js", "canvaskit/canvaskit.js", "canvaskit/canvaskit.wasm"),
}
_INTER = {400: "Inter-Regular.woff2", 600: "Inter-SemiBold.woff2", 700: "Inter-Bold.woff2"}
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
_IN_APP = ("page.js", "page.css", "worker.js", "scanner.js", "decoder.js", "photo.js", "sound.js")
# The app starts without these, and fetches each when it is first needed.
_ON_DEMAND = (
    *(f"fonts/noto-{each}.woff2" for each in ("arabic", "sc", "tc")),
    *(f"fonts/Inter-{each}.ttf" for each in ("Regular", "Bold")),
    *(f"zxing/{each}" for each in ("share.js", "reader/index.js", "reader/zxing_reader.wasm")),
)


def require_assets() -> None:
    if not (VENDOR / "stamp").exists():
        raise FirstwaveError("The app's fonts are missing. Install Firstwave with pip to get them.")


class Bundle:
    def __init__(self, public_url: str) -> None:
        self._public_url = public_url
        self._page, self._client = _location("field_app") / "web", _location("flet_web") / "web"
        app = [File(name, (self._page / name).read_bytes()) for name in _IN_APP]
        app.append(File("python.zip", _python_archive(_PYTHON_PACKAGES)))
        self._runtime_path, self._app_path = f"runtime/{_runtime_version()}/", f"app/{_hash(app)}/"
        self.lasting = {self._runtime_path + each.name: each for each in _runtime(self._client)}
        self.lasting |= {self._app_path + each.name: each for each in app}
        self._made: tuple[Plan, dict[str, File]] | None = None

    def changing(self, plan: Plan) -> dict[str, File]:
        """The page holds the plan, so that any phone can open an incident offline."""
        made = self._made
        if made is None or made[0] is not plan:
            top = [File(name, (self._page / name).read_bytes()) for name in _AT_TOP]
            top.append(self._index(plan))
            made = self._made = (plan, {each.name: each for each in (*top, self._worker(top))})
        return made[1]

    def _index(self, plan: Plan) -> File:
        settings = {
            "app": self._app_path,
            "runtime": self._runtime_path,
            "flutter": _flutter_builds(self._client),
            "site": {
                "version": VERSION,
                "public_url": self._public_url,
                "plan": codec.encode(plan),
            },
        }
        index = Template((self._page / "index.html").read_text(encoding="utf-8")).substitute(
            app=self._app_path, runtime=self._runtime_path, settings=_inert_json(settings)
        )
        return File("index.html", index.encode())

    def _worker(self, top: list[File]) -> File:
        optional = {
            renderer: [self._runtime_path + name for name in names]
            for renderer, names in _RENDERERS.items()
        }
        skipped = {path for paths in optional.values() for path in paths}
        release = {
            "version": _hash(top),
            "files": ["./", *_AT_TOP, *(path for path in self.lasting if path not in skipped)],
            "renderers": optional,
        }
        worker = (self._page / "service-worker.js").read_text(encoding="utf-8")
        return File(
            "service-worker.js", f"const RELEASE = {json.dumps(release)};\n{worker}".encode()
        )


def _location(package: str) -> Path:
    """A package's folder or a module's file, found without importing it."""
    spec = importlib.util.find_spec(package)
    assert spec is not None, package
    path = Path(str(spec.origin))
    return path.parent if spec.submodule_search_locations else path


def _runtime(client: Path) -> list[File]:
    names = [*_RUNTIME, *(name for names in _RENDERERS.values() for name in names)]
    return [
        *(File(name, client / name) for name in names),
        *(File(f"assets/fonts/{name}", VENDOR / "fonts" / name) for name in _INTER.values()),
        File("assets/FontManifest.json", json.dumps(_FONT_MANIFEST).encode()),
        *(File(name, VENDOR / name) for name in _ON_DEMAND),
        File("paperwork.zip", _python_archive(_FOR_PAPERWORK)),
    ]


def _runtime_version() -> str:
    fonts = [File("stamp", VENDOR / "stamp"), File("fonts", json.dumps(_FONT_MANIFEST).encode())]
    versions = (importlib.metadata.version(each) for each in ("flet-web", *_FOR_PAPERWORK))
    return "-".join((*versions, _hash(fonts)))


def _flutter_builds(client: Path) -> object:
    """The one line that we need of Flet's own start-up script."""
    script = (client / "flutter_bootstrap.js").read_text(encoding="utf-8")
    line = re.search(r"^_flutter\.buildConfig = (.*);$", script, re.MULTILINE)
    assert line, "flet-web has changed its start-up script"
    return json.loads(line[1])


def _python_archive(packages: tuple[str, ...]) -> bytes:
    """Stored, with no dates: it is compressed whole in transit, and equal sources hash alike."""
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for package in map(_location, packages):
            for path in sorted(package.rglob("*")) if package.is_dir() else [package]:
                name = path.relative_to(package.parent)
                if path.suffix in (".py", ".json") and _NOT_FOR_BROWSERS.isdisjoint(name.parts):
                    archive.writestr(zipfile.ZipInfo(name.as_posix()), path.read_bytes())
    return data.getvalue()


def _hash(files: list[File]) -> str:
    return hashlib.sha256(b"\0".join(each.read() for each in files)).hexdigest()[:12]


def _inert_json(data: object) -> str:
    """JSON that cannot close the script element that holds it."""
    return json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")
