"""What a server adds to orders: who has joined the scene, and what a joining page must show."""

from shared_models.access.jobs import Job
from shared_models.access.roles import Role
from shared_models.incident.devices import source_of
from shared_models.log.fold import Fold
from shared_models.orders.answers import is_out
from shared_models.orders.audience import Listener
from shared_models.orders.given import OrderKind
from shared_models.orders.owed import owed_to, withdrawals_for
from shared_models.organisation.places import (
    FIRST_SECTOR,
    FIRST_SITE,
    PlaceKind,
    place_names,
)
from shared_models.sync.messages import OrdersRequest, SceneDevices, ShownOrder, ShownOrders
from sync_server.access.admission import members_of
from sync_server.sync.hub import Hub

_AT_SCENE = {Role.FIELD, Role.COMMAND, Role.MORGUE}
_SHOWN_MAX = 10


def scene_devices(hub: Hub, device: str, log: str) -> SceneDevices:
    hub.incident_rights(device, log)
    joined = {
        member.device
        for linked in hub.log_set.linked(log)
        for member in members_of(hub.log_set, linked)
        if _AT_SCENE.intersection(member.roles) and not member.revoked
    }
    return SceneDevices(devices=tuple(sorted(joined)))


def listener_in(fold: Fold, device: str, job: Job | None, sector: str, site: str) -> Listener:
    """The fold keeps an answer for each listener, so only places that exist may make one."""
    return Listener(
        device,
        job,
        sector if sector in place_names(fold, PlaceKind.SECTOR) else FIRST_SECTOR,
        site if site in place_names(fold, PlaceKind.TREATMENT_SITE) else FIRST_SITE,
    )


def orders_for(hub: Hub, device: str, log: str, request: OrdersRequest) -> ShownOrders:
    """The most pressing first. A briefing waits for the app."""
    if not hub.incident_rights(device, log).may_write:
        return ShownOrders(orders=())
    hub.note_contact(device, log)
    fold = hub.log_set.incident(log)
    listener = listener_in(fold, device, request.job, request.sector, request.site)
    owed = [order for order in owed_to(fold, listener) if order.kind is not OrderKind.APPOINTED]
    leaving = [
        order
        for order in withdrawals_for(fold, listener)
        if order not in owed and order.event.writer != device and not is_out(fold, device, order)
    ]
    shown = (
        ShownOrder(
            id=order.id,
            words=order.words,
            giver=source_of(fold, order.event),
            withdraw=order.is_withdrawal,
            acknowledged=order in leaving,
        )
        for order in (*owed, *leaving)[:_SHOWN_MAX]
    )
    return ShownOrders(orders=tuple(shown))
