import datetime
import ssl
import stat

import httpx
import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.x509.verification import PolicyBuilder, Store, VerificationError

from shared_models.errors import FirstwaveError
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


def test_a_stolen_laptop_cannot_pose_as_a_public_site(tmp_path, monkeypatch):
    authority = authority_in(tmp_path, "192.168.8.2")
    leaf = verified(authority, "van.local")
    assert leaf.not_valid_after_utc - leaf.not_valid_before_utc < datetime.timedelta(398)
    with pytest.raises(FirstwaveError, match="cannot vouch for bank"):
        authority.issue("bank.example", ())
    monkeypatch.setattr(Authority, "covers", lambda self, host: True)
    with pytest.raises(VerificationError, match="constraint"):
        verified(authority, "bank.example")
