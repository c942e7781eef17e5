"""Devices that write as fast as a server answers, and remember only what it acknowledged."""

import contextlib
import sqlite3
import threading
import time

import httpx

from shared_models.details import slots
from sync_server.storage.store import DATABASE_NAME


class Load:
    """They never send anything twice, so nothing can mend a record that the server lost."""

    def __init__(self, url, scene, count=4):
        self.acknowledged, self.refusals = set(), []
        self._url = f"{url}/api/v1/logs/{scene.log}/sync"
        self._ending = threading.Event()
        self.devices = [scene.join(f"Engine {number}") for number in range(count)]
        self._threads = [
            threading.Thread(target=self._write, args=(device,)) for device in self.devices
        ]

    def __enter__(self):
        for thread in self._threads:
            thread.start()
        return self

    def __exit__(self, *error):
        self._ending.set()
        for thread in self._threads:
            thread.join()

    @property
    def is_writing(self):
        return all(thread.is_alive() for thread in self._threads)

    def _write(self, device):
        headers = {"Authorization": f"Bearer {device.token}"}
        with httpx.Client(headers=headers, trust_env=False, timeout=30) as client:
            while not self._ending.is_set():
                device.working_copy.unsent.clear()
                tag = f"{device.author.writer[:6]}-{len(device.fold.events)}"
                details = [device.detail_of(device.note(tag, slots.NAME, name="Ada")).text]
                known = device.fold.events
                events = [
                    known[event_id].text
                    for event_id in device.working_copy.unsent
                    if event_id in known
                ]
                try:
                    reply = client.post(self._url, json={"events": events, "details": details})
                except httpx.TransportError:
                    time.sleep(0.05)
                    continue
                if reply.is_success:
                    self.acknowledged.update(reply.json()["stored"])
                else:
                    self.refusals.append(reply.json()["error"])
                    time.sleep(0.05)


def ids_in(database):
    """Those of its events and details, once it has passed SQLite's own check."""
    path = database / DATABASE_NAME if database.is_dir() else database
    with contextlib.closing(sqlite3.connect(path)) as connection:
        assert connection.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
        rows = connection.execute("SELECT id FROM events UNION SELECT id FROM details")
        return {event_id for (event_id,) in rows}
