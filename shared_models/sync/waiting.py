"""What waits on a server for command: held records, and details that a member opened to itself."""

from dataclasses import dataclass

from shared_models.errors import FirstwaveError
from shared_models.sync.messages import REQUEST_ITEMS_MAX


def _check_length(chosen: tuple[str, ...] | None) -> None:
    if len(chosen or ()) > REQUEST_ITEMS_MAX:
        raise FirstwaveError(f"Choose at most {REQUEST_ITEMS_MAX} at once.", code="too_large")


@dataclass(frozen=True, kw_only=True)
class HeldPage:
    """The first of one device's records that wait. If none does, the first that are set aside."""

    events: tuple[str, ...] = ()
    details: tuple[str, ...] = ()
    """Only their ids, since command may not read them all."""
    more: int = 0
    is_set_aside: bool = False


@dataclass(frozen=True, kw_only=True)
class Chosen:
    ids: tuple[str, ...] | None = None
    """None is all that wait."""

    def __post_init__(self) -> None:
        _check_length(self.ids)


@dataclass(frozen=True, kw_only=True)
class Reader:
    """The morgue, a hospital or the facility, and the records that only its own word opens."""

    name: str
    given: tuple[str, ...] = ()
    waiting: tuple[str, ...] = ()
    refused: tuple[str, ...] = ()
    unlisted: int = 0


@dataclass(frozen=True, kw_only=True)
class Readers:
    readers: tuple[Reader, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Ruling:
    reader: str = ""
    records: tuple[str, ...] = ()
    release: bool = False

    def __post_init__(self) -> None:
        _check_length(self.records)
