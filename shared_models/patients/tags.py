"""Tag ids: opaque text from any vendor's barcode, or typed."""

import unicodedata

from shared_models.errors import FirstwaveError

TAG_LENGTH_MAX = 200


def tag_preview(text: str) -> str:
    """Trimmed, without control characters, in upper case. Leading zeros stay."""
    kept = "".join(each for each in text if unicodedata.category(each) not in ("Cc", "Cf", "Cs"))
    return kept.strip().upper()


def clean_tag(text: str) -> str:
    """The tag to record, or an error."""
    tag = tag_preview(text)
    if len(tag) > TAG_LENGTH_MAX:
        raise FirstwaveError(f"That tag is too long: at most {TAG_LENGTH_MAX} characters.")
    return tag
