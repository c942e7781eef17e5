"""How a server stands: the six steps of putting it into service, and its settings."""

from shared_models.access.roles import CredentialKind
from shared_models.administration import ListedPlan, Overview, SetupStep
from shared_models.plans.plan import Plan
from shared_models.text import name_key, plural
from sync_server.administration.enrolling import listed_credentials
from sync_server.notifications.addresses import TEST, listed_addresses, outcomes
from sync_server.plans import kept_plan, stored_plans
from sync_server.plans.hospitals import left_out
from sync_server.storage.store import BACKED_UP, UNDATED, Store
from sync_server.system import local_time, now_ms

_OUTCOMES_SHOWN = 40


def overview(store: Store) -> Overview:
    return Overview(
        base_url=store.base_url,
        steps=tuple(setup_steps(store)),
        credentials=tuple(listed_credentials(store)),
        plans=tuple(listed_plans(store)),
        retain_days=store.retain_days,
        addresses=tuple(listed_addresses(store)),
        outcomes=tuple(outcomes(store, _OUTCOMES_SHOWN)),
    )


def listed_plans(store: Store) -> list[ListedPlan]:
    in_use = kept_plan(store)
    return [
        ListedPlan(
            name=plan.name,
            title=plan.title,
            hospitals=len(plan.hospitals),
            sample=plan.sample,
            in_use=plan == in_use,
        )
        for plan in stored_plans(store)
    ]


def setup_steps(store: Store) -> list[SetupStep]:
    """Each is judged by what the database shows, and never ticked by hand."""
    plan, base_url = kept_plan(store), store.base_url
    is_secure = base_url.startswith("https:")
    sample = " It is a sample." if plan.sample else ""
    plan_state = f"{plan.title}, with {plural(len(plan.hospitals), 'hospital')}.{sample}"
    links = f"Links point to {base_url}{'' if is_secure else ', which is not HTTPS.'}"
    return [
        SetupStep("plan", "Your plan", not plan.sample and bool(plan.hospitals), plan_state),
        SetupStep(
            "https", "HTTPS", is_secure, links if base_url else "The server has not run yet."
        ),
        _hospitals(store, plan),
        _tablets(store),
        _alert(store),
        _backup(store, plan),
    ]


def _backup(store: Store, plan: Plan) -> SetupStep:
    made_ms, state = store.setting(BACKED_UP), "None has been made."
    if made_ms == UNDATED:
        state = "This server was restored from one, which does not say when it was made."
    elif made_ms:
        state = f"The last was made at {local_time(int(made_ms), plan.time_zone)}."
    return SetupStep("backup", "A backup", bool(made_ms), state)


def _hospitals(store: Store, plan: Plan) -> SetupStep:
    enrolled = set(map(name_key, store.credentials.names_of(CredentialKind.HOSPITAL)))
    count = sum(1 for hospital in plan.hospitals if name_key(hospital.name) in enrolled)
    boards = len(store.credentials.names_of(CredentialKind.COORDINATING))
    state = (
        f"{count} of {len(plan.hospitals)} have a device, "
        f"and the coordinating facility has {boards or 'none'}."
    )
    state += _unopened(store, CredentialKind.HOSPITAL, CredentialKind.COORDINATING)
    if strays := left_out(store, plan):
        state += f" Not in the plan, but with a device or an address: {', '.join(strays)}."
    return SetupStep("hospitals", "Hospitals", bool(count and boards), state)


def _tablets(store: Store) -> SetupStep:
    tablets = len(store.credentials.names_of(CredentialKind.AGENCY))
    desks = len(store.credentials.names_of(CredentialKind.OPERATIONS))
    opening = f"{plural(tablets, 'device')} can open an incident"
    state = f"{opening}, and duty officers have {desks or 'none'}."
    state += _unopened(store, CredentialKind.AGENCY, CredentialKind.OPERATIONS)
    return SetupStep("tablets", "Tablets", bool(tablets), state)


def _unopened(store: Store, *kinds: CredentialKind) -> str:
    """Not the link for any number of devices, which each start of the server prints."""
    links = (code for code in store.credentials.links() if code.kind in kinds)
    count = sum(1 for code in links if code.uses_left and code.is_open(now_ms()))
    return f" {plural(count, 'link')} still to be opened." if count else ""


def _alert(store: Store) -> SetupStep:
    addresses = {address.id for address in store.notifications.addresses()}
    last = {test.address: test for test in reversed(store.notifications.latest(10_000, TEST))}
    reached = sum(1 for address in addresses if address in last and last[address].sent_ms)
    state = (
        f"A test has been sent to {reached} of {plural(len(addresses), 'address', 'addresses')}."
    )
    if not addresses:
        state = "No address is set, so only open screens hear of an incident."
    return SetupStep("alert", "A test alert", 0 < reached == len(addresses), state)
