"""The `firstwave` command as a real process."""

import queue
import subprocess
import sys
import threading
import time
from pathlib import Path

import httpx

ROOT = Path(__file__).resolve().parents[2]
FIRSTWAVE = (sys.executable, "-m", "sync_server")


def firstwave(*arguments, **options):
    command = [*FIRSTWAVE, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, cwd=ROOT, timeout=120, **options)


def eventually(check, seconds=30):
    """The first true value of `check`."""
    deadline = time.monotonic() + seconds
    while not (value := check()):
        assert time.monotonic() < deadline, "it never became true"
        time.sleep(0.05)
    return value


class Server:
    """`firstwave serve` or `firstwave demo`, on a free port unless one is given."""

    def __init__(self, *arguments, port=0, program=FIRSTWAVE, cwd=ROOT):
        self._process = subprocess.Popen(
            [*program, *map(str, arguments), "--port", str(port)],
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            cwd=cwd,
        )
        self.pid = self._process.pid
        self.lines = []
        self._unread = queue.Queue()
        self._reader = threading.Thread(target=self._read, daemon=True)
        self._reader.start()
        try:
            self.url = self.printed("Firstwave is listening at ").split()[0].rstrip(".")
            self.port = int(self.url.rpartition(":")[2])
            # The port is bound already, so this waits until the server answers on it.
            httpx.get(f"{self.url}/health", verify=False, timeout=60, trust_env=False)
        except BaseException:
            self.kill()
            raise

    def printed(self, start):
        """The rest of the first line that begins so."""
        while True:
            for line in list(self.lines):
                if line.startswith(start):
                    return line.removeprefix(start).strip()
            assert self._unread.get(timeout=60), "".join(self.lines)

    def link(self, label):
        return self.printed(f"{label}: ")

    def stop(self):
        self._process.terminate()
        self._finish()
        return self._process.returncode

    def kill(self):
        self._process.kill()
        self._finish()

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.stop()

    def _finish(self):
        self._process.wait(30)
        self._reader.join(30)

    def _read(self):
        with self._process.stdout as output:
            for line in output:
                self.lines.append(line)
                self._unread.put(True)
        self._unread.put(False)
