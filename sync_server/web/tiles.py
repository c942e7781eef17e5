"""A county's background map, from an MBTiles file."""

import base64
import html
import re
import sqlite3
from contextlib import closing
from pathlib import Path

from shared_models.errors import FirstwaveError
from shared_models.maps.tiles import TileSet
from shared_models.text import digest, printable

_ZOOM_MAX = 24
_CREDIT_LENGTH_MAX = 200
_PICTURES = {b"\x89PNG": "image/png", b"\xff\xd8\xff": "image/jpeg", b"RIFF": "image/webp"}
_CLEAR = base64.b64decode("R0lGODlhAQABAIAAAAAAAAAAACH5BAEAAAAALAAAAAABAAEAAAICRAEAOw==")
_VECTOR = "holds vector tiles. Firstwave needs pictures: PNG, JPEG or WebP."


class TileFile:
    """It is only ever read."""

    def __init__(self, path: Path) -> None:
        self._address = f"{path.resolve().as_uri()}?mode=ro&immutable=1"
        try:
            self.tile_set = self._checked(path)
        except OSError as error:
            raise FirstwaveError(f"{path.name} cannot be read: {error.strerror}.") from None
        except sqlite3.Error as error:
            raise FirstwaveError(f"{path.name} is not an MBTiles file: {error}.") from None

    def tile(self, zoom: int, x: int, y: int) -> tuple[bytes, str]:
        """With its media type. Beyond the file's area it is a clear one."""
        if not (0 <= zoom <= _ZOOM_MAX and 0 <= x < 2**zoom and 0 <= y < 2**zoom):
            return _CLEAR, "image/gif"
        query = (
            "SELECT tile_data FROM tiles WHERE zoom_level = ? AND tile_column = ? AND tile_row = ?"
        )
        # MBTiles counts its rows from the south.
        (data,) = self._row(query, zoom, x, 2**zoom - 1 - y) or (None,)
        media_type = _media_type(data)
        return (bytes(data), media_type) if media_type and data else (_CLEAR, "image/gif")

    def _checked(self, path: Path) -> TileSet:
        with path.open("rb") as file:
            if file.read(7) == b"PMTiles":
                raise FirstwaveError(f"{path.name} is PMTiles. Convert it with pmtiles-convert.")
        said = {
            name: str(
                (self._row("SELECT value FROM metadata WHERE name = ?", name) or [""])[0] or ""
            )
            for name in ("format", "attribution")
        }
        if (sample := self._row("SELECT tile_data FROM tiles LIMIT 1")) is None:
            raise FirstwaveError(f"{path.name} has no tiles.")
        if not _media_type(sample[0]):
            is_vector = (
                said["format"].strip().lower() in ("pbf", "mvt") or "vector" in said["format"]
            )
            is_vector |= isinstance(sample[0], bytes) and sample[0].startswith(b"\x1f\x8b")
            cause = _VECTOR if is_vector else "has tiles that are not PNG, JPEG or WebP."
            raise FirstwaveError(f"{path.name} {cause}")
        zooms = [
            zoom
            for zoom in range(_ZOOM_MAX + 1)
            if self._row("SELECT 1 FROM tiles WHERE zoom_level = ? LIMIT 1", zoom)
        ]
        if not zooms:
            raise FirstwaveError(f"{path.name} has no tiles at a zoom from 0 to {_ZOOM_MAX}.")
        credit = html.unescape(re.sub(r"<[^<>]*>", "", said["attribution"][:5000]))
        return TileSet(
            id=digest(f"{path.stat().st_size} {path.stat().st_mtime_ns}")[:12],
            zoom_min=zooms[0],
            zoom_max=zooms[-1],
            credit=" ".join(printable(credit).split())[:_CREDIT_LENGTH_MAX],
        )

    def _row(self, query: str, *values: object) -> sqlite3.Row | None:
        with closing(sqlite3.connect(self._address, uri=True)) as database:
            row: sqlite3.Row | None = database.execute(query, values).fetchone()
        return row


def _media_type(data: object) -> str:
    starts = _PICTURES.items() if isinstance(data, bytes) else ()
    return next(
        (kind for start, kind in starts if isinstance(data, bytes) and data.startswith(start)), ""
    )
