"""Apprise, as a process of its own: jobs as JSON on standard input, and a line for each result.

So a service that hangs can be killed, and a server that sends nothing does not carry Apprise's
hundred-odd services in its memory. No address is ever on a command line.
"""

import json
import logging
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from typing import Any
from urllib.parse import urlsplit

import apprise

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


def _do(job: dict[str, Any]) -> dict[str, Any]:
    service = apprise.Apprise.instantiate(job["url"]) or _as_webhook(job["url"])
    if service is None:
        return {"failure": "Apprise does not understand the address"}
    name = str(service.service_name)
    if "body" not in job:
        return {"service": name}
    sender = apprise.Apprise()
    sender.add(service)
    is_sent = sender.notify(job["body"], job["title"], body_format=apprise.NotifyFormat.TEXT)
    return {"service": name} if is_sent else {"failure": f"{name} refused it, or was out of reach"}


def _answer(at: int, job: dict[str, Any]) -> None:
    try:
        result = _do(job)
    except Exception as error:
        result = {"failure": f"Apprise met a fault ({type(error).__name__})"}
    with _printing:
        print(json.dumps({"at": at, **result}), flush=True)


if __name__ == "__main__":
    # Its own messages can quote an address.
    logging.disable()
    jobs = json.load(sys.stdin)
    with ThreadPoolExecutor(max(len(jobs), 1)) as threads:
        for pair in enumerate(jobs):
            threads.submit(_answer, *pair)
