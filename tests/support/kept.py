import json
import shutil
from pathlib import Path

import pytest

KEPT = sorted(path.parent for path in Path(__file__).parents[1].glob("formats/kept/*/data"))
each_kept = pytest.mark.parametrize("kept", KEPT, ids=lambda folder: folder.name)
each_kept_phone = pytest.mark.parametrize(
    "kept",
    [path for path in KEPT if (path / "phone.json").exists()],
    ids=lambda folder: folder.name,
)


def copy_of_data(kept, folder):
    return shutil.copytree(kept / "data", folder / "data")


def kept_json(kept, name):
    return json.loads((kept / f"{name}.json").read_text())


def due_before_a_release(missing):
    """Every run's summary lists them, and with `--runxfail` they fail."""
    if missing:
        pytest.xfail(f"Before a release, see tests/formats/kept/README.md for {sorted(missing)}")
    assert not missing
