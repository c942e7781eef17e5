"""`firstwave export`, from its start to its end."""

import tempfile
import time

from tests.benchmarks.incident import incident_of
from tests.support.servers import firstwave


def export():
    with incident_of(2000) as (server, _), tempfile.TemporaryDirectory() as out:
        start_s = time.perf_counter()
        firstwave("export", "--data", server.data, "--out", out, "--with-identities", check=True)
        return {"export_2000_s": time.perf_counter() - start_s}
