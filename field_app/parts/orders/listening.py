"""The orders that this device is owed, and the sound that they make."""

from field_app.ui.app import App
from field_app.ui.job import Calls
from shared_models.access.jobs import Job, Where
from shared_models.orders.answers import acknowledge_orders
from shared_models.orders.audience import Listener
from shared_models.orders.given import Order, OrderKind
from shared_models.orders.owed import newly_come, owed_to, say_received
from shared_models.overview.reports import is_report_due

_REPORTING_JOBS = (Job.SUPERVISOR, Job.TRANSPORTATION)


def is_at_scene(app: App) -> bool:
    return bool(app.log) and app.job.where is Where.SCENE and not app.only_watches


def listener(app: App) -> Listener:
    return Listener(app.author.writer, app.job, app.membership.sector, app.membership.site)


def owed(app: App) -> tuple[Order, ...]:
    return owed_to(app.fold, listener(app)) if is_at_scene(app) else ()


def sounding_withdrawal(app: App) -> Order | None:
    return next((order for order in owed(app)[:1] if order.is_withdrawal), None)


def owes_a_report(app: App) -> bool:
    reports = is_at_scene(app) and app.job in _REPORTING_JOBS
    return reports and is_report_due(app.fold, app.now_ms())


def order_calls(app: App) -> Calls:
    """A withdrawal has a siren of its own."""
    personal = (OrderKind.APPOINTED, OrderKind.RELIEVED)
    chiming = [order for order in owed(app) if not order.is_withdrawal]
    return Calls(
        {order.id for order in chiming if order.kind not in personal},
        {order.id for order in chiming} | ({"report"} if owes_a_report(app) else set()),
    )


async def confirm_receipt(app: App) -> None:
    """So that the giver can tell this device from one that the order has not reached."""
    if owed(app) and newly_come(app.fold, here := listener(app)):
        await app.device.record(app.log, lambda fold: say_received(fold, here), app.job.position)


async def acknowledge(app: App, *orders: Order) -> None:
    await app.note(lambda fold: acknowledge_orders(fold, app.author.writer, orders))
