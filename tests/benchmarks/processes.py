"""All the processes of one Chromium, which Playwright starts as a group of their own."""

import contextlib
import os
import signal
import threading
import time
from pathlib import Path

_RUNS_S = 0.002


def _group_of(browser):
    """The process ids, each with its command line."""
    found = {}
    for folder in Path("/proc").glob("[0-9]*"):
        with contextlib.suppress(OSError):
            pid = int(folder.name)
            found[pid] = os.getpgid(pid), (folder / "cmdline").read_text()
    mark = f"--user-data-dir={browser.profile}"
    leader = next(pid for pid, (group, line) in found.items() if pid == group and mark in line)
    return leader, {pid: line for pid, (group, line) in found.items() if group == leader}


def cpu_s(browser):
    stats = (Path(f"/proc/{pid}/stat").read_text() for pid in _group_of(browser)[1])
    ticks = sum(int(each) for stat in stats for each in stat.rpartition(")")[2].split()[11:13])
    return ticks / os.sysconf("SC_CLK_TCK")


def tab_mb(browser):
    """The largest renderer's share of memory, which holds the page and its worker."""
    renderers = (pid for pid, line in _group_of(browser)[1].items() if "--type=renderer" in line)
    rollups = (Path(f"/proc/{pid}/smaps_rollup").read_text() for pid in renderers)
    return max(int(rollup.partition("Pss:")[2].split()[0]) for rollup in rollups) / 1000


@contextlib.contextmanager
def slowed(browser, times):
    """It is stopped for most of every few milliseconds. DevTools' throttle spares a worker."""
    leader, ending = _group_of(browser)[0], threading.Event()

    def throttle():
        while not ending.is_set():
            began_s = time.monotonic()
            time.sleep(_RUNS_S)
            os.killpg(leader, signal.SIGSTOP)
            time.sleep((time.monotonic() - began_s) * (times - 1))
            os.killpg(leader, signal.SIGCONT)

    throttler = threading.Thread(target=throttle)
    if times > 1:
        throttler.start()
    try:
        yield
    finally:
        ending.set()
        if times > 1:
            throttler.join()
