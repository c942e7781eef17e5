"""What this screen's party has been told and has not acknowledged. It covers nothing."""

from collections.abc import Mapping

import flet as ft

from field_app.ui import theme
from field_app.ui.app import App
from field_app.ui.components import call, keyed
from field_app.ui.metrics import metrics
from field_app.ui.taps import OnTap
from field_app.ui.widgets import Look, Part, beside, button, row, text
from shared_models.hospitals.door import inbound
from shared_models.hospitals.polls import awaited_poll
from shared_models.overview.notices import FACILITY, SCENE, Notice, acknowledge, unacknowledged

_ROOMY_FROM = 600
_SHORT_MAX = 40
"""The characters that still fit beside one button on a phone."""


def _notices(app: App) -> list[Notice]:
    party = app.party
    told = unacknowledged(app.fold, party) if party else ()
    is_hospital = party not in (SCENE, FACILITY)
    return [
        each
        for each in told
        if is_hospital or each.urgent or each.event.writer != app.author.writer
    ]


def calls(app: App) -> tuple[set[str], set[str]]:
    """What sounds until it is answered, and what sounds once."""
    if not app.log or not app.party:
        return set(), set()
    notices = _notices(app)
    told = {each.id for each in notices}
    if app.party in (SCENE, FACILITY):
        return {each.id for each in notices if each.urgent}, told
    poll = awaited_poll(app.fold, app.party)
    coming = {each.id for each in inbound(app.fold, app.party)}
    return told | ({f"poll {poll.number}"} if poll else set()), coming


def notice_banner(app: App) -> Part:
    told, party = _notices(app), app.party
    if not told:
        return None
    first = told[0]
    more = f" ({len(told) - 1} more)" if told[1:] else ""
    on_tap = call(app.record, lambda fold: acknowledge(fold, first.id, party), "acknowledged")
    message = f"{app.clock(first.event.time_ms)} {first.words}{more}"
    return keyed("notice", call_banner(message, {"Acknowledge": on_tap}))


def call_banner(message: str, answers: Mapping[str, OnTap]) -> ft.Control:
    """Something that waits for an answer. The first answer is the likeliest."""
    words = text(message, 17, 700, theme.ON_DRILL, lines=6, dense=metrics.is_narrow)
    said = ft.Semantics(content=words, live_region=True, container=True, expand=1)
    buttons = [
        button(label, on_tap, Look.PLAIN if at else Look.PRIMARY, height=48)
        for at, (label, on_tap) in enumerate(answers.items())
    ]
    is_crowded = metrics.span < _ROOMY_FROM and (len(buttons) > 1 or len(message) > _SHORT_MAX)
    return ft.Container(
        beside(
            row(ft.Icon(ft.Icons.NOTIFICATIONS_ACTIVE, theme.ON_DRILL, 24), said),
            *buttons,
            under=is_crowded,
        ),
        bgcolor=theme.DRILL,
        padding=ft.Padding.symmetric(horizontal=12, vertical=4),
    )
