"""The demo's maps and proposals, with no signal."""

from contextlib import closing

from shared_models.incident.location import Position
from tests.support.browser import TABLET
from tests.support.network import Signal
from tests.support.servers import Server, eventually
from tests.support.tiles import GROUND, tiles_round, write_mbtiles

TILES_KEPT = """async () => (await (await caches.open("firstwave tiles")).keys()).length"""


def shows_tiles(tablet):
    picture = tablet.picture()
    return dict(map(reversed, picture.getcolors(2**24))).get(GROUND, 0) > picture.width * 30


def test_both_maps_and_the_next_departures_work_after_a_reload_with_no_signal(device, tmp_path):
    tiles = tiles_round(Position(38.41, -122.71), (9, 10, 16, 17), reach=2)
    path = write_mbtiles(tmp_path / "map.mbtiles", tiles, attribution="Made up")
    with Server("demo", "--tiles", path) as demo, closing(Signal(demo.port)) as signal:
        browser = device(TABLET)
        link = demo.link("Transportation").replace(str(demo.port), str(signal.port), 1)
        tablet = browser.open(link)
        tablet.kept_for_offline()
        assert not [url for url in browser.requests if "/tiles/" in url]
        tablet.tap("Menu", "Map of the scene")
        eventually(lambda: tablet.page.evaluate(TILES_KEPT) == 7 * 25 + 2 * 81, 120)

        signal.cut()
        tablet.page.context.new_cdp_session(tablet.page).send("Network.clearBrowserCache")
        tablet.page.reload()
        tablet.started().tap("Menu", "Next departures", "Next: Medic")
        tablet.sees("is en route to")
        tablet.tap("Close", "Map of the scene", "Hazard: Diesel", "Move Hazard")
        tablet.sees("Tap the map where it is")
        eventually(lambda: shows_tiles(tablet))
        tablet.page.mouse.click(300, 300)
        tablet.sees("Saved: Hazard: Diesel is on the map")
        tablet.tap("Close", "Map of the region")
        tablet.sees("Due in")
        eventually(lambda: shows_tiles(tablet))
        assert {url.split("/")[2] for url in browser.requests if url.startswith("http")} == {
            f"127.0.0.1:{signal.port}"
        }
