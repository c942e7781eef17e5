import json
import re

import pytest
import zxingcpp
from PIL import Image

from shared_models.access.jobs import Job
from shared_models.access.links import read_link
from sync_server.system import new_id
from tests.support.api import ask
from tests.support.network import make_certificate
from tests.support.scenarios import EVERY_ACTION, command
from tests.support.servers import Server, eventually, firstwave

HALVES = {"█": (255, 255), "▀": (255, 0), "▄": (0, 255), " ": (0, 0)}


def scanned(lines):
    """What a camera reads from a QR code drawn in block characters."""
    drawn = [line.rstrip("\n") for line in lines if re.fullmatch("[█▀▄ ]{20,}\n", line)]
    dots = bytes(HALVES[block][half] for line in drawn for half in (0, 1) for block in line)
    picture = Image.frombytes("L", (len(drawn[0]), 2 * len(drawn)), dots)
    (code,) = zxingcpp.read_barcodes(picture.resize((picture.width * 6, picture.height * 6), 0))
    return code.text


def test_serve_prints_a_link_and_its_qr_code_which_enrol_an_agency_device(tmp_path):
    with Server("serve", "--data", tmp_path / "new", "--plan", "Napa") as server:
        link, token = server.link("Open"), new_id()
        enrolled = ask(server, "/api/v1/enrolments", token, {"code": read_link(link).enrolment})
        assert enrolled.json()["kind"] == "agency"
        assert ask(server, "/api/v1/incidents", token).json()["plan"]["name"] == "napa"
    assert scanned(server.lines) == link
    assert server.url.startswith("http://127.0.0.1:")
    assert "For phones, add --host" in "".join(server.lines)


def test_a_service_prints_no_secret_and_leaves_no_link_open(tmp_path):
    with Server("serve", "--data", tmp_path, "--service") as server:
        assert command("credentials", "list", "--data", tmp_path, "--json").stdout == "[]\n"
    assert not re.search("Open:|#e=", "".join(server.lines))


def test_every_link_uses_the_public_url(tmp_path):
    public = "https://mci.example.org/county"
    with Server("demo", "--empty", "--data", tmp_path, "--public-url", f"{public}/") as server:
        links = [server.link(label) for label in ("Open", *(job.label for job in Job))]
        assert ask(server, "/site.json").json()["public_url"] == public
    links.append(command("credentials", "enrol", "peer", "Laptop", "--data", tmp_path).stdout[6:])
    assert all(link.startswith(f"{public}/#") for link in links)


def test_replay_reaches_a_server_over_https_only_when_it_trusts_it(tmp_path, monkeypatch):
    made = make_certificate(tmp_path)
    with Server("serve", "--data", tmp_path, "--cert", made.cert, "--key", made.key) as server:
        replay = ("replay", EVERY_ACTION, "--plan", "sonoma", "--server", server.link("Open"))
        assert "does not trust the server's certificate" in firstwave(*replay).stderr
        monkeypatch.setenv("SSL_CERT_FILE", str(made.cert))
        assert "Total: 18." in firstwave(*replay).stdout


def test_the_demos_patients_appear_are_treated_and_leave(tmp_path):
    def sheet():
        return json.loads(command("worksheet", "--data", tmp_path, "--json").stdout)

    with Server("demo", "--data", tmp_path) as server:
        assert [read_link(server.link(job.label)).job for job in Job] == list(Job)
        first = sheet()
        assert (first["incident"]["drill"], first["incident"]["plan"]) == (True, "sonoma")
        assert any(area["records"] for area in first["treatment_areas"].values())
        eventually(lambda: sheet()["transported"] > first["transported"], 60)
        assert sheet()["not_yet_tagged"] < first["not_yet_tagged"]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (("--plan", "atlantis"), "Choose from: "),
        (("--public-url", "example.org"), "must look like https://"),
        (("--cert", EVERY_ACTION), "must be a PEM certificate"),
        (("--key", EVERY_ACTION), "--key needs --cert"),
    ],
)
def test_a_bad_option_gets_a_plain_error(tmp_path, options, cause):
    result = command("serve", "--data", tmp_path, *options)
    assert result.exit_code == 1
    assert cause in result.stderr


def test_a_port_in_use_gets_a_plain_error(server, tmp_path):
    assert "is in use" in command("serve", "--data", tmp_path, "--port", server.port).stderr
