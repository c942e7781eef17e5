"""Encrypting one push and posting it. Importing this takes 18 MB, so it waits for the first."""

import json
import logging
import threading

import requests
from pywebpush import Vapid, WebPushException, webpush

from shared_models.sync.alerts import Failure
from shared_models.text import digest
from sync_server.notifications.outbox import Parcel
from sync_server.storage.alerts import Rank

_PATIENCE_S = 10
"""pywebpush would wait for ever."""

_own = threading.local()
# Its warnings quote the address.
logging.getLogger("urllib3").setLevel(logging.CRITICAL)


def send(parcel: Parcel) -> Failure | None:
    """No error leaves here, since its message would hold the endpoint."""
    push, to = parcel.push, parcel.to
    shown = {
        "title": push.title,
        "body": push.body,
        "tag": digest(push.series),
        "stays": push.rank is not Rank.TEST,
    }
    try:
        key = Vapid.from_raw(parcel.key.encode())
        # Its check of the contact refuses a host whose name has no dot.
        key.conf = {"no-strict": True}
        webpush(
            {"endpoint": to.endpoint, "keys": {"p256dh": to.p256dh, "auth": to.auth}},
            json.dumps(shown),
            vapid_private_key=key,
            # It writes the audience into these, so each push needs its own.
            vapid_claims={"sub": parcel.contact},
            ttl=parcel.ttl_s,
            headers={"Urgency": "high"},
            timeout=_PATIENCE_S,
            requests_session=_session(),
        )
    except WebPushException as refusal:
        return _failure_for(0 if refusal.response is None else refusal.response.status_code)
    except (requests.TooManyRedirects, ValueError):
        return Failure.REJECTED
    except OSError:
        return Failure.UNREACHABLE
    return None


def _failure_for(status: int) -> Failure:
    if status in (404, 410):
        return Failure.GONE
    return Failure.BUSY if status == 429 or status >= 500 else Failure.REJECTED


def _session() -> requests.Session:
    """Each thread keeps its connections."""
    if not hasattr(_own, "session"):
        _own.session = requests.Session()
        # Left to itself, pywebpush follows a redirect to anywhere.
        _own.session.max_redirects = 0
        # Otherwise a password in ~/.netrc would take the signature's place.
        _own.session.auth = lambda request: request
    session: requests.Session = _own.session
    return session
