"""The server to which this one relays: where it is, and the token for it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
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
    center_codes: tuple[str, ...] = ()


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
        is_same = kept and kept.code == code
        upstream = Upstream(address=address, token=new_id(), code=code)
        upstream = replace(kept, address=address) if kept and is_same else upstream
        write_secret(path, codec.dumps(upstream).encode())
    return upstream


def remember_centers(folder: Path, upstream: Upstream | None, links: Sequence[str]) -> Upstream:
    """Enrolment links for the agency's log or a hospital's, in place of any given before."""
    codes = tuple(read_link(link).enrolment for link in links)
    if upstream is None:
        raise FirstwaveError("--upstream-center needs --upstream too, with a peer's link.")
    if not all(codes):
        raise FirstwaveError(
            "--upstream-center needs an enrolment link. On the other server, run: "
            "firstwave credentials enrol operations NAME, or hospital NAME"
        )
    upstream = replace(upstream, center_codes=codes)
    with file_errors("use", folder / _FILE):
        write_secret(folder / _FILE, codec.dumps(upstream).encode())
    return upstream
