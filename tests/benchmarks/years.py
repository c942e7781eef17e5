"""Three costs after five years, each against a county that is a few days old."""

import gc
import statistics
import tempfile
import time
from pathlib import Path

from tests.benchmarks.centers_years import centers_years
from tests.benchmarks.five_years import COUNTY_PLAN, five_years
from tests.benchmarks.idling import idle_cpu
from tests.support.county import County
from tests.support.scene import MEMORIAL
from tests.support.screen import TABLET

_RUNS = 9
_TIDIED_AFTER_S = 60


def years():
    new, old = _costs(incidents=1, days=2, activations=1), _costs(1000, 1825, 330)
    figures = {"years_ratio": max(old[key] / new[key] for key in new)}
    for key in new:
        figures |= {f"years_{key}": old[key], f"new_{key}": new[key]}
    return figures


def _costs(incidents, days, activations):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        five_years(folder, incidents, devices=2 * incidents)
        centers_years(folder, days, activations)
        idle = idle_cpu(folder)
        with County(folder, COUNTY_PLAN) as county:
            return {
                "idle_percent": 100 * idle,
                "hospital_start_ms": _hospital_start_ms(county),
                "agency_redraw_ms": _agency_redraw_ms(county),
            }


def _in_use(county, job):
    """A device that has long had everything."""
    screen = county.open(job, TABLET)
    while not all(screen.app.device.status(log).is_current for log in screen.app.device.followed):
        county.wait(1)
    for _ in range(2):
        county.wait(_TIDIED_AFTER_S)
        screen.reload()
    return screen


def _median_ms(work):
    def once():
        gc.collect()
        before_s = time.process_time()
        work()
        return time.process_time() - before_s

    return 1000 * statistics.median(once() for _ in range(_RUNS))


def _hospital_start_ms(county):
    screen = _in_use(county, "hospital_command")

    def start():
        screen.reload()
        device = screen.app.device
        screen.until(lambda: all(device.status(log).is_current for log in device.followed))

    took_ms = _median_ms(start)
    screen.sees(MEMORIAL, "Night-shift start")
    screen.close()
    return took_ms


def _agency_redraw_ms(county):
    screen = _in_use(county, "agency")
    screen.tap("Activate", "Full", "Save", "Forms")
    screen.sees("Earlier activations")

    def redraw():
        screen.redraw()
        county.wait(0.05)

    return _median_ms(redraw)
