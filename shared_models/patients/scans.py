"""One scan after another. A scanner that types ends a "scan" at each line of a document."""

import re

from shared_models.errors import FirstwaveError
from shared_models.patients.not_tags import NotTag, not_tag_in
from shared_models.patients.tags import clean_tag, is_ours, tag_preview

_PAUSE_MS = 2000
"""After this, a scan is no longer a line of the last."""


class Scans:
    def __init__(self) -> None:
        self._document: NotTag | None = None
        self._last_ms = 0

    def tag_in(self, text: str, now_ms: int) -> str:
        """Blank for a blank line. An error for a document, and for each of its lines."""
        first, *others = map(tag_preview, text.strip().split("\n"))
        is_soon, self._last_ms = abs(now_ms - self._last_ms) < _PAUSE_MS, now_ms
        if self._document and is_soon and re.match(self._document.later_line, first):
            raise FirstwaveError(self._document.refusal)
        begun = None if is_ours(first) else not_tag_in(first)
        self._document = begun if begun and begun.later_line and not others else None
        if begun:
            raise FirstwaveError(begun.refusal)
        return clean_tag(text)
