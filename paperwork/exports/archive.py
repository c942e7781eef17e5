"""An incident as one file that another server opens whole. docs/formats.md describes it."""

import io
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import IO

from shared_models import codec
from shared_models.errors import FirstwaveError
from shared_models.log.detail import DETAIL_LENGTH_MAX, Detail, read_detail
from shared_models.log.event import Event, read_event
from shared_models.log.facts import Fact
from shared_models.log.fold import Fold

ARCHIVE_NAME = "incident.firstwave"
ARCHIVE_VERSION = 1
UNPACKED_BYTES_MAX = 2**30
ARCHIVE_HOLDS = (
    "The archive holds the whole log, which cannot be altered. All that was typed into it is "
    "there, even what was taken back or is left out of the documents."
)

_MANIFEST, _EVENTS, _DETAILS = "manifest.json", "events.jsonl", "details.jsonl"
_LINE_BYTES_MAX = 6 * DETAIL_LENGTH_MAX


@dataclass(frozen=True)
class _Manifest:
    firstwave_archive: int
    incident: str
    events: int
    details: int


@dataclass(frozen=True)
class Archive:
    incident: str
    events: list[Event[Fact]]
    """With those of any linked log."""
    details: list[Detail]


def as_archive(fold: Fold, details: Iterable[Detail]) -> bytes:
    events = sorted(fold.events.values(), key=lambda event: (event.log, event.writer, event.number))
    kept = list(details)
    files = {_EVENTS: _lines(events), _DETAILS: _lines(kept)}
    manifest = _Manifest(ARCHIVE_VERSION, fold.log, len(events), len(kept))
    return zipped({_MANIFEST: codec.dumps(manifest).encode(), **files})


def _lines(records: Iterable[Event[Fact] | Detail]) -> bytes:
    return "".join(f"{codec.dumps(record.text)}\n" for record in records).encode()


def zipped(files: dict[str, bytes]) -> bytes:
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return file.getvalue()


def read_archive(file: IO[bytes]) -> Archive:
    """The zip file that the app saves, which holds an archive, is read too."""
    try:
        with _opened(file) as outer:
            if ARCHIVE_NAME not in outer.namelist():
                return _read(outer)
            with _opened(io.BytesIO(outer.read(ARCHIVE_NAME))) as inner:
                return _read(inner)
    except (zipfile.BadZipFile, zlib.error, KeyError, EOFError, ValueError, RuntimeError, OSError):
        raise FirstwaveError("That is not a Firstwave archive, or it is damaged.") from None


@contextmanager
def _opened(file: IO[bytes]) -> Iterator[zipfile.ZipFile]:
    with zipfile.ZipFile(file) as archive:
        if sum(member.file_size for member in archive.infolist()) > UNPACKED_BYTES_MAX:
            raise FirstwaveError("An archive may unpack to at most 1 GB.")
        yield archive


def _read(archive: zipfile.ZipFile) -> Archive:
    with archive.open(_MANIFEST) as file:
        data = codec.parse(file.read(10_000).decode("utf-8-sig"))
    if isinstance(data, dict) and data.get("firstwave_archive", ARCHIVE_VERSION) != ARCHIVE_VERSION:
        raise FirstwaveError("A newer Firstwave made this archive. Upgrade to open it.")
    manifest = codec.decode(_Manifest, data)
    events = list(map(read_event, _texts(archive, _EVENTS)))
    details = list(map(read_detail, _texts(archive, _DETAILS)))
    if (len(events), len(details)) != (manifest.events, manifest.details):
        raise FirstwaveError("This archive is not whole: it holds other records than it lists.")
    return Archive(manifest.incident, events, details)


def _texts(archive: zipfile.ZipFile, name: str) -> Iterator[str]:
    with archive.open(name) as file:
        for line in iter(lambda: file.readline(_LINE_BYTES_MAX), b""):
            if line.strip():
                yield codec.loads(str, line.decode("utf-8-sig"))
