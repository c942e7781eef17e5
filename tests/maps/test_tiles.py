import gzip

import httpx
import pytest

from shared_models.incident.location import Position
from shared_models.maps.tiles import TileSet
from tests.support.scenarios import command
from tests.support.servers import Server
from tests.support.tiles import picture, write_mbtiles


def test_a_server_gives_each_tile_by_its_row_from_the_north_and_the_credit_as_text(tmp_path):
    tiles = {
        (3, 1, 2): picture("north"),
        (3, 1, 5): picture("south"),
        (5, 0, 0): picture("", "JPEG"),
    }
    credit = '<a href="https://example.test">&copy; The\ncounty</a>'
    path = write_mbtiles(tmp_path / "county #1?.mbtiles", tiles, attribution=credit)
    with (
        Server("serve", "--data", tmp_path / "data", "--tiles", path) as server,
        httpx.Client(base_url=server.url, trust_env=False) as client,
    ):
        said = TileSet(**client.get("/site.json").json()["tiles"])
        assert (said.zoom_min, said.zoom_max, said.credit) == (3, 5, "© The county")
        assert all(client.get(said.path(*place)).content == data for place, data in tiles.items())
        assert client.get(said.path(5, 0, 0)).headers["content-type"] == "image/jpeg"
        for beyond in ((3, 2, 2), (3, 8, 0), (10**30, 0, 0)):
            assert client.get(said.path(*beyond)).headers["content-type"] == "image/gif"
        assert client.get("/tiles/another/3/1/2").status_code == 404


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda path: None, "cannot be read: No such file"),
        (lambda path: path.write_bytes(b""), "is not an MBTiles file: no such table"),
        (lambda path: path.write_bytes(picture("")), "is not an MBTiles file"),
        (lambda path: path.write_bytes(b"PMTiles\x03" + bytes(200)), "pmtiles-convert"),
        (lambda path: write_mbtiles(path, {}, format="png"), "has no tiles"),
        (lambda path: write_mbtiles(path, {(1, 0, 0): b"\x1a\x05"}, format="PBF"), "vector tiles"),
        (lambda path: write_mbtiles(path, {(1, 0, 0): gzip.compress(b"")}), "vector tiles"),
        (lambda path: write_mbtiles(path, {(1, 0, 0): "<svg/>"}), "not PNG, JPEG or WebP"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause_before_anything_is_made(tmp_path, make, cause):
    make(tmp_path / "map.mbtiles")
    result = command("serve", "--data", tmp_path / "data", "--tiles", tmp_path / "map.mbtiles")
    assert (result.exit_code, cause in result.output) == (1, True), result.output
    assert not (tmp_path / "data").exists()


def test_a_device_keeps_the_scenes_own_tile_at_every_zoom_first():
    paths = TileSet(id="a", zoom_min=0, zoom_max=17).round(Position(51.5007, -0.1246))
    assert (paths[0], paths[9]) == ("tiles/a/8/127/85", "tiles/a/17/65490/43588")
    assert len(set(paths)) == len(paths) == 8 * 25 + 2 * 81
