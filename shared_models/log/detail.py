"""A detail: a salted blob beside the log, of which an event holds only the hash."""

import enum
from dataclasses import dataclass

from shared_models import codec
from shared_models.errors import FirstwaveError
from shared_models.text import digest

DETAIL_VERSION = 1
DETAIL_LENGTH_MAX = 512 * 1024


class Sort(enum.StrEnum):
    """What a detail is about, which decides who may read it."""

    IDENTITY = "identity"
    DESCRIPTION = "description"
    CARE = "care"
    PHOTO = "photo"
    MORGUE = "morgue"
    INQUIRY = "inquiry"
    ACTIVITY = "activity"
    FORM = "form"


@dataclass(frozen=True, kw_only=True)
class Contents:
    """The blob names its own patient and sort, so no event can relabel it to get it released."""

    v: int
    salt: str
    log: str
    writer: str
    record: str
    sort: str
    values: dict[str, str]


@dataclass(frozen=True)
class Detail:
    id: str
    text: str
    contents: Contents

    def __repr__(self) -> str:
        # A traceback must never carry a patient's name into a log.
        return f"Detail({self.id})"


def read_detail(text: str) -> Detail:
    if len(text) > DETAIL_LENGTH_MAX:
        raise FirstwaveError(f"A detail may be at most {DETAIL_LENGTH_MAX} characters long.")
    return Detail(digest(text), text, codec.loads(Contents, codec.decode(str, text)))


def make_detail(contents: Contents) -> Detail:
    return read_detail(codec.dumps(contents))
