"""The offline journey in WebKit: `xvfb-run -a python -m tests.webkit`.

It needs Debian's webkit2gtk-driver, gir1.2-webkit2-4.1, python3-gi, xvfb and xauth.
"""

import os
import shutil
import tempfile
import time
from contextlib import closing
from pathlib import Path

from selenium import webdriver
from selenium.webdriver.common.by import By
from selenium.webdriver.webkitgtk.service import Service

from tests.support.api import scene_on
from tests.support.network import Signal
from tests.support.servers import Server, eventually

WORDS = """return [...document.querySelectorAll("flt-semantics")]
  .map((each) => each.ariaLabel || each.textContent).join("\\n")"""
BUTTON = """return [...document.querySelectorAll("flt-semantics[role=button]")]
  .find((each) => (each.ariaLabel || each.textContent).trim().startsWith(arguments[0]))"""


class Tab:
    def __init__(self, profile):
        self._profile = profile
        self._start()

    def _start(self):
        options = webdriver.WebKitGTKOptions()
        options.binary_location = str(Path(__file__).parent / "support/webkit_browser.py")
        options.add_argument(self._profile)
        # The locale C hangs Flutter.
        service = Service(
            shutil.which("WebKitWebDriver"),
            env=os.environ | {"LANG": "en_US.UTF-8", "LC_ALL": "en_US.UTF-8"},
        )
        self.driver = webdriver.WebKitGTK(options=options, service=service)

    def close(self):
        self.driver.quit()

    def restart(self):
        self.close()
        self._start()

    def visit(self, url):
        self.driver.get("about:blank")
        self.driver.get(url)
        self.loses("splash")
        self.driver.execute_script("document.querySelector('flt-semantics-placeholder').click()")

    def loses(self, element):
        asked = f"return !document.getElementById('{element}')"
        eventually(lambda: self.driver.execute_script(asked), 180)

    def sees(self, words):
        eventually(lambda: words in self.driver.execute_script(WORDS), 60)
        print(f"Saw: {words}")

    def tap(self, *starts):
        for start in starts:
            time.sleep(0.5)
            eventually(lambda start=start: self.driver.execute_script(BUTTON, start)).click()

    def type(self, start, text):
        field = self.driver.find_element(By.CSS_SELECTOR, f"input[aria-label^='{start}']")
        field.click()
        time.sleep(0.5)
        field.send_keys(text)


def journey(tab, scene, signal):
    base = f"http://127.0.0.1:{signal.port}"
    tab.visit(scene.link(base, "triage"))
    tab.sees("All sent to County")
    tab.loses("download")
    signal.cut()
    tab.type("Tag number", "a1")
    tab.tap("Immediate")
    tab.sees("Saved: A1 is Immediate")
    tab.tap("Minor", "Minor", "Minor")
    tab.sees("Offline, 4 waiting")

    tab.restart()
    tab.visit(base)
    tab.sees("Minor, 3 by me")
    tab.tap("Minor")
    tab.sees("Offline, 5 waiting")
    assert scene.sheet["total"] == 0
    signal.restore()
    tab.sees("All sent to County")
    assert (scene.sheet["reported"]["minor"], scene.sheet["tracked"]["immediate"]) == (4, 1)

    tab.visit(scene.link(base, "transportation"))
    tab.sees("Still on scene: 4 to 5.")
    tab.type("Ambulance name", "Medic 1")
    tab.tap("Attach", "A1", "Load Medic 1", "Send Medic 1")
    eventually(lambda: scene.sheet["places"]["in_transit"] == 1)


def main(folder):
    with (
        Server("serve", "--data", f"{folder}/server", "--name", "County") as server,
        scene_on(server) as scene,
        closing(Signal(server.port)) as signal,
        closing(Tab(f"{folder}/profile")) as tab,
    ):
        journey(tab, scene, signal)
        print(f"The journey passed in WebKitGTK {tab.driver.capabilities['browserVersion']}.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(scratch)
