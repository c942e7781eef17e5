"""Text as runs in the fonts that have its letters, and its width in millimetres."""

import functools
import io
import itertools
import re

from reportlab.lib.units import mm
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

from paperwork.pdf.paper import Fonts

_ARABIC_LETTER = "[\u0600-\u065f\u066a-\u06ef\ufb50-\ufdff\ufe70-\ufefc]"
_ARABIC = re.compile(f"{_ARABIC_LETTER}+(?: +{_ARABIC_LETTER}+)*")
_MISSING = "\N{WHITE SQUARE}"


class Lettering:
    def __init__(self, fonts: Fonts) -> None:
        self._fonts = fonts
        self._widths: dict[tuple[str, bool], float] = {}

    def can_print(self, text: str) -> bool:
        return all(self._font_with(letter, "regular") for letter in text)

    def runs(self, text: str, *, bold: bool) -> list[tuple[str, str]]:
        """Each font's name and its letters, from left to right. One in no font is a square."""
        own = self._font("bold" if bold else "regular").fontName
        if text.isascii():
            return [(own, text)]
        letters = _ARABIC.sub(_joined_and_reversed, text)
        found = ((self._font_with(letter, own), letter) for letter in letters)
        placed = ((font, letter) if font else (own, _MISSING) for font, letter in found)
        runs = itertools.groupby(placed, lambda run: run[0])
        return [(font, "".join(letter for _, letter in run)) for font, run in runs]

    def width(self, text: str, points: float, *, bold: bool = False) -> float:
        if (text, bold) not in self._widths:
            runs = self.runs(text, bold=bold)
            width = sum(pdfmetrics.stringWidth(run, font, 1) for font, run in runs)
            self._widths[text, bold] = width / mm
        return self._widths[text, bold] * points

    def wrap(self, text: str, points: float, within: float, *, bold: bool = False) -> list[str]:
        """A word that is too long for a line of its own is broken."""
        lines, space = [], self.width(" ", points, bold=bold)
        for paragraph in text.split("\n"):
            line, used = "", 0.0
            for word in paragraph.split():
                fits = self.width(word, points, bold=bold) <= within
                for at, part in enumerate([word] if fits else word):
                    gap, width = " " if line and not at else "", self.width(part, points, bold=bold)
                    if line and used + space * len(gap) + width > within:
                        lines.append(line)
                        line, used, gap = "", 0.0, ""
                    line, used = line + gap + part, used + space * len(gap) + width
            lines.append(line)
        return lines

    def _font(self, name: str) -> TTFont:
        return _registered(name, getattr(self._fonts, name))

    def _font_with(self, letter: str, first: str) -> str:
        """The large fonts are read only for a letter that the others lack."""
        is_arabic = _ARABIC.match(letter) or letter < "\u2e80"
        names = (first, "arabic") if is_arabic else (first, "simplified", "traditional")
        having = (name for name in names if ord(letter) in self._font(name).face.charToGlyph)
        return next(having, "")


def _joined_and_reversed(words: re.Match[str]) -> str:
    """A PDF is drawn from left to right, and an Arabic letter's form depends on its place."""
    import arabic_reshaper

    return str(arabic_reshaper.reshape(words[0]))[::-1]


@functools.cache
def _registered(name: str, file: bytes) -> TTFont:
    font = TTFont(name, io.BytesIO(file))
    pdfmetrics.registerFont(font)
    return font
