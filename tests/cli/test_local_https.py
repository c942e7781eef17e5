import datetime
import socket
import ssl
import stat
from types import SimpleNamespace

import httpx
import psutil
import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.x509.verification import PolicyBuilder, Store, VerificationError

from shared_models.errors import FirstwaveError
from sync_server import address
from sync_server.cli.listening import reachable_host
from sync_server.trust.authority import Authority, authority_in
from tests.support.servers import Server


def test_a_phone_that_takes_the_root_from_the_page_trusts_the_server_after_a_restart_too(tmp_path):
    with Server("serve", "--data", tmp_path, "--local-https") as server:
        page = httpx.get(server.link("Trust"), trust_env=False).text
        root = httpx.get(f"{server.link('Trust')}firstwave.crt", trust_env=False).content
        with pytest.raises(httpx.ConnectError, match="CERTIFICATE_VERIFY_FAILED"):
            httpx.get(f"{server.url}/health", trust_env=False)
    fingerprint = x509.load_der_x509_certificate(root).fingerprint(hashes.SHA256()).hex(" ").upper()
    assert fingerprint in page
    assert "any device at a private address" in page
    assert fingerprint in "".join(server.lines)
    trusting = ssl.create_default_context(cadata=root)
    trusting.verify_flags |= ssl.VERIFY_X509_STRICT
    with Server("serve", "--data", tmp_path, "--local-https") as server:
        assert server.link("Open").startswith("https://")
        assert httpx.get(f"{server.url}/health", verify=trusting, trust_env=False).is_success
    for secret in ("issuer.pem", "server.pem"):
        assert stat.S_IMODE((tmp_path / "authority" / secret).stat().st_mode) == 0o600


def verified(authority, host):
    leaf, issuer = x509.load_pem_x509_certificates(authority.issue(host, ()).read_bytes())
    policy = PolicyBuilder().store(Store([authority.root]))
    return policy.build_server_verifier(x509.DNSName(host)).verify(leaf, [issuer])[0]


@pytest.mark.parametrize("site", ["bank.example", "hr.county.local", "payroll.internal"])
def test_a_stolen_laptop_cannot_pose_as_another_site(site, tmp_path, monkeypatch):
    monkeypatch.setattr(socket, "gethostname", lambda: "Van.county.local")
    authority = authority_in(tmp_path, "192.168.8.2")
    leaf = verified(authority, "van.local")
    assert leaf.not_valid_after_utc - leaf.not_valid_before_utc < datetime.timedelta(398)
    with pytest.raises(FirstwaveError, match=f"cannot vouch for {site}") as refusal:
        authority.issue(site, ())
    assert "van.local" in refusal.value.message
    assert "delete" not in refusal.value.message.lower()
    monkeypatch.setattr(Authority, "covers", lambda self, host: True)
    with pytest.raises(VerificationError, match="constraint"):
        verified(authority, site)


def test_an_authority_of_the_first_release_works_on_and_says_how_far_it_reaches(
    tmp_path, monkeypatch
):
    with monkeypatch.context() as released:
        wide = ["local", "localhost", "internal", "home.arpa"]
        released.setattr("sync_server.trust.authority._own_names", lambda host: wide)
        made = authority_in(tmp_path, "192.168.8.2")
    authority = authority_in(tmp_path, "192.168.8.2")
    assert authority.fingerprint == made.fingerprint
    assert verified(authority, "van.local")
    assert "local, localhost, internal or home.arpa" in authority.reach


@pytest.fixture
def lone(monkeypatch):
    """Gives this computer these interfaces, and no route beyond them."""

    def with_interfaces(down=(), **addresses):
        listed = {
            name: [SimpleNamespace(family=socket.AF_INET, address=at)]
            for name, at in addresses.items()
        }
        states = {name: SimpleNamespace(isup=name not in down) for name in addresses}
        monkeypatch.setattr(address, "_routed_address", lambda: None)
        monkeypatch.setattr(psutil, "net_if_addrs", lambda: listed)
        monkeypatch.setattr(psutil, "net_if_stats", lambda: states)

    return with_interfaces


def test_on_a_lone_access_point_the_laptop_takes_its_address_there(lone):
    lone(
        lo="127.0.0.1",
        docker0="172.17.0.1",
        eth0="10.0.0.7",
        usb0="169.254.3.3",
        wlan0="192.168.8.2",
        down=["eth0"],
    )
    assert reachable_host("0.0.0.0", is_needed=True) == "192.168.8.2"


def test_with_no_network_the_laptop_is_told_to_join_one_and_another_server_starts(lone):
    lone(lo="127.0.0.1", docker0="172.17.0.1")
    with pytest.raises(FirstwaveError, match="Join the Wi-Fi"):
        reachable_host("0.0.0.0", is_needed=True)
    assert reachable_host("0.0.0.0", is_needed=False) == socket.gethostname()
