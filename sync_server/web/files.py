"""A file to serve, compressed once for each encoding that is asked for."""

import functools
import gzip
import hashlib
import importlib.util
import threading
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath

import brotli

# The system's own table differs between machines, and a wrong type stops a script from running.
_TYPES = {
    ".css": "text/css; charset=utf-8",
    ".html": "text/html; charset=utf-8",
    ".js": "text/javascript; charset=utf-8",
    ".json": "application/json",
    ".mjs": "text/javascript; charset=utf-8",
    ".png": "image/png",
    ".svg": "image/svg+xml",
    ".ttf": "font/ttf",
    ".wasm": "application/wasm",
    ".webmanifest": "application/manifest+json",
    ".woff2": "font/woff2",
    ".zip": "application/zip",
}
_PACKED_ALREADY = (".png", ".woff2")
# Higher qualities save a tenth, and keep the first phone waiting half a minute.
_BROTLI_QUALITY = 5


def location(package: str) -> Path:
    """A package's folder or a module's file, found without importing it."""
    spec = importlib.util.find_spec(package)
    assert spec is not None, package
    path = Path(str(spec.origin))
    return path.parent if spec.submodule_search_locations else path


VENDOR = Path(__file__).parent / "vendor"
WEB = location("field_app") / "web"


@dataclass
class File:
    name: str
    source: Path | bytes
    _packed: dict[str, bytes] = field(default_factory=dict)
    _lock: threading.Lock = field(default_factory=threading.Lock)

    @property
    def media_type(self) -> str:
        return _TYPES.get(PurePosixPath(self.name).suffix, "application/octet-stream")

    @property
    def size(self) -> int:
        return len(self.source) if isinstance(self.source, bytes) else self.source.stat().st_size

    @functools.cached_property
    def hash(self) -> str:
        return hashlib.sha256(self.read()).hexdigest()[:16]

    def read(self) -> bytes:
        return self.source if isinstance(self.source, bytes) else self.source.read_bytes()

    def encoded(self, accepted: str) -> tuple[bytes, str | None]:
        """The bytes to send for an Accept-Encoding header, and their encoding."""
        offered = {each.strip().removesuffix(";q=1.0") for each in accepted.split(",")}
        encoding = next((each for each in ("br", "gzip") if each in offered), None)
        if encoding is None or self.name.endswith(_PACKED_ALREADY):
            return self.read(), None
        with self._lock:
            if encoding not in self._packed:
                self._packed[encoding] = (
                    brotli.compress(self.read(), quality=_BROTLI_QUALITY)
                    if encoding == "br"
                    else gzip.compress(self.read(), 6, mtime=0)
                )
        return self._packed[encoding], encoding
