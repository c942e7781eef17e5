"""What the tablet does to the other phones: it removes and restores them, and voids entries."""

from shared_models.corrections.voiding import can_void, recorded_by, unvoid, void, voidings
from shared_models.incident.invitations import is_revoked, reinstate, revoke
from shared_models.log.action import Action
from shared_models.log.event import of_kind
from shared_models.log.voided import Unvoided, Voided


def remove_or_restore(weather, chance, device, fold):
    if is_revoked(fold, device):
        return reinstate(fold, device)
    weather.note("revocation")
    return revoke(fold, device, ())


def void_or_put_back(weather, chance, device, fold):
    if (in_force := voidings(fold, device)) and chance.random() < 0.6:
        weather.note("voiding taken back")
        return unvoid(fold, chance.choice(in_force).id)
    if not (left := [event for event in recorded_by(fold, device) if can_void(fold, [event])]):
        return Action()
    weather.note("voiding")
    return void(fold, Voided(device=device, first=chance.choice(left).number, last=left[-1].number))


def restore_all(fold):
    removed = (device for device in fold.keys_of("device_access") if is_revoked(fold, device))
    return Action.of(reinstate(fold, device) for device in removed)


def never_voided(events):
    """Worked out apart from the fold: the log as if what is voided had not been recorded."""
    lifted = {key for event in of_kind(events, Unvoided) for key in event.fact.replaces}
    spans = [event.fact for event in of_kind(events, Voided) if event.id not in lifted]
    return {
        event.id
        for event in events
        if not any(
            event.writer == span.device and span.first <= event.number <= span.last
            for span in spans
        )
    }
