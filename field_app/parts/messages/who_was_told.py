"""Who has been reached with a declaration, a poll or a message, and whom to call instead."""

from collections.abc import Iterable, Mapping, Sequence

import flet as ft

from field_app.ui.app import App
from field_app.ui.components import call, component
from field_app.ui.layout import Part, column, grid
from field_app.ui.lists import tick_row
from field_app.ui.server_answers import use_answer
from field_app.ui.text import notice, quiet
from shared_models.access.jobs import FACILITY, SCENE
from shared_models.hospitals.loads import load_at
from shared_models.log.event import Event
from shared_models.log.facts import Fact
from shared_models.overview.notices import acknowledge, acknowledgement, party_name
from shared_models.sync.reach import Heard, Reached, heard_by
from shared_models.text import plural

ASK_EVERY_S = 3
_NAMES_SHOWN = 3


def use_reach(app: App, events: Iterable[Event[Fact] | None]) -> Mapping[str, Reached]:
    """By each event's id. One is left out until a server has answered for it."""
    asked = tuple(dict.fromkeys((event.log, event.id) for event in events if event))

    async def ask() -> dict[str, Reached]:
        return {event: await app.device.server.reach(log, event) for log, event in asked}

    return use_answer(ask, ASK_EVERY_S, asked).value or {}


def heard_in_words(heard: Heard, phone: str) -> str:
    """Of a party that has not answered."""
    if heard is Heard.ON_DEVICE:
        return "Its device has it"
    if heard is Heard.NOTIFIED:
        return "A notification was sent"
    return f"Not reached. Call {phone}" if phone else "Not reached. Call them"


def phone_of(app: App, party: str) -> str:
    load = load_at(app.fold, party)
    return load.hospital.phone if load else ""


def heard_of(
    app: App, event: Event[Fact], parties: Iterable[str], reached: Reached | None
) -> dict[str, Heard]:
    return {
        party: heard_by(
            party, reached, acknowledged=bool(acknowledgement(app.fold, event.id, party))
        )
        for party in parties
    }


def reach_summary(app: App, heard: Mapping[str, Heard], reached: Reached | None) -> Part:
    if not heard:
        return None
    missed = [party for party, how in heard.items() if how is Heard.NOT_REACHED]
    if SCENE in heard or FACILITY in heard:
        name = party_name(next(iter(heard))).lower()
        words = (
            f"Not known to have reached the {name}. Call them." if missed else f"The {name} has it."
        )
    else:
        words = f"Reached {len(heard) - len(missed)} of {plural(len(heard), 'hospital')}."
        words += f" Call {_whom_to_call(app, missed)}." if missed else ""
    if missed and not app.status.is_current:
        words += " This device is out of reach."
    return column(
        notice(words, ft.Icons.PHONE_OUTLINED) if missed else quiet(words, 15),
        *other_addresses(reached),
        gap=4,
    )


def other_addresses(reached: Reached | None) -> list[Part]:
    if reached is None:
        return []
    lists = {"Also sent to": reached.copied, "The notification has failed for": reached.unsent}
    return [quiet(f"{words} {', '.join(names)}.") for words, names in lists.items() if names]


def _whom_to_call(app: App, missed: Sequence[str]) -> str:
    if missed[_NAMES_SHOWN:]:
        return f"the {len(missed)} marked below"
    return "; ".join(", ".join(filter(None, (party, phone_of(app, party)))) for party in missed)


def told_rows(app: App, event: Event[Fact], heard: Mapping[str, Heard], across: int) -> ft.Control:
    """A tap says that one was told by phone. The order never changes."""

    def line(party: str) -> ft.Control:
        done = acknowledgement(app.fold, event.id, party)
        on_tap = call(_mark, app, event.id, party, done is None)
        if done is None:
            return tick_row(party, "", on_tap, heard_in_words(heard[party], phone_of(app, party)))
        how = "Told by phone" if done.fact.radio else "Acknowledged"
        return tick_row(party, f"{how} {app.clock(done.time_ms)}", on_tap)

    return grid([line(party) for party in heard], across)


@component
def Told(app: App, event: Event[Fact], parties: Sequence[str]) -> ft.Control:
    """`parties` are hospitals, or else the scene or the facility alone."""
    reached = use_reach(app, [event]).get(event.id)
    heard = heard_of(app, event, parties, reached)
    has_rows = not (SCENE in parties or FACILITY in parties)
    return column(
        reach_summary(app, heard, reached),
        told_rows(app, event, heard, 1 if app.is_phone else 2) if has_rows else None,
    )


async def _mark(app: App, notice_id: str, party: str, done: bool) -> None:
    said = f"{party} {'was told by phone' if done else 'has not acknowledged'}"
    await app.record(lambda fold: acknowledge(fold, notice_id, party, done=done, radio=True), said)
