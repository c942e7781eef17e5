"""Tag ids: opaque text from any vendor's barcode, or typed."""

import unicodedata

from shared_models.errors import FirstwaveError

TAG_LENGTH_MAX = 200


def clean_tag(text: str) -> str:
    """Trimmed, without control characters, in upper case. Leading zeros stay."""
    kept = "".join(each for each in text if unicodedata.category(each) not in ("Cc", "Cf", "Cs"))
    tag = kept.strip().upper()
    if len(tag) > TAG_LENGTH_MAX:
        raise FirstwaveError(f"That tag is too long: at most {TAG_LENGTH_MAX} characters.")
    return tag
