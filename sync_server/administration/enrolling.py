"""Making enrolment links, and listing what they have enrolled."""

from shared_models.access.jobs import Job
from shared_models.access.links import Link
from shared_models.access.roles import CredentialKind
from shared_models.administration import IssuedLink, LinkRequest, ListedCredential
from shared_models.errors import FirstwaveError
from shared_models.text import clean_line
from sync_server.access.credentials import issue_code
from sync_server.plans import kept_plan
from sync_server.storage.store import Store
from sync_server.system import now_ms

DEVICES_MAX = 1000
HOURS_MAX = 24 * 30


def public_address(store: Store, given: str) -> str:
    """Where links point: as given, or else as when the server last ran."""
    if not (address := given or store.base_url):
        raise FirstwaveError("The server has not run here yet, so give its --public-url.")
    return address


def issue_link(store: Store, request: LinkRequest, base_url: str = "") -> IssuedLink:
    base_url, warning = public_address(store, base_url), ""
    if not (1 <= request.devices <= DEVICES_MAX and 1 <= request.hours <= HOURS_MAX):
        raise FirstwaveError(
            f"A link is for 1 to {DEVICES_MAX:,} devices, and 1 to {HOURS_MAX} hours."
        )
    name = clean_line(request.name, "The name")
    if request.kind is CredentialKind.HOSPITAL:
        # A hospital reads the details of patients sent to it by name, so the spelling matters.
        plan = kept_plan(store)
        if hospital := plan.hospital_named(name):
            name = hospital.name
        else:
            names = ", ".join(hospital.name for hospital in plan.hospitals)
            warning = f'"{name}" is not in the {plan.name} plan, which has: {names}.'
    code = issue_code(store, request.kind, name, hours=request.hours, uses=request.devices)
    job = Job.AGENCY if request.kind is CredentialKind.OPERATIONS else None
    return IssuedLink(url=Link(enrolment=code, job=job).url(base_url), name=name, warning=warning)


def listed_credentials(store: Store) -> list[ListedCredential]:
    """Enrolled and revoked devices, then the links that can still enrol one."""
    enrolled = [
        ListedCredential(
            id=credential.id,
            kind=credential.kind,
            name=credential.name,
            state="revoked" if credential.revoked_ms else "enrolled",
            time_ms=credential.revoked_ms or credential.enrolled_ms,
        )
        for credential in store.credentials.every()
    ]
    return enrolled + [
        ListedCredential(
            id=code.id, kind=code.kind, name=code.name, state="link open", time_ms=code.expires_ms
        )
        for code in store.credentials.links()
        if code.is_open(now_ms())
    ]
