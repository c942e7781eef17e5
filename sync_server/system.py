"""The release's number, and the clock and source of ids that the domain leaves to its callers."""

import secrets
import time

VERSION = "0.1.0"


def now_ms() -> int:
    return time.time_ns() // 1_000_000


def new_id() -> str:
    return secrets.token_hex(16)
