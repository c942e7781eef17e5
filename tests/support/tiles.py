"""Made-up tile files."""

import io
import sqlite3
from contextlib import closing

from PIL import Image, ImageDraw

from shared_models.maps.geometry import TILE_DOTS, projected

GROUND = (222, 232, 200)


def picture(words, kind="PNG"):
    image, file = Image.new("RGB", (TILE_DOTS, TILE_DOTS), GROUND), io.BytesIO()
    pen = ImageDraw.Draw(image)
    pen.rectangle((0, 0, TILE_DOTS, TILE_DOTS), outline="white", width=2)
    pen.text((8, 8), words, fill="grey")
    image.save(file, kind)
    return file.getvalue()


def tiles_round(position, zooms, reach=3):
    """By zoom, column and row from the north."""
    tiles = {}
    for zoom in zooms:
        x, y = (int(dots // TILE_DOTS) for dots in projected(position, zoom))
        for column in range(x - reach, x + reach + 1):
            for row in range(y - reach, y + reach + 1):
                tiles[zoom, column, row] = picture(f"{zoom}/{column}/{row}")
    return tiles


def write_mbtiles(path, tiles, **metadata):
    with closing(sqlite3.connect(path)) as database, database:
        database.execute("CREATE TABLE metadata (name, value)")
        database.execute("CREATE TABLE map (zoom_level, tile_column, tile_row, tile_data)")
        database.execute("CREATE VIEW tiles AS SELECT * FROM map")
        database.executemany("INSERT INTO metadata VALUES (?, ?)", metadata.items())
        rows = ((zoom, x, 2**zoom - 1 - y, data) for (zoom, x, y), data in tiles.items())
        database.executemany("INSERT INTO map VALUES (?, ?, ?, ?)", rows)
    return path
