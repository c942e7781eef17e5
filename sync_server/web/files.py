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


@dataclass
class File:
    name: str
    source: Path | bytes
    _packed: dict[str | None, list[bytes]] = field(default_factory=dict)

    @property
    def media_type(self) -> str:
        return _TYPES.get(PurePosixPath(self.name).suffix, "application/octet-stream")

    @property
    def size(self) -> int:
        return len(self.source) if isinstance(self.source, bytes) else self.source.stat().st_size

    @functools.cached_property
    def hash(self) -> str:
        with self._open() as source:
            return hashlib.file_digest(source, "sha256").hexdigest()[:16]

    def read(self, start: int = 0, length: int = -1) -> bytes:
        with self._open() as source:
            source.seek(start)
            return source.read(length)

    def encoded(self, accepted: str) -> tuple[list[bytes], str | None]:
        """The chunks to send for an Accept-Encoding header, and their encoding."""
        offered = {each.strip().removesuffix(";q=1.0") for each in accepted.split(",")}
        encoding = next((each for each in ("br", "gzip") if each in offered), None)
        encoding = None if self.name.endswith(_PACKED_ALREADY) else encoding
        if encoding not in self._packed:
            self._packed[encoding] = _PACKER.submit(self._pack, encoding).result()
        return self._packed[encoding], encoding

    def _open(self) -> io.BytesIO | io.BufferedReader:
        return io.BytesIO(self.source) if isinstance(self.source, bytes) else self.source.open("rb")

    def _pack(self, encoding: str | None) -> list[bytes]:
        if encoding not in self._packed:
            with self._open() as source:
                chunks = iter(lambda: source.read(_CHUNK_BYTES), b"")
                self._packed[encoding] = list(filter(None, _compressed(chunks, encoding)))
        return self._packed[encoding]


def _compressed(chunks: Iterator[bytes], encoding: str | None) -> Iterator[bytes]:
    if encoding == "br":
        packer = brotli.Compressor(quality=_BROTLI_QUALITY, lgwin=_BROTLI_WINDOW_BITS)
        yield from (packer.process(each) + packer.flush() for each in chunks)
        yield packer.finish()
    elif encoding == "gzip":
        zipper = zlib.compressobj(wbits=zlib.MAX_WBITS | 16)
        yield from map(zipper.compress, chunks)
        yield zipper.flush()
    else:
        yield from chunks
