"""A file to serve, compressed once for each encoding that is asked for."""

import functools
import hashlib
import importlib.util
import io
import zlib
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath

import brotli

from sync_server.web.spool import Spooled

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
# The highest qualities would keep a phone waiting. The build packs the largest files with them.
_BROTLI_QUALITY = 6
_BROTLI_WINDOW_BITS = 21
_CHUNK_BYTES = 256 * 1024
_PACKER = ThreadPoolExecutor(1, "packer")
"""One thread, since each that had compressed would keep the memory that it had used."""


def location(package: str) -> Path:
    """A package's folder or a module's file, found without importing it."""
    spec = importlib.util.find_spec(package)
    assert spec is not None, package
    path = Path(str(spec.origin))
    return path.parent if spec.submodule_search_locations else path


VENDOR = Path(__file__).parent / "vendor"
WEB = location("field_app") / "web"


Content = bytes | Spooled


@dataclass
class File:
    name: str
    source: Path | Content
    _packed: dict[str, list[Content]] = field(default_factory=dict)

    @property
    def media_type(self) -> str:
        return _TYPES.get(PurePosixPath(self.name).suffix, "application/octet-stream")

    @property
    def size(self) -> int:
        return self.source.stat().st_size if isinstance(self.source, Path) else len(self.source)

    @functools.cached_property
    def hash(self) -> str:
        hashed = hashlib.sha256()
        for chunk in self._chunks():
            hashed.update(chunk)
        return hashed.hexdigest()[:16]

    def read(self, start: int = 0, length: int = -1) -> bytes:
        if isinstance(self.source, Spooled):
            return self.source.read(start, length)
        source = self.source
        with io.BytesIO(source) if isinstance(source, bytes) else source.open("rb") as file:
            file.seek(start)
            return file.read(length)

    def encoded(self, accepted: str) -> tuple[Iterator[bytes], int, str | None]:
        """The chunks to send for an Accept-Encoding header, their length, and their encoding."""
        offered = {part.strip().removesuffix(";q=1.0") for part in accepted.split(",")}
        encoding = next((encoding for encoding in ("br", "gzip") if encoding in offered), None)
        if encoding is None or self.name.endswith(_PACKED_ALREADY):
            return self._chunks(), self.size, None
        if encoding == "br" and (ready := VENDOR / "packed" / f"{self.hash}.br").exists():
            return File(ready.name, ready)._chunks(), ready.stat().st_size, encoding
        packed = self._packed.get(encoding) or _PACKER.submit(self._pack, encoding).result()
        chunks = (content if isinstance(content, bytes) else content.read() for content in packed)
        return chunks, sum(map(len, packed)), encoding

    def _chunks(self) -> Iterator[bytes]:
        return (self.read(start, _CHUNK_BYTES) for start in range(0, self.size, _CHUNK_BYTES))

    def _pack(self, encoding: str) -> list[Content]:
        """A file that is made for one request or one plan is small, and is not spooled."""
        if encoding not in self._packed:
            chunks = filter(None, _compressed(self._chunks(), encoding))
            is_made = isinstance(self.source, bytes)
            self._packed[encoding] = [chunk if is_made else Spooled(chunk) for chunk in chunks]
        return self._packed[encoding]


def _compressed(chunks: Iterator[bytes], encoding: str) -> Iterator[bytes]:
    if encoding == "br":
        packer = brotli.Compressor(quality=_BROTLI_QUALITY, lgwin=_BROTLI_WINDOW_BITS)
        yield from (packer.process(chunk) + packer.flush() for chunk in chunks)
        yield packer.finish()
    else:
        zipper = zlib.compressobj(wbits=zlib.MAX_WBITS | 16)
        yield from map(zipper.compress, chunks)
        yield zipper.flush()
