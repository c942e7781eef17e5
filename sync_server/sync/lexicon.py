"""The libraries with which names are compared. docs/jobs/reunification.md credits them."""

from functools import cache

from shared_models.reunification.name_words import Lexicon


@cache
def lexicon() -> Lexicon:
    """Loaded at the first search, since most servers are never asked for one."""
    from anyascii import anyascii
    from nicknames import NickNamer
    from rapidfuzz.distance import OSA

    return Lexicon(anyascii, OSA.distance, NickNamer().canonicals_of)
