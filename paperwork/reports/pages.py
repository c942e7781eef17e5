"""A report's pages: the heading and foot of each, and the room that is left on the present one."""

from paperwork.pdf.document import BLACK, GREY, WHITE, Document
from paperwork.pdf.paper import Fonts, Paper
from paperwork.reports.model import Report, Source

MARGIN = 12
_CREDIT_LINE = 3


class Pages:
    def __init__(self, report: Report, source: Source, paper: Paper, fonts: Fonts) -> None:
        width, height = paper.size_mm[:: -1 if report.landscape else 1]
        self.page = Document(report.title, width, height, fonts)
        self.width = width - 2 * MARGIN
        self.count = 0
        self._title, self._source = report.title, source
        wrap = self.page.lettering.wrap
        self._credit_lines = wrap(report.credit, 6.5, self.width) if report.credit else []
        self._begin()

    @property
    def room(self) -> float:
        return self.page.height - MARGIN - 3 - _CREDIT_LINE * len(self._credit_lines) - self.y

    @property
    def is_fresh(self) -> bool:
        return self.y == self._top

    def turn(self) -> None:
        self.page.end_page()
        self._begin()

    def need(self, height: float) -> None:
        if height > self.room and not self.is_fresh:
            self.turn()

    def caption(self, title: str, note: str = "") -> None:
        self._words(title, 10.5, bold=True)
        if note:
            self._words(note, 8, colour=GREY)
        self.y += 1.5

    def _words(self, text: str, points: float, *, bold: bool = False, colour: str = BLACK) -> None:
        for line in self.page.lettering.wrap(text, points, self.width, bold=bold):
            self.y += points * 0.45
            self.page.text(MARGIN, self.y, line, points, bold=bold, colour=colour)

    def _begin(self) -> None:
        page, source, right = self.page, self._source, MARGIN + self.width
        self.count += 1
        page.text(MARGIN, MARGIN + 4, self._title, 15, bold=True, within=self.width - 28)
        if source.heading.drill:
            page.box(right - 24, MARGIN - 1.5, 24, 7.5, BLACK)
            page.text(right - 12, MARGIN + 4, "DRILL", 13, bold=True, colour=WHITE, centred=True)
        self.y: float = MARGIN + 5.5 + (3 if source.is_blank else 0)
        blanks = f"Incident {'_' * 40}  Date {'_' * 16}  Prepared by {'_' * 24}"
        self._words(blanks if source.is_blank else source.heading.line, 9)
        self._top = self.y = self.y + 2
        plan, may_name = source.heading.plan, source.with_identities and not source.is_blank
        foot = (
            "Firstwave's own layout",
            "" if source.is_blank else f"Made {source.local_time(source.now_ms)}",
            f"Plan: {plan.title}{', a sample' if plan.sample else ''}" if plan else "",
            "May name patients: keep it safe" if may_name else "",
        )
        baseline, words = page.height - MARGIN + 2, ". ".join(filter(None, foot))
        page.text(MARGIN, baseline, f"{words}.", 7, colour=GREY, within=self.width - 20)
        for at, line in enumerate(reversed(self._credit_lines), 1):
            page.text(MARGIN, baseline - at * _CREDIT_LINE, line, 6.5, colour=GREY)
        page.text(right - 14, baseline, f"Page {self.count}", 7, colour=GREY)
