"""A real server is killed, or runs out of disk, while devices write."""

import os
import random
import resource
import shutil
import signal
import subprocess
import sys
import time
from contextlib import closing
from pathlib import Path

import pytest

from sync_server.storage.store import DATABASE_NAME, open_store
from tests.support.api import scene_on
from tests.support.load import Load, ids_in
from tests.support.servers import FIRSTWAVE, ROOT, Server, eventually

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="uses Linux's process controls")

OWN_MOUNTS = ("unshare", "--user", "--map-root-user", "--mount")


def more_than(load, count):
    eventually(lambda: len(load.acknowledged) > count)


def test_a_commit_is_flushed_to_the_disk(tmp_path):
    """Killing a process cannot show this. Only a power cut could."""
    with closing(open_store(tmp_path)) as store:
        names = ("journal_mode", "synchronous", "fullfsync")
        assert [store.database.one(f"PRAGMA {name}") for name in names] == [
            "wal",
            2,
            1,
        ]


def test_a_hundred_kills_during_writes_lose_nothing_acknowledged(tmp_path):
    with Server("serve", "--data", tmp_path) as server, scene_on(server) as scene:
        load = Load(server.url, scene)
    arguments = ("serve", "--service", "--data", tmp_path, "--port", str(server.port))
    command, chance = (sys.executable, "-m", "tests.faults.forker", *arguments), random.Random(1)
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, cwd=ROOT, **pipes) as forker, load:
        for _ in range(100):
            before = len(load.acknowledged)
            print(file=forker.stdin, flush=True)
            child = int(forker.stdout.readline())
            try:
                while len(load.acknowledged) == before:
                    assert Path(f"/proc/{child}").exists(), "the server did not start again"
                    assert load.is_writing
                    time.sleep(0.002)
                time.sleep(chance.uniform(0, 0.02))
            finally:
                os.kill(child, signal.SIGKILL)
            assert int(forker.stdout.readline()) == -signal.SIGKILL
    assert len(load.acknowledged) > 300
    assert load.acknowledged <= ids_in(tmp_path)


def outlasts_a_full_disk(server, fill, free):
    """Returns all that was acknowledged."""
    with scene_on(server) as scene, Load(server.url, scene) as load:
        more_than(load, 30)
        fill()
        eventually(lambda: len(load.refusals) > 10)
        assert {refusal["code"] for refusal in load.refusals} == {"storage_failed"}
        free()
        more_than(load, len(load.acknowledged) + 30)
    return load.acknowledged


def test_a_full_disk_is_reported_and_loses_nothing_acknowledged(tmp_path):
    disk = tmp_path / "disk"
    disk.mkdir()
    mounted = (*OWN_MOUNTS, "sh", "-c", 'mount -t tmpfs -o size=16m small "$0" && exec "$@"', disk)
    if not shutil.which("unshare") or subprocess.run([*mounted, "true"]).returncode:
        pytest.skip("this machine does not let a test mount a small disk of its own")
    with Server("serve", "--data", disk, program=(*mounted, *FIRSTWAVE)) as server:
        inside = Path(f"/proc/{server.pid}/root{disk}")

        def fill():
            with pytest.raises(OSError, match="No space"):
                (inside / "filler").write_bytes(bytes(16 * 2**20))

        acknowledged = outlasts_a_full_disk(server, fill, (inside / "filler").unlink)
        shutil.copytree(inside, tmp_path / "copy")
    assert acknowledged <= ids_in(tmp_path / "copy")


def test_files_that_may_grow_no_more_lose_nothing_acknowledged(tmp_path):
    with Server("serve", "--data", tmp_path) as server:

        def limit(size):
            resource.prlimit(server.pid, resource.RLIMIT_FSIZE, (size, resource.RLIM_INFINITY))

        acknowledged = outlasts_a_full_disk(
            server,
            lambda: limit((tmp_path / f"{DATABASE_NAME}-wal").stat().st_size + 5000),
            lambda: limit(resource.RLIM_INFINITY),
        )
        server.kill()
    assert acknowledged <= ids_in(tmp_path)
