"""What each tap recorded, as a sentence that gives patients by their tags."""

from collections.abc import Iterable
from dataclasses import dataclass

from shared_models.counting.head_counts import HeadCounted
from shared_models.counting.sectors import Tallied
from shared_models.details.notes import Erased, Held
from shared_models.history.activity import Noted
from shared_models.history.wording import said_in
from shared_models.hospitals.answers import Answered
from shared_models.incident.invitations import Invited, Reinstated, Revoked
from shared_models.incident.opening import Opened
from shared_models.log.event import Event, taps_of
from shared_models.log.facts import Fact
from shared_models.log.fold import Fold
from shared_models.morgue.chain import CustodyStep
from shared_models.morgue.custody import charge_of
from shared_models.organisation.checklist import CRITICAL_ACTIONS, Ticked
from shared_models.organisation.positions import device_label
from shared_models.overview.notices import Acknowledged, party_name
from shared_models.patients.facts import AboutRecord
from shared_models.patients.patient import patient_of
from shared_models.transport.aboard import NotAboard
from shared_models.transport.vehicles import VehicleListed
from shared_models.treatment.supplies import SupplyLogged, supply_words
from shared_models.triage.categories import category_word

_PLAIN = {
    "dispatch.ordered": "Changed the order for transport",
    "hospital.added": "Changed the list of hospitals",
    "incident.linked": "Changed a link to another incident",
    "scene.located": "Set the scene's position",
    "sector.added": "Added {sector}",
    "sector.overlap_answered": "Answered whether the tallies and tags in {sector} overlap",
    "tally.withdrawn": "Took back a tally in {sector}",
    "poll.opened": "Started poll {poll}",
    "hospital.status": "{hospital} is {status.label}",
    "hospital.commented": "Comment on {hospital}: {text}",
}


@dataclass(frozen=True)
class Tap:
    first: Event[Fact]
    words: str

    @property
    def time_ms(self) -> int:
        return self.first.time_ms


def narrate(fold: Fold, events: Iterable[Event[Fact]], held: Held) -> list[Tap]:
    """Oldest first by the devices' clocks. A note's text is given only if it is `held`."""
    return [Tap(tap[0], words) for tap in taps_of(events) if (words := _sentence(fold, tap, held))]


def _sentence(fold: Fold, tap: list[Event[Fact]], held: Held) -> str:
    about: dict[str, dict[str, None]] = {}
    for event, frame in said_in(fold, tap):
        if isinstance(event.fact, Noted) and not fold.holds(event):
            continue
        if words := _words(fold, event.fact, held if fold.holds(event) else {}):
            about.setdefault(_subject(fold, event.fact), {})[frame.format(words)] = None
    return ". ".join((f"{who}: " if who else "") + ". ".join(said) for who, said in about.items())


def _subject(fold: Fold, fact: Fact) -> str:
    if isinstance(fact, AboutRecord):
        patient = patient_of(fold, fact.record)
        return patient.label if patient else "A record since taken back"
    charge = charge_of(fold, fact.record) if isinstance(fact, CustodyStep) else None
    return charge.label if charge else ""


def _words(fold: Fold, fact: Fact, held: Held) -> str:
    if getattr(fact, "kind", "") in _PLAIN:
        return _PLAIN[fact.kind].format_map(vars(fact))
    match fact:
        case Noted() if fold.about(("withdrawn_note", fact.detail)):
            return ""
        case Noted() if fact.detail in held:
            return f"Note: {held[fact.detail].contents.values.get('text', '')}"
        case Noted():
            return "A note, whose text is not shown"
        case SupplyLogged():
            return supply_words(fold, fact)
        case Opened():
            return "Opened the incident"
        case Tallied():
            return f"Tallied one {category_word(fact.category)} in {fact.sector}"
        case NotAboard():
            return "Ruled out those in the queue as aboard a trip that left by head count"
        case HeadCounted():
            counts = fact.counts.in_words() if fact.counts else "taken back"
            return f"Head count, {fact.name or 'whole scene'}: {counts}"
        case Answered():
            offers = (
                f"{offer.more} {category.word}" for category, offer in fact.offers.items() if offer
            )
            return f"{fact.hospital} can take {', '.join(offers) or 'an unknown number'} more"
        case VehicleListed():
            return f"{fact.vehicle}: {fact.state.label if fact.attached else 'Released'}"
        case Ticked():
            duty = CRITICAL_ACTIONS.get(fact.item) or fact.item.partition(": ")[2]
            verb = "Notified" if fact.item.startswith("Notified: ") else "Done"
            return f"{verb if fact.done else 'Not done after all'}: {duty}"
        case Acknowledged() if fact.acknowledged:
            return f"{party_name(fact.party)} acknowledged a notice"
        case Invited():
            return f"Made a code for the role {fact.role}"
        case Revoked() | Reinstated():
            verb = "Removed" if isinstance(fact, Revoked) else "Restored"
            return f"{verb} {device_label(fold, fact.device)}"
        case Erased():
            return "Erased personal details"
    return fact.words()
