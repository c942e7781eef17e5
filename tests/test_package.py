import json
import re
import subprocess
import sys
import sysconfig
import venv

from tests.support.api import ask
from tests.support.servers import ROOT, Server


def test_a_wheel_gives_a_working_command_with_the_app_inside_from_any_folder(tmp_path):
    def run(*command):
        subprocess.run(command, check=True, capture_output=True, cwd=tmp_path)

    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path, ROOT)
    home = tmp_path / "installed"
    venv.create(home, with_pip=True)
    where = {"base": str(home), "platbase": str(home)}
    scripts, packages = (sysconfig.get_path(name, "venv", where) for name in ("scripts", "purelib"))
    run(f"{scripts}/pip", "install", "--no-deps", "--no-index", *tmp_path.glob("*.whl"))
    # It borrows this environment's libraries, but not its editable link to the checkout.
    (home / packages / "libraries.pth").write_text(sysconfig.get_path("purelib"))

    with Server("demo", "--empty", program=[f"{scripts}/firstwave"], cwd=tmp_path) as server:
        worker = ask(server, "/service-worker.js").text
        release = json.loads(re.match(r"const RELEASE = (.*);", worker)[1])
        files = [*release["files"], *release["renderers"]["skwasm"], "docs/viewer.js"]
        assert any(file.endswith("Inter-Bold.ttf") for file in files)
        for path in files:
            assert ask(server, f"/{path}", timeout=60).status_code == 200, path

    vendor = home / packages / "sync_server/web/vendor"
    for name in ("NOTICE.txt", "packed/NOTICES", "fonts/LICENSE.txt", "zxing/LICENSE"):
        assert "Copyright" in (vendor / name).read_text(encoding="utf-8"), name


def test_no_lock_file_records_a_download_address():
    for name in ("constraints.txt", "assets/package-lock.json"):
        assert "://" not in (ROOT / name).read_text(), name
