"""The addresses that the administrator sets, a test of them, and what became of each sending."""

from shared_models.administration import AddressRequest, Audience, ListedAddress, Outcome, Outcomes
from shared_models.errors import FirstwaveError
from shared_models.text import clean_line
from sync_server.notifications.sending import through_apprise
from sync_server.plans import kept_plan
from sync_server.storage.notifications import Address, Notification
from sync_server.storage.store import Store
from sync_server.sync.hub import Hub
from sync_server.system import logger, new_id, now_ms

TEST = "test"
"""Stands as the log of a test alert."""

_ADDRESSES_MAX = 1000
_OUTCOMES_FOR_MEMBERS = 100
_URL_LENGTH_MAX = 2000


async def service_of(url: str) -> str:
    """Its name, such as "E-Mail". Nothing is sent."""
    if len(url) > _URL_LENGTH_MAX or not url.isprintable():
        raise FirstwaveError(f"An address is one line of at most {_URL_LENGTH_MAX:,} characters.")
    results = [result async for result in through_apprise([{"url": url}])] if "://" in url else []
    if not (results and results[0].service):
        raise FirstwaveError(
            "That is not an address that Apprise knows. Mail looks like "
            "mailtos://USER:PASSWORD@HOST?to=NAME@example.org, and a webhook "
            "like https://HOST/PATH."
        )
    if results[0].is_inseparable:
        raise FirstwaveError(
            f"Add each recipient on {results[0].service} as an address of its own. Otherwise one "
            "that fails would have the others paged again and again."
        )
    return results[0].service


def add_address(store: Store, request: AddressRequest, service: str) -> Address:
    name, hospital = clean_line(request.name, "The name"), ""
    if not name:
        raise FirstwaveError("Give the address a name, such as whose it is.")
    if request.audience is Audience.HOSPITAL:
        plan = kept_plan(store)
        if (planned := plan.hospital_named(request.hospital)) is None:
            names = ", ".join(hospital.name for hospital in plan.hospitals)
            raise FirstwaveError(f"Name one of the plan's hospitals: {names}.")
        hospital = planned.name
    if len(store.notifications.addresses()) >= _ADDRESSES_MAX:
        raise FirstwaveError(f"A server may have at most {_ADDRESSES_MAX:,} addresses.")
    address = Address(
        id=new_id()[:8],
        name=name,
        url=request.url.strip(),
        service=service,
        audience=request.audience,
        hospital=hospital,
        drills=request.drills,
    )
    store.notifications.save_address(address)
    logger.info("An address was added.", extra={"address": address.id})
    return address


def address_with(store: Store, short_id: str) -> Address:
    by_id = {address.id: address for address in store.notifications.addresses()}
    if (address := by_id.get(short_id.strip().lower())) is None:
        raise FirstwaveError("No address has that id. `firstwave notify list` shows the ids.")
    return address


def remove_address(store: Store, short_id: str) -> Address:
    address = address_with(store, short_id)
    store.notifications.remove_address(address.id)
    logger.info("An address was removed.", extra={"address": address.id})
    return address


def queue_test(store: Store, short_id: str = "") -> list[Notification]:
    """To one address, or to all."""
    addresses = [address_with(store, short_id)] if short_id else store.notifications.addresses()
    if not addresses:
        raise FirstwaveError("There is no address to test. Add one first.")
    cause, at_ms = new_id(), now_ms()
    tests = [
        Notification(
            cause=cause,
            address=address.id,
            name=address.name,
            log=TEST,
            title="TEST: Firstwave alert",
            body="This is only a test. There is no incident, and nothing to do.",
            made_ms=at_ms,
            next_ms=at_ms,
        )
        for address in addresses
    ]
    store.notifications.add(tests)
    return tests


def listed_addresses(store: Store) -> list[ListedAddress]:
    return [
        ListedAddress(
            id=address.id,
            name=address.name,
            service=address.service,
            audience=address.audience,
            hospital=address.hospital,
            drills=address.drills,
        )
        for address in store.notifications.addresses()
    ]


def outcome_of(notification: Notification) -> Outcome:
    return Outcome(
        to=notification.name,
        title=notification.title,
        made_ms=notification.made_ms,
        state=notification.state,
        attempts=notification.attempts,
        failure=notification.failure,
        partly=bool(notification.reached) and not notification.sent_ms,
    )


def outcomes(store: Store, limit: int, log: str | None = None) -> list[Outcome]:
    return [outcome_of(notification) for notification in store.notifications.latest(limit, log)]


def outcomes_for(hub: Hub, device: str, log: str) -> Outcomes:
    """For any member, so that whoever raised an alert sees whom it has missed."""
    hub.rights(device, log)
    return Outcomes(outcomes=tuple(outcomes(hub.store, _OUTCOMES_FOR_MEMBERS, log)))
