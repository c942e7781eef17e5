"""Apprise, as a process of its own: jobs as JSON on standard input, and a line for each result.

So a service that hangs can be killed, and a server that sends nothing does not carry Apprise's
hundred-odd services in its memory. No address is ever on a command line.
"""

import hashlib
import json
import logging
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from typing import Any
from urllib.parse import urlsplit

import apprise
from apprise.plugins.email import NotifyEmail

_RECIPIENTS_AT_ONCE = 4

_printing = threading.Lock()


def _as_webhook(url: str) -> apprise.NotifyBase | None:
    """A plain web address that is no known service's is posted JSON."""
    parts = urlsplit(url)
    if parts.scheme not in ("http", "https"):
        return None
    # Apprise passes on only the parameters that begin with a dash.
    query = "&".join(f"-{part}" for part in parts.query.split("&") if part)
    return apprise.Apprise.instantiate(
        parts._replace(scheme=f"json{parts.scheme[4:]}", query=query).geturl()
    )


def _service(url: str) -> Any:
    service: Any = apprise.Apprise.instantiate(url) or _as_webhook(url)
    if service is not None:
        # Whatever the address asks for, neither a sign-in page nor a failure counts as sent.
        service.redirects = service.optional = False
    if isinstance(service, NotifyEmail):
        # A copy rides on each recipient's mail, and so would come again with each retry.
        copied = sorted({*service.cc, *service.bcc} - {to for _, to in service.targets})
        service.targets += [(False, to) for to in copied]
        service.cc, service.bcc = set(), set()
    return service


def _recipients(service: Any) -> dict[str, object]:
    """Each by a mark that does not give it away. Empty if they cannot be sent to apart."""
    targets = getattr(service, "targets", None)
    if not isinstance(targets, list) or len(targets) < max(len(service), 2):
        return {}
    return {hashlib.sha256(repr(target).encode()).hexdigest()[:12]: target for target in targets}


def _send(service: Any, job: dict[str, Any]) -> bool:
    sender = apprise.Apprise()
    sender.add(service)
    return bool(sender.notify(job["body"], job["title"], body_format=apprise.NotifyFormat.TEXT))


def _missed(at: int, job: dict[str, Any], recipients: dict[str, object]) -> int:
    """Sends to each who lacks it, and tells of each at once, since another may hang."""

    def has_it(mark: str) -> bool:
        if mark in job["reached"].split():
            return True
        service = _service(job["url"])
        service.targets = [recipients[mark]]
        if is_sent := _send(service, job):
            _tell(at, {"reached": mark})
        return is_sent

    with ThreadPoolExecutor(_RECIPIENTS_AT_ONCE) as threads:
        return list(threads.map(has_it, recipients)).count(False)


def _do(at: int, job: dict[str, Any]) -> dict[str, Any]:
    if (service := _service(job["url"])) is None:
        return {"failure": "Apprise does not understand the address"}
    name, recipients = str(service.service_name), _recipients(service)
    if "body" not in job:
        return {"service": name, "is_inseparable": len(service) > 1 and not recipients}
    failure = f"{name} refused it, or was out of reach"
    if not recipients:
        return {"service": name} if _send(service, job) else {"failure": failure}
    if missed := _missed(at, job, recipients):
        return {"failure": f"{missed} of {len(recipients)} recipients did not get it: {failure}"}
    return {"service": name}


def _tell(at: int, result: dict[str, Any]) -> None:
    with _printing:
        print(json.dumps({"at": at, **result}), flush=True)


def _answer(at: int, job: dict[str, Any]) -> None:
    try:
        result = _do(at, job)
    except Exception as error:
        result = {"failure": f"Apprise met a fault ({type(error).__name__})"}
    _tell(at, result)


if __name__ == "__main__":
    # Its own messages can quote an address.
    logging.disable()
    jobs = json.load(sys.stdin)
    with ThreadPoolExecutor(max(len(jobs), 1)) as threads:
        for pair in enumerate(jobs):
            threads.submit(_answer, *pair)
