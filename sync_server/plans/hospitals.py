"""Keeping each hospital's devices, addresses and standing log with it as the plan changes."""

from dataclasses import replace

from shared_models.access.roles import CredentialKind
from shared_models.access.standing_logs import hospital_log
from shared_models.plans.editing import with_known_names
from shared_models.plans.plan import Hospital, Plan
from shared_models.plans.renaming import missing_from
from shared_models.text import name_key
from sync_server.storage.store import Store


def keep_names(store: Store, plan: Plan, own: Plan | None, in_use: Plan) -> Plan:
    """Learns the plan's renames, and gives it back with all that were learned before."""

    def is_given_up(known: Hospital) -> bool:
        """It left the plan earlier, and its names now go to different hospitals."""
        heirs = {heir.name for heir in map(plan.hospital_named, known.names) if heir}
        return len(heirs) > 1 and not (own and own.same_as(known))

    def rooted(hospital: Hospital) -> Hospital:
        """A table may give a name from long ago, which must not part a hospital from its log."""
        if not hospital.former_names:
            return hospital
        logs = store.logs.centers()
        enrolled = set(map(name_key, store.credentials.names_of(CredentialKind.HOSPITAL)))

        def claim(name: str) -> tuple[bool, ...]:
            is_planned = in_use.hospital_named(name) is not None
            return hospital_log(name) in logs, name_key(name) in enrolled, is_planned

        return hospital.once_called(max(hospital.names, key=claim))

    known = [hospital for hospital in store.hospitals.renamed() if not is_given_up(hospital)]
    plan = with_known_names(replace(plan, hospitals=tuple(map(rooted, plan.hospitals))), known)
    renamed = (hospital for hospital in plan.hospitals if hospital.former_names)
    store.hospitals.save((*missing_from(plan, known), *renamed))
    return plan


def left_out(store: Store, plan: Plan) -> list[str]:
    """The hospitals that have a device or an address, and are not in the plan."""
    names = [
        *store.credentials.names_of(CredentialKind.HOSPITAL),
        *(address.hospital for address in store.notifications.addresses()),
    ]
    hospitals = map(store.hospitals.known_as, dict.fromkeys(filter(None, names)))
    return [hospital.name for hospital in missing_from(plan, hospitals)]
