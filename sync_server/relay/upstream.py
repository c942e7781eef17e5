"""The server to which this one relays: where it is, and the token for it."""

from dataclasses import dataclass
from pathlib import Path

from shared_models import codec
from shared_models.access.links import base_of, read_link
from shared_models.errors import FirstwaveError
from sync_server.system import file_errors, new_id, write_secret

_FILE = "upstream.json"


@dataclass(frozen=True, kw_only=True)
class Upstream:
    """Kept beside the database, so that a backup holds no token."""

    address: str
    token: str
    code: str


def remember_upstream(folder: Path, link: str | None) -> Upstream | None:
    """With no link, the one that is remembered. "none" forgets it."""
    path = folder / _FILE
    with file_errors("use", path):
        if link is not None and link.strip().lower() == "none":
            path.unlink(missing_ok=True)
            return None
        kept = codec.loads(Upstream, path.read_text(encoding="utf-8")) if path.exists() else None
        if link is None:
            return kept
        address, code = base_of(link), read_link(link).enrolment
        if not code:
            raise FirstwaveError(
                "--upstream needs an enrolment link. On the other server, run: "
                "firstwave credentials enrol peer NAME"
            )
        token = kept.token if kept and kept.code == code else new_id()
        upstream = Upstream(address=address, token=token, code=code)
        write_secret(path, codec.dumps(upstream).encode())
    return upstream
