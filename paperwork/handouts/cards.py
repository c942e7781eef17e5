"""Casualty cards for an exercise, six to a page, and the instructor's key."""

from collections.abc import Iterator, Sequence

from paperwork.pdf.document import BLACK, GREY, WHITE, Document, qr_modules
from paperwork.pdf.paper import Fonts, Paper
from shared_models.exercises.cards import Card

_MARGIN = 10
_ACROSS, _DOWN = 2, 3
_KEY_ACROSS, _KEY_DOWN = 4, 50
_RESPONSES = {"a": "Alert", "p-inappropriate": "Postures to pain", "u": "Unresponsive"}


def findings_in_words(card: Card) -> dict[str, str]:
    found = card.findings

    def either(finding: str, yes: str, no: str) -> str:
        return {"yes": yes, "no": no}.get(str(found.get(finding)), "")

    opened = either(
        "breathing_after_airway",
        "None; starts when the airway is opened",
        "None, even with the airway open",
    )
    refill = f", refill {found['cap_refill_s']} s" if "cap_refill_s" in found else ""
    beats = f", rate {found['heart_rate']}" if found["heart_rate"] else ""
    obeys = either("obeys_commands", "follows commands", "follows no commands")
    distress = either("respiratory_distress", ", laboured", "")
    said = {
        "Walking": either("walking", "Walks", "Cannot walk"),
        "Breathing": opened or f"{found['respiratory_rate']} a minute{distress}",
        "Pulse": either("radial_pulse", "Radial present", "No radial") + beats + refill,
        "Response": f"{_RESPONSES[str(found['avpu'])]}, {obeys}",
        "Bleeding": either("bleeding_controlled", "None major", "Cannot be controlled"),
        "Outlook": either("likely_to_survive", "", "Unlikely to live with what is at hand"),
    }
    return {label: words for label, words in said.items() if words}


class CardPages:
    def __init__(self, cards: Sequence[Card], seed: int, paper: Paper, fonts: Fonts) -> None:
        self._page = Document("Casualty cards", *paper.size_mm, fonts)
        self._cards, self._seed = cards, seed
        self._width = (self._page.width - 2 * _MARGIN) / _ACROSS
        self._height = (self._page.height - 2 * _MARGIN) / _DOWN

    def draw(self) -> Iterator[int]:
        """Yields how many are drawn after each page."""
        for start in range(0, len(self._cards), _ACROSS * _DOWN):
            for at, card in enumerate(batch := self._cards[start : start + _ACROSS * _DOWN]):
                down, across = divmod(at, _ACROSS)
                self._card(_MARGIN + across * self._width, _MARGIN + down * self._height, card)
            self._page.end_page()
            yield start + len(batch)
        for start in range(0, len(self._cards), _KEY_ACROSS * _KEY_DOWN):
            self._key(self._cards[start : start + _KEY_ACROSS * _KEY_DOWN])
            self._page.end_page()

    def finished(self) -> bytes:
        return self._page.finished()

    def _card(self, left: float, top: float, card: Card) -> None:
        page, width, height = self._page, self._width, self._height
        for x in (left, left + width):
            page.line(x, top, 0, height, cut=True)
        for y in (top, top + height):
            page.line(left, y, width, 0, cut=True)
        x, inner = left + 5, width - 10
        page.box(x, top + 4, 20, 6.5, BLACK)
        page.text(x + 10, top + 8.8, "DRILL", 11, bold=True, colour=WHITE, centred=True)
        title = f"Exercise {self._seed}, card {card.number}"
        page.text(x + 23, top + 8.6, title, 8, colour=GREY, within=inner - 54)
        page.code(left + width - 33, top + 5, 27, qr_modules(card.tag, rugged=True))
        page.text(x, top + 21, card.tag, 22, bold=True, within=inner - 32)
        page.text(x, top + 30, f"{card.sex}, {'child of ' if card.is_child else ''}{card.age}", 12)
        page.text(x, top + 41, card.injury, 12, bold=True, within=inner)
        for at, (label, words) in enumerate(findings_in_words(card).items()):
            page.text(x, top + 49 + at * 6, label, 9, colour=GREY)
            page.text(x + 19, top + 49 + at * 6, words, 10, within=inner - 19)

    def _key(self, cards: Sequence[Card]) -> None:
        title = f"DRILL. Instructor's key to exercise {self._seed}. Do not hand it out."
        self._page.text(_MARGIN, _MARGIN + 5, title, 13, bold=True)
        for at, card in enumerate(cards):
            across, down = divmod(at, _KEY_DOWN)
            x, y = _MARGIN + across * self._width / 2, _MARGIN + 14 + down * 4.8
            for indent, words in ((0, str(card.number)), (8, card.tag), (28, card.category.word)):
                self._page.text(x + indent, y, words, 8)
