"""A category as other people's lists write it: "Red", "P1", "Green - Minimal (Minor)"."""

import re

from shared_models.triage.categories import Category

# The long numbers are NEMSIS's. P4, 0, B and X are left out: their meaning differs by country.
_SPELLINGS = {
    Category.IMMEDIATE: "immediate imm immed i red r 1 2708001",
    Category.DELAYED: "delayed del d yellow y 2 2708003",
    Category.MINOR: "minor minimal min m green g 3 walking 2708005",
    Category.EXPECTANT: "expectant e gray grey 2708007",
    Category.DECEASED: "deceased dead died expired morgue doa black 2708009",
}
_BY_WORD = {word: category for category, words in _SPELLINGS.items() for word in words.split()}
_FILLER = frozenset(("priority", "p", "t", "category", "cat", "triage", "tag", "wounded"))
_NUMERALS = {"ii": "2", "iii": "3"}


def category_written(text: str) -> Category | None:
    """None unless every word of it means the same one."""
    if re.fullmatch(r"(silver\W*)?(not|non)[\W_]*breathing(\W*silver\W?)?|silver", text.casefold()):
        return Category.NOT_BREATHING
    words = re.findall(r"[^\W\d_]+|\d+", re.sub(r"[.,]0+$", "", text.casefold()))
    meant = {_BY_WORD.get(_NUMERALS.get(word, word)) for word in words if word not in _FILLER}
    return meant.pop() if len(meant) == 1 else None
