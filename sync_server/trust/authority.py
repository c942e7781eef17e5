"""A certificate authority for one laptop.

The root's key signs one issuer and is then thrown away. Both can vouch only for private
addresses and the laptop's own names, so a stolen laptop cannot pose as another named site to phones
that trust it.
"""

import datetime
import ipaddress
import re
import socket
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.x509.oid import ExtendedKeyUsageOID, NameOID

from shared_models.errors import FirstwaveError
from sync_server.system import new_id, write_secret

_PRIVATE_NETWORKS = (
    "10.0.0.0/8",
    "172.16.0.0/12",
    "192.168.0.0/16",
    "169.254.0.0/16",
    "100.64.0.0/10",
    "127.0.0.0/8",
    "fc00::/7",
    "::1/128",
)
_AUTHORITY_DAYS = 3650
_SERVER_DAYS = 397
"""The most that every browser allows."""
_BACKDATED_DAYS = 30
"""For phones whose clocks are behind."""
_DNS_NAME = re.compile(
    r"(?:[a-z0-9](?:[a-z0-9-]{0,61}[a-z0-9])?\.)*[a-z0-9](?:[a-z0-9-]*[a-z0-9])?"
)
_PEM = serialization.Encoding.PEM


@dataclass(frozen=True)
class Authority:
    root: x509.Certificate
    issuer: x509.Certificate
    key: ec.EllipticCurvePrivateKey
    folder: Path

    @property
    def name(self) -> str:
        return str(self.root.subject.get_attributes_for_oid(NameOID.COMMON_NAME)[0].value)

    @property
    def fingerprint(self) -> str:
        return self.root.fingerprint(hashes.SHA256()).hex(" ").upper()

    @property
    def days_left(self) -> int:
        return (self.root.not_valid_after_utc - _now()).days

    @property
    def reach(self) -> str:
        """Read from the certificate, since the first release made wider ones."""
        return (
            "Whoever holds this laptop can pose as any device at a private address, such as a "
            f"router, and as any name that is, or is under, {self._names}."
        )

    @property
    def _limits(self) -> list[x509.GeneralName]:
        limits = self.issuer.extensions.get_extension_for_class(x509.NameConstraints).value
        return limits.permitted_subtrees or []

    @property
    def _names(self) -> str:
        *others, last = (limit.value for limit in self._limits if isinstance(limit, x509.DNSName))
        return f"{', '.join(others)} or {last}" if others else last

    def covers(self, host: str) -> bool:
        return any(_is_within(host, limit) for limit in self._limits)

    def issue(self, host: str, other_hosts: Sequence[str]) -> Path:
        """A fresh key and chain in one file. Made at each start, so none lapses on a shelf."""
        if self.days_left < 1:
            raise FirstwaveError(
                f"The local authority has expired. Delete {self.folder} to make a new one, "
                "which each phone must then trust."
            )
        if not self.covers(host):
            raise FirstwaveError(
                f"The local authority cannot vouch for {host}. Give --host this laptop's private "
                f"address on the Wi-Fi, or --public-url a name under {self._names}."
            )
        hosts = dict.fromkeys(filter(self.covers, (host, *other_hosts)))
        key, start = _new_key(), _now() - datetime.timedelta(days=_BACKDATED_DAYS)
        end = min(start + datetime.timedelta(days=_SERVER_DAYS), self.root.not_valid_after_utc)
        certificate = (
            _begin("Firstwave server", key, self.issuer.subject, self.key, end)
            .add_extension(x509.BasicConstraints(ca=False, path_length=None), critical=True)
            .add_extension(_usage(signs_certificates=False), critical=True)
            .add_extension(x509.ExtendedKeyUsage([ExtendedKeyUsageOID.SERVER_AUTH]), False)
            .add_extension(x509.SubjectAlternativeName(list(map(_as_name, hosts))), False)
            .sign(self.key, hashes.SHA256())
        )
        return _write(self.folder / "server.pem", key, certificate, self.issuer)


def authority_in(data: Path, host: str) -> Authority:
    """The data folder's own. A new one also covers `host`, if that is a name."""
    folder = data / "authority"
    path = folder / "issuer.pem"
    try:
        if not path.exists():
            folder.mkdir(mode=0o700, exist_ok=True)
            _create_authority(path, host)
        text = path.read_bytes()
        issuer, root = x509.load_pem_x509_certificates(text)
        key = serialization.load_pem_private_key(text, None)
        (folder / "root.pem").write_bytes(root.public_bytes(_PEM))
    except OSError as error:
        raise FirstwaveError(f"Cannot use {folder}: {error.strerror}.") from None
    except ValueError:
        raise FirstwaveError(f"{path} is damaged. Delete it to make a new authority.") from None
    assert isinstance(key, ec.EllipticCurvePrivateKey)
    return Authority(root, issuer, key, folder)


def local_name() -> str:
    """By which multicast DNS knows this computer."""
    return f"{socket.gethostname().partition('.')[0].lower()}.local"


def _own_names(host: str) -> list[str]:
    names = filter(_DNS_NAME.fullmatch, dict.fromkeys((host, local_name(), "localhost")))
    return [name for name in names if isinstance(_as_name(name), x509.DNSName)]


def _create_authority(path: Path, host: str) -> None:
    limits = x509.NameConstraints(
        [
            *map(x509.DNSName, _own_names(host)),
            *(x509.IPAddress(ipaddress.ip_network(network)) for network in _PRIVATE_NETWORKS),
        ],
        None,
    )
    root_key, key, mark = _new_key(), _new_key(), new_id()[:6].upper()
    root_name, end = f"Firstwave authority {mark}", _now() + datetime.timedelta(_AUTHORITY_DAYS)

    def signed(name: str, holder: ec.EllipticCurvePrivateKey, below: int) -> x509.Certificate:
        return (
            _begin(name, holder, _called(root_name), root_key, end)
            .add_extension(x509.BasicConstraints(ca=True, path_length=below), critical=True)
            .add_extension(_usage(signs_certificates=True), critical=True)
            .add_extension(limits, critical=True)
            .sign(root_key, hashes.SHA256())
        )

    _write(path, key, signed(f"Firstwave issuer {mark}", key, 0), signed(root_name, root_key, 1))


def _begin(
    name: str,
    key: ec.EllipticCurvePrivateKey,
    issuer: x509.Name,
    signer: ec.EllipticCurvePrivateKey,
    end: datetime.datetime,
) -> x509.CertificateBuilder:
    public, by = key.public_key(), signer.public_key()
    return (
        x509.CertificateBuilder(issuer, _called(name), public, x509.random_serial_number())
        .not_valid_before(_now() - datetime.timedelta(days=_BACKDATED_DAYS))
        .not_valid_after(end)
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(public), critical=False)
        .add_extension(x509.AuthorityKeyIdentifier.from_issuer_public_key(by), critical=False)
    )


def _usage(*, signs_certificates: bool) -> x509.KeyUsage:
    return x509.KeyUsage(
        digital_signature=not signs_certificates,
        key_cert_sign=signs_certificates,
        crl_sign=signs_certificates,
        content_commitment=False,
        key_encipherment=False,
        data_encipherment=False,
        key_agreement=False,
        encipher_only=False,
        decipher_only=False,
    )


def _write(path: Path, key: ec.EllipticCurvePrivateKey, *chain: x509.Certificate) -> Path:
    secret = key.private_bytes(
        _PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    )
    write_secret(path, secret + b"".join(certificate.public_bytes(_PEM) for certificate in chain))
    return path


def _is_within(host: str, limit: x509.GeneralName) -> bool:
    name = _as_name(host)
    if isinstance(name, x509.IPAddress):
        return isinstance(limit, x509.IPAddress) and name.value in limit.value  # type: ignore[operator]
    is_sound = isinstance(limit, x509.DNSName) and _DNS_NAME.fullmatch(host)
    return bool(is_sound) and f".{host}".endswith(f".{limit.value}")


def _as_name(host: str) -> x509.GeneralName:
    try:
        return x509.IPAddress(ipaddress.ip_address(host))
    except ValueError:
        return x509.DNSName(host.encode("ascii", "replace").decode())


def _called(name: str) -> x509.Name:
    return x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, name)])


def _new_key() -> ec.EllipticCurvePrivateKey:
    return ec.generate_private_key(ec.SECP256R1())


def _now() -> datetime.datetime:
    return datetime.datetime.now(datetime.UTC)
