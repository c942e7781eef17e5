"""Records handed from one device to another with no network: as a file, or as QR codes."""

import base64
import binascii
import json
import re
import zlib
from dataclasses import dataclass, field, replace

from shared_models import codec
from shared_models.access.roles import needs_command
from shared_models.details.notes import is_erased, naming_events
from shared_models.errors import FirstwaveError
from shared_models.log.detail import read_detail
from shared_models.log.event import read_event
from shared_models.sync.working_copy import Changes, WorkingCopy
from shared_models.text import clean_line, digest, is_id

HAND_OVER_VERSION = 1
HAND_OVER_BYTES_MAX = 10 * 1024 * 1024
CODES_MAX = 40

_CODE_LENGTH = 560
_UNPACKED_BYTES_MAX = 2 * 1024 * 1024
# Capitals and digits, which a QR code holds most densely.
_CODE = re.compile(r"FW1:([0-9A-F]{8}):([1-9][0-9]?)/([1-9][0-9]?):([A-Z2-7]+)")
_DAMAGED = "These records are damaged. Have the other device hand them over again."


@dataclass(frozen=True, kw_only=True)
class _Versioned:
    firstwave_records: int
    """The format's version."""


@dataclass(frozen=True, kw_only=True)
class HandOver(_Versioned):
    log: str
    name: str
    events: tuple[str, ...] = ()
    details: tuple[str, ...] = ()


def pack(copy: WorkingCopy, name: str, *, everything: bool, photos: bool) -> HandOver:
    """What no server has, or the whole log. Details go only if no server has them."""
    known = copy.replica.fold.events
    chosen = known.values() if everything else filter(None, map(known.get, copy.unsent))
    details = filter(None, map(copy.details.get, copy.unsent))
    return HandOver(
        firstwave_records=HAND_OVER_VERSION,
        log=copy.log,
        name=name,
        events=tuple(event.text for event in chosen if not needs_command(event)),
        details=tuple(detail.text for detail in details if photos or not copy.is_photo(detail.id)),
    )


def unpack(hand_over: HandOver, copy: WorkingCopy) -> Changes:
    """What is new becomes unsent here. Nothing in a hand-over can invite, revoke or erase."""
    events = [read_event(event) for event in hand_over.events]
    details = [read_detail(detail) for detail in hand_over.details]
    taken = [
        event
        for event in dict.fromkeys(events)
        if event.log == copy.log and not needs_command(event) and event.id not in copy.replica
    ]
    copy.keep_own(taken)
    incident = copy.log_set.incident(copy.log)
    named = {
        detail.id: detail
        for detail in details
        if detail.id not in copy.details
        and naming_events(copy.replica.fold, detail.id)
        and not is_erased(incident, detail.id)
    }
    copy.keep_own((), named.values())
    return Changes(taken, list(named.values()))


def as_file(hand_over: HandOver) -> bytes:
    content = codec.dumps(hand_over).encode()
    if len(content) > HAND_OVER_BYTES_MAX or len(hand_over.events) > codec.VALUES_MAX // 3:
        raise FirstwaveError("That is too much for one file. Give only what is unsent.")
    return content


def read_hand_over(content: bytes) -> HandOver:
    if len(content) > HAND_OVER_BYTES_MAX:
        raise FirstwaveError(f"A file of records may be at most {HAND_OVER_BYTES_MAX // 2**20} MB.")
    try:
        text = content.decode(json.detect_encoding(content))
        data = codec.parse(text)
    except (UnicodeError, FirstwaveError):
        is_ours = b"firstwave_records" in content[:100]
        raise FirstwaveError(_DAMAGED if is_ours else "That is not a file of records.") from None
    if not isinstance(data, dict) or "firstwave_records" not in data:
        raise FirstwaveError("That is not a file of records.")
    if codec.decode(_Versioned, data).firstwave_records != HAND_OVER_VERSION:
        raise FirstwaveError("A newer Firstwave made these records. Update this one to take them.")
    hand_over = codec.decode(HandOver, data)
    if not is_id(hand_over.log):
        raise FirstwaveError(_DAMAGED)
    return replace(hand_over, name=clean_line(hand_over.name, "The incident's name"))


def as_codes(hand_over: HandOver) -> list[str]:
    content = as_file(hand_over)
    text = base64.b32encode(zlib.compress(content, 9)).decode().rstrip("=")
    pieces = [text[at : at + _CODE_LENGTH] for at in range(0, len(text), _CODE_LENGTH)]
    if len(pieces) > CODES_MAX or len(content) > _UNPACKED_BYTES_MAX:
        raise FirstwaveError(f"That needs more than {CODES_MAX} codes. Save a file instead.")
    run = digest(text)[:8].upper()
    return [f"FW1:{run}:{at}/{len(pieces)}:{piece}" for at, piece in enumerate(pieces, 1)]


def is_code(text: str) -> bool:
    return text.startswith("FW1:") and text.count(":") == 3


@dataclass
class CodeCollector:
    """The codes of one run, in any order. A code of another run starts afresh."""

    run: str = ""
    total: int = 0
    pieces: dict[int, str] = field(default_factory=dict)

    def take(self, text: str) -> HandOver | None:
        """The hand-over, once every code has been seen."""
        code = _CODE.fullmatch(text)
        if code is None or not int(code[2]) <= int(code[3]) <= CODES_MAX:
            raise FirstwaveError("That code is not one of another device's records.")
        if (code[1], int(code[3])) != (self.run, self.total):
            self.run, self.total, self.pieces = code[1], int(code[3]), {}
        self.pieces[int(code[2])] = code[4]
        if len(self.pieces) < self.total:
            return None
        whole = "".join(self.pieces[piece] for piece in sorted(self.pieces))
        inflating = zlib.decompressobj()
        try:
            packed = base64.b32decode(whole + "=" * (-len(whole) % 8))
            content = inflating.decompress(packed, _UNPACKED_BYTES_MAX)
        except (binascii.Error, zlib.error):
            content = b""
        if not inflating.eof:
            self.pieces = {}
            raise FirstwaveError(_DAMAGED)
        return read_hand_over(content)
