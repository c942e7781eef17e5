"""A PDF, measured in millimetres from the top left of the page."""

import contextlib
import functools
import io
import itertools
from collections.abc import Iterable, Iterator, Sequence

import qrcode
from reportlab import rl_config
from reportlab.lib.colors import HexColor
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas

from paperwork.pdf.lettering import Lettering
from paperwork.pdf.paper import Fonts

BLACK, GREY, WHITE = "#000000", "#555555", "#FFFFFF"

# Spelling each compressed stream in ASCII would make it a quarter larger, and slower to write.
rl_config.useA85 = 0


class Document:
    def __init__(self, title: str, width: float, height: float, fonts: Fonts) -> None:
        self.width, self.height = width, height
        self.lettering = Lettering(fonts)
        self._file = io.BytesIO()
        self._canvas = Canvas(self._file, (width * mm, height * mm))
        self._canvas.setTitle(title)
        self._canvas.setAuthor("Firstwave")

    def text(
        self,
        x: float,
        baseline: float,
        text: str,
        points: float,
        *,
        bold: bool = False,
        colour: str = BLACK,
        centred: bool = False,
        within: float | None = None,
    ) -> None:
        """Text that is wider than `within` is made smaller."""
        width = self.lettering.width(text, points, bold=bold) if within or centred else 0
        scale = within / width if within and width > within else 1
        left = x - width * scale / 2 if centred else x
        words = self._canvas.beginText(left * mm, (self.height - baseline) * mm)
        self._canvas.setFillColor(_colour(colour))
        for font, run in self.lettering.runs(text, bold=bold):
            words.setFont(font, points * scale)
            words.textOut(run)
        self._canvas.drawText(words)

    def plot(self, points: Sequence[tuple[float, float]], colour: str, dashes: list[float]) -> None:
        path = self._canvas.beginPath()
        for at, (x, y) in enumerate(points):
            (path.lineTo if at else path.moveTo)(x * mm, (self.height - y) * mm)
        self._pen(colour, 1.6, dashes)
        self._canvas.drawPath(path)

    def rules(self, lines: Iterable[tuple[float, float, float, float]]) -> None:
        """Many at once, each given as `line` takes it."""
        self._pen(GREY, 0.3, [])
        top = self.height
        drawn = (
            f"{x * mm:.1f} {(top - y) * mm:.1f} m {(x + w) * mm:.1f} {(top - y - h) * mm:.1f} l"
            for x, y, w, h in lines
        )
        self._canvas.addLiteral(" ".join((*drawn, "S")))

    def line(self, x: float, y: float, width: float, height: float, *, cut: bool = False) -> None:
        self._pen(BLACK if cut else GREY, 0.8 if cut else 0.4, [4, 3] if cut else [])
        top = self.height - y
        self._canvas.line(x * mm, top * mm, (x + width) * mm, (top - height) * mm)

    def box(self, x: float, y: float, width: float, height: float, fill: str | None = None) -> None:
        self._pen(BLACK, 0.6, [])
        self._canvas.setFillColor(_colour(fill or WHITE))
        place = (x * mm, (self.height - y - height) * mm, width * mm, height * mm)
        self._canvas.rect(*place, stroke=fill is None, fill=True)

    def ring(self, x: float, y: float, radius: float) -> None:
        self._canvas.setDash([])
        self._canvas.circle(x * mm, (self.height - y) * mm, radius * mm)

    def code(self, x: float, y: float, side: float, modules: list[list[bool]]) -> None:
        """One path, so that no hairline shows between its squares."""
        self._canvas.saveState()
        self._canvas.translate(x * mm, (self.height - y) * mm)
        self._canvas.scale(side * mm / len(modules), -side * mm / len(modules))
        self._canvas.setFillColor(_colour(BLACK))
        runs = []
        for row, dots in enumerate(modules):
            at = 0
            for dark, run in itertools.groupby(dots):
                length = len(list(run))
                runs += [f"{at} {row} {length} 1 re"] if dark else []
                at += length
        self._canvas.addLiteral(" ".join((*runs, "f")))
        self._canvas.restoreState()

    @contextlib.contextmanager
    def template(self, name: str) -> Iterator[None]:
        """What is drawn inside is stored once, however often it is stamped."""
        self._canvas.beginForm(name)
        yield
        self._canvas.endForm()

    def stamp(self, name: str, x: float) -> None:
        self._canvas.saveState()
        self._canvas.translate(x * mm, 0)
        self._canvas.doForm(name)
        self._canvas.restoreState()

    def end_page(self) -> None:
        self._canvas.showPage()

    def finished(self) -> bytes:
        self._canvas.save()
        return self._file.getvalue()

    def _pen(self, colour: str, width: float, dashes: list[float]) -> None:
        self._canvas.setDash(dashes)
        self._canvas.setLineWidth(width)
        self._canvas.setStrokeColor(_colour(colour))


_colour = functools.cache(HexColor)


def qr_modules(text: str, *, rugged: bool) -> list[list[bool]]:
    """A `rugged` code still reads with about a third of it torn or stained."""
    level = qrcode.ERROR_CORRECT_H if rugged else qrcode.ERROR_CORRECT_M
    code = qrcode.QRCode(error_correction=level, border=0, mask_pattern=2)
    code.add_data(text)
    return [[bool(dot) for dot in row] for row in code.get_matrix()]
