"""A poster with an incident's joining code."""

import textwrap

from paperwork.pdf.document import BLACK, GREY, WHITE, Document, qr_modules
from paperwork.pdf.paper import Fonts, Paper
from shared_models.access.links import Link
from shared_models.access.roles import Role

_MARGIN = 15
_CODE_SIDE = 120
_STEPS = (
    "1. Point your phone's Camera app at the code, and open the link.",
    "2. Start recording. There is nothing to install or sign in to.",
    "3. It needs a signal once. After that it works without one.",
)
_CAUTIONS = {
    Role.COMMAND: "This code gives command, and the names of the living. Do not leave it in view.",
    Role.MORGUE: "This code gives the names of the dead. Do not leave it in view.",
}
_CAUTION = "For responders only. Anyone who scans this code joins the incident."


def poster(link: Link, base: str, paper: Paper, fonts: Fonts) -> bytes:
    page = Document("Joining poster", *paper.size_mm, fonts)
    middle, inner = page.width / 2, page.width - 2 * _MARGIN

    def say(y: float, words: str, points: float, *, bold: bool = True, ink: str = BLACK) -> None:
        page.text(middle, y, words, points, bold=bold, colour=ink, centred=True, within=inner)

    if link.drill:
        page.box(_MARGIN, 12, inner, 14, BLACK)
        say(22, "DRILL", 24, ink=WHITE)
    job = "Watch" if link.role is Role.WATCH else link.job.label if link.job else "Responders"
    say(44, f"{job}: scan to join", 34)
    # The code still carries a name whose script the font lacks.
    is_printable = page.lettering.can_print(link.name)
    name = link.name if is_printable else f"Incident {link.incident[:4].upper()}"
    for row, line in enumerate(textwrap.wrap(name, 44)):
        say(58 + row * 9, line, 20, bold=False)
    if link.staging and page.lettering.can_print(link.staging):
        say(77, f"Check in at {link.staging}", 16)
    page.code(middle - _CODE_SIDE / 2, 88, _CODE_SIDE, qr_modules(link.url(base), rugged=False))
    for row, step in enumerate(_STEPS):
        page.text(middle - 78, 226 + row * 9, step, 15)
    say(page.height - 17, _CAUTIONS.get(link.role or Role.FIELD, _CAUTION), 11, ink=GREY)
    page.end_page()
    return page.finished()
