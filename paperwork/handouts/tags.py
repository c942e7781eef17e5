"""Triage tags, three to a page. Each is a whole paper record, for a day with no phone."""

from collections.abc import Callable, Iterator

from paperwork.pdf.document import GREY, Document, qr_modules
from paperwork.pdf.paper import Fonts, Paper
from shared_models.patients.tags import issue_tag
from shared_models.triage.categories import CATEGORY_COLOURS, CATEGORY_LETTERS, Category

PER_PAGE = 3

_MARGIN = 9
_INSET = 4
_STUB_HEIGHT = 27
_STRIP_HEIGHT = 9.5
_STUBS = {"TRANSPORT": ("Vehicle", "To", "Time"), "EFFECTS": ("Bag", "Taken by", "Time")}
# A patient who worsens needs only another strip torn off.
_STRIPS = (
    Category.DECEASED,
    Category.EXPECTANT,
    Category.IMMEDIATE,
    Category.DELAYED,
    Category.MINOR,
)


class TagPages:
    def __init__(self, count: int, paper: Paper, fonts: Fonts, new_id: Callable[[], str]) -> None:
        height, width = paper.size_mm
        self._page = Document("Triage tags", width, height, fonts)
        self._width = (width - 2 * _MARGIN) / PER_PAGE
        self._strips_top = height - _MARGIN - len(_STRIPS) * _STRIP_HEIGHT
        issued: dict[str, None] = {}
        while len(issued) < count:
            issued[issue_tag(new_id)] = None
        self.ids = list(issued)

    def draw(self) -> Iterator[int]:
        """Yields how many are drawn after each page, so that a caller can show progress."""
        with self._page.template("blank"):
            self._outline()
            self._stubs()
            self._record()
            self._strips()
        for start in range(0, len(self.ids), PER_PAGE):
            for place, tag in enumerate(self.ids[start : start + PER_PAGE]):
                self._page.stamp("blank", place * self._width)
                self._identify(_MARGIN + place * self._width, tag)
            self._page.end_page()
            yield min(start + PER_PAGE, len(self.ids))

    def finished(self) -> bytes:
        return self._page.finished()

    def _identify(self, left: float, tag: str) -> None:
        page, code, top = self._page, qr_modules(tag, rugged=True), _MARGIN + _STUB_HEIGHT
        for stub in (left, left + self._width / 2):
            page.code(stub + 3, _MARGIN + 8, 12, code)
            page.text(stub + 3, _MARGIN + 24.5, tag, 10, bold=True)
        inner = self._width - 2 * _INSET
        page.text(left + self._width / 2, top + 23, tag, 36, bold=True, centred=True, within=inner)
        page.code(left + _INSET + 1, top + 28, 29, code)

    def _outline(self) -> None:
        page, height = self._page, self._page.height - 2 * _MARGIN
        for x in (_MARGIN, _MARGIN + self._width):
            page.line(x, _MARGIN, 0, height)
        for y in (_MARGIN, _MARGIN + height):
            page.line(_MARGIN, y, self._width, 0)

    def _stubs(self) -> None:
        page, half = self._page, self._width / 2
        for place, (title, blanks) in enumerate(_STUBS.items()):
            left = _MARGIN + place * half
            page.text(left + 3, _MARGIN + 5, f"{title} STUB", 7.5, bold=True)
            for row, label in enumerate(blanks):
                indent, y = 27 if row == 2 else 17.5, _MARGIN + 11.5 + row * 6.6
                self._blank(left + indent, y, half - indent - 2, label, 5.5)
        page.line(_MARGIN + half, _MARGIN, 0, _STUB_HEIGHT, cut=True)
        page.line(_MARGIN, _MARGIN + _STUB_HEIGHT, self._width, 0, cut=True)

    def _record(self) -> None:
        page, top = self._page, _MARGIN + _STUB_HEIGHT
        left, inner = _MARGIN + _INSET, self._width - 2 * _INSET
        page.text(left, top + 7.5, "TRIAGE TAG", 9, bold=True)
        page.ring(_MARGIN + self._width / 2, top + 6.5, 2.8)
        page.text(left + inner - 21, top + 7.5, "Tie to the patient", 7, colour=GREY)

        beside = left + 35
        self._blank(beside, top + 32, inner - 35, "Time")
        self._blank(beside, top + 39, inner - 35, "Found at")
        ticks = (("Adult", "Child"), ("Female", "Male"), ("Contaminated", "Decon."))
        for row, pair in enumerate(ticks):
            for label, x in zip(pair, (beside, beside + 27), strict=True):
                page.box(x, top + 42.5 + row * 5.4, 3.4, 3.4)
                page.text(x + 4.4, top + 45.2 + row * 5.4, label, 7.5)

        self._blank(left, top + 66, inner, "Name")
        self._blank(left, top + 73, inner * 0.58, "Tourniquet on")
        self._blank(left + inner * 0.6, top + 73, inner * 0.4, "Time")
        self._vital_signs(left, top + 76, inner)
        page.text(left, top + 96.5, "Injuries, treatment and notes", 7.5, colour=GREY)
        y = top + 102.5
        while y < self._strips_top - 4:
            page.line(left, y, inner, 0)
            y += 6

    def _vital_signs(self, left: float, top: float, width: float) -> None:
        columns = ("Time", "Pulse", "Breaths", "BP", "Alert?")
        for at, label in enumerate(columns):
            x = left + at * width / len(columns)
            self._page.text(x + 1, top + 3, label, 7, colour=GREY)
            for row in range(2):
                self._page.box(x, top + 4 + row * 6, width / len(columns), 6)

    def _strips(self) -> None:
        page, middle = self._page, _MARGIN + self._width / 2
        advice = "Tear off the strips below the category. The lowest left stands."
        page.text(middle, self._strips_top - 1.4, advice, 6.5, centred=True)
        for row, category in enumerate(_STRIPS):
            (fill, ink), top = CATEGORY_COLOURS[category], self._strips_top + row * _STRIP_HEIGHT
            page.box(_MARGIN + 1, top + 0.7, self._width - 2, _STRIP_HEIGHT - 1.4, fill)
            for x, words in (
                (_MARGIN + 7, CATEGORY_LETTERS[category]),
                (middle, category.word.upper()),
            ):
                page.text(x, top + 6.7, words, 15, bold=True, colour=ink, centred=True)
            if row:
                page.line(_MARGIN, top, self._width, 0, cut=True)

    def _blank(self, x: float, y: float, width: float, label: str, points: float = 7.5) -> None:
        self._page.text(x, y - 0.8, label, points, colour=GREY)
        self._page.line(x, y, width, 0)
