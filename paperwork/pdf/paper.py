"""What a caller chooses before anything is printed. Importing it loads no PDF library."""

import enum
from dataclasses import dataclass


class Paper(enum.StrEnum):
    LETTER = "letter"
    A4 = "a4"

    @property
    def size_mm(self) -> tuple[float, float]:
        return (215.9, 279.4) if self is Paper.LETTER else (210, 297)


@dataclass(frozen=True)
class Fonts:
    """TrueType files."""

    regular: bytes
    bold: bytes
    simplified: bytes
    traditional: bytes
    arabic: bytes


FONT_FILES = tuple(
    f"fonts/{name}.ttf"
    for name in ("Inter-Regular", "Inter-Bold", "noto-sc", "noto-tc", "noto-arabic")
)
