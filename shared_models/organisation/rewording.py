"""Rewording a position's title, a checklist's title or a duty, and keeping what was recorded.

The key under which each is stored is its first wording, since that is what the first release reads.
To reword one, change it where it is declared and add a line here. A test fails until you do.
"""

FIRST_WORDINGS: dict[str, str] = {}
"""By today's wording."""


def key_of(words: str) -> str:
    return FIRST_WORDINGS.get(words, words)


def wording_of(key: str) -> str:
    return next((words for words, first in FIRST_WORDINGS.items() if first == key), key)
