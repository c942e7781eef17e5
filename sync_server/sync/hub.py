"""Everything that a device can ask of a server. Each call runs inside a transaction.

A refusal is a `FirstwaveError`, and what was written before it is meant to stay: a revocation,
or the note that a device came with a replaced invitation.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from shared_models import codec
from shared_models.access.roles import PLANNERS, Rights, Role
from shared_models.access.standing_logs import is_center
from shared_models.errors import FirstwaveError
from shared_models.incident.activation import is_declared
from shared_models.log.fold import read_once
from shared_models.overview.worksheet import worksheet_of
from shared_models.plans.plan import Plan
from shared_models.sync.messages import (
    STREAMS_MAX,
    Briefed,
    BriefRequest,
    Contacts,
    Credential,
    Directory,
    EnrolRequest,
    JoinRequest,
    Members,
    Neighbours,
    SearchRequest,
    Suggestions,
    SyncReply,
    SyncRequest,
    Welcome,
)
from shared_models.sync.waiting import HeldPage, Readers, Ruling
from shared_models.text import digest
from sync_server.access import admission, credentials, moving
from sync_server.access.push_services import PushServices
from sync_server.access.throttle import Guesses, too_many_guesses
from sync_server.plans import checked, keep_plan, kept_plan, own_plan, own_plan_id
from sync_server.storage.log_set import Commit, StoredLogSet
from sync_server.storage.logs import Delivery
from sync_server.storage.store import PLAN_MARK, Store
from sync_server.sync.briefing import brief, relay_addresses, relayed_centers
from sync_server.sync.held import accept_held, held_page
from sync_server.sync.intake import Intake
from sync_server.sync.later import Later
from sync_server.sync.neighbours import neighbours_of, running_logs
from sync_server.sync.own_word import OwnWord, readers_of, rule
from sync_server.sync.release import fetch_events, lacking_details, release_details
from sync_server.sync.searching import search
from sync_server.system import now_ms

DIRECTORY_LENGTH = 100
MEMBERS_LISTED = 2000


class Hub:
    def __init__(
        self,
        store: Store,
        plan: Plan,
        name: str,
        upstream: str = "",
        push_services: PushServices | None = None,
    ) -> None:
        """`upstream` is the address of the server to which this one relays."""
        self.log_set = StoredLogSet(store)
        self.plan = plan
        self.name = name
        self.store = store
        self.upstream = upstream
        self.push_services = push_services or PushServices()
        self._plan_mark = store.setting(PLAN_MARK)
        self._guesses = Guesses()
        self._heard_ms: dict[str, dict[str, int]] = {}
        self._directory: tuple[object, Directory | None, str] = None, None, ""

    @contextmanager
    def transaction(self) -> Iterator[Commit]:
        before = self.plan, self._plan_mark
        try:
            with self.log_set.transaction() as commit:
                if (
                    commit.from_outside
                    and (mark := self.store.setting(PLAN_MARK)) != self._plan_mark
                ):
                    self._take_plan(kept_plan(self.store), mark)
                yield commit
        except BaseException:
            self.plan, self._plan_mark = before
            raise

    def use_plan(self, plan: Plan) -> None:
        self._take_plan(keep_plan(self.store, plan), self.store.setting(PLAN_MARK))

    def _take_plan(self, plan: Plan, mark: str | None) -> None:
        before, after = (
            [hospital.names for hospital in listed.hospitals if hospital.former_names]
            for listed in (self.plan, plan)
        )
        if before != after:
            self.log_set.note_rights_changed()
        self.plan, self._plan_mark = plan, mark

    def enrol(self, device: str, code: str, address: str = "") -> Credential:
        if self._guesses.are_spent(address, now_ms()):
            raise too_many_guesses()
        if moving.is_move(self.store, code):
            moved = moving.take_move(self.store, device, code)
            return credentials.credential_of(self.store, moved.kind, moved.name)
        if self.store.credentials.code(digest(code)) is None:
            self._guesses.note_wrong(address, [code], now_ms())
        return credentials.enrol(self.store, device, code)

    def offer_move(self, device: str) -> EnrolRequest:
        return EnrolRequest(code=moving.offer_move(self.store, device))

    def brief(self, device: str, request: BriefRequest) -> Briefed:
        briefing = brief(self.store, device, request.address, self.name, self.plan)
        is_known = digest(codec.dumps(briefing)) == request.known
        return Briefed(briefing=None if is_known else briefing)

    def directory(self, device: str) -> str:
        """As JSON, since all but the credentials is written once for every device."""
        standing = credentials.standing_credentials(self.store, device)
        if not standing:
            raise FirstwaveError("Only an enrolled device may list incidents.", code="not_admitted")
        own = f'"credentials":{codec.dumps(standing)}'
        return self.common_directory().replace('"credentials":[]', own, 1)

    def common_directory(self) -> str:
        running, other_servers = running_logs(self.store), self._other_servers()
        made_of = self.store.logs.mark(), self.plan, self._plan_mark, running, other_servers
        if made_of != self._directory[0]:
            incidents = self.store.logs.listings(DIRECTORY_LENGTH)
            lately = tuple(listing.id for listing in incidents if listing.id in running)
            directory = Directory(
                credentials=(),
                plan=self.plan,
                own_plan=own_plan_id(self.store),
                incidents=tuple(incidents),
                other_servers=other_servers,
                running=lately,
                declared=tuple(log for log in lately if is_declared(self.log_set.incident(log))),
            )
            _, before, text = self._directory
            self._directory = (
                made_of,
                directory,
                text if directory == before else codec.dumps(directory),
            )
        return self._directory[2]

    def set_plan(self, device: str, plan: Plan, replaces: str | None = None) -> Plan:
        """`replaces` is the id of the agency's own plan, as the device last knew it."""
        credentials.require(self.store, device, PLANNERS, "the agency or the coordinating facility")
        is_unseen = replaces is not None and own_plan_id(self.store) not in ("", replaces)
        if is_unseen and plan != own_plan(self.store):
            raise FirstwaveError(
                "The server has another plan than the one that this replaces.", code="plan_changed"
            )
        self.use_plan(checked(plan))
        return self.plan

    def neighbours(self, device: str, log: str) -> Later[Neighbours]:
        self.incident_rights(device, log)
        named = bool(credentials.standing_credentials(self.store, device))
        return neighbours_of(self.log_set, log, named=named)

    def join(self, device: str, log: str, request: JoinRequest, address: str = "") -> Welcome:
        """An address with no guesses left gains nothing, and its devices keep what they have."""
        self._require_kept_here(log)
        is_spent = self._guesses.are_spent(address, now_ms())
        try:
            heard = replace(request, invitations=()) if is_spent else request
            rights = admission.join(self.log_set, log, device, heard)
        except FirstwaveError as refusal:
            if is_spent and refusal.code == "not_admitted":
                raise too_many_guesses() from None
            raise
        finally:
            if not is_spent:
                wrong = admission.unknown_among(self.log_set, log, request.invitations)
                self._guesses.note_wrong(address, wrong, now_ms())
        return Welcome(server=self.name, rights=rights, other_servers=self._other_servers())

    def rights(self, device: str, log: str) -> Rights:
        self._require_kept_here(log)
        return admission.rights_in(self.log_set, log, device)

    def sync(self, device: str, log: str, request: SyncRequest) -> SyncReply:
        rights = self.rights(device, log)
        intake = self._intake(device, log)
        if rights.may_write:
            self.note_contact(device, log)
        if request.events or request.details:
            if not rights.may_write:
                raise FirstwaveError("This device may only watch.", code="not_allowed")
            intake.from_member(rights, request.events, request.details)
        replica = self.log_set.replica(log)
        events, rest = fetch_events(replica, request.fetch)
        own_word = OwnWord(self.log_set, log, rights)
        details, withheld = release_details(self.log_set, log, rights, request.want, own_word)
        own_waiting, own_set_aside = self.store.logs.held_counts(log, device)
        streams_end = request.streams_from + STREAMS_MAX
        has_more_streams = request.summary and streams_end < len(replica.streams)
        named = None if request.summary else intake.named
        return replace(
            intake.receipt(),
            digest=replica.digest,
            streams=replica.summary(request.streams_from) if request.summary else None,
            more_streams_from=streams_end if has_more_streams else 0,
            lacks=tuple(lacking_details(self.log_set, log, device, named)),
            events=tuple(events),
            rest=rest,
            details=tuple(details),
            withheld=tuple(withheld),
            to_accept=self.store.logs.held_count(log) if rights.in_command else 0,
            to_release=self.store.releases.waiting_count(log) if rights.in_command else 0,
            own_waiting=own_waiting,
            own_set_aside=own_set_aside,
            own_unreleased=own_word.waiting_count(),
        )

    def deposit(self, device: str, log: str, request: SyncRequest) -> SyncReply:
        """A device that has lost its place leaves its records, and learns only their fate."""
        if not self.store.members.has(log, device):
            raise FirstwaveError("This device never joined this incident.", code="not_admitted")
        intake = self._intake(device, log)
        intake.from_refused(request.events, request.details)
        return intake.receipt()

    def note_contact(self, device: str, log: str) -> None:
        self._heard_ms.setdefault(log, {})[device] = now_ms()

    def contacts(self, device: str, log: str) -> Contacts:
        self.rights(device, log)
        heard = (
            contact
            for linked in self.log_set.linked(log)
            for known in (self.store.members.contacts(linked), self._heard_ms.get(linked, {}))
            for contact in known.items()
        )
        return Contacts(heard_ms=dict(sorted(heard, key=lambda pair: pair[1])))

    def share_contacts(self, since_ms: int) -> None:
        """For the other processes on this database."""
        for log, heard in self._heard_ms.items():
            fresh = {device: time_ms for device, time_ms in heard.items() if time_ms >= since_ms}
            self.store.members.note_contacts(log, fresh)

    def members(self, device: str, log: str) -> Members:
        self._require_command(device, log)
        members = admission.members_of(self.log_set, log)
        if len(members) > MEMBERS_LISTED:
            members.sort(key=lambda member: not member.waiting)
        listed = tuple(members[:MEMBERS_LISTED])
        return Members(members=listed, unlisted=len(members) - len(listed))

    def held(self, device: str, log: str, deliverer: str) -> HeldPage:
        self._require_command(device, log)
        return held_page(self.store.logs, log, deliverer)

    def accept(
        self, device: str, log: str, deliverer: str, ids: Sequence[str] | None = None
    ) -> Members:
        """With no ids, all that wait."""
        self._require_command(device, log)
        ids = self.store.logs.ids_held_from(log, deliverer) if ids is None else ids
        accept_held(self.log_set, Delivery(log, deliverer, now_ms()), ids)
        return self.members(device, log)

    def set_aside(
        self, device: str, log: str, deliverer: str, ids: Sequence[str] | None = None
    ) -> Members:
        self._require_command(device, log)
        ids = self.store.logs.ids_held_from(log, deliverer) if ids is None else ids
        self.store.logs.set_aside(Delivery(log, deliverer, now_ms()), ids)
        return self.members(device, log)

    def readers(self, device: str, log: str) -> Readers:
        self._require_command(device, log)
        return readers_of(self.store, log)

    def rule_on_release(self, device: str, log: str, ruling: Ruling) -> Readers:
        self._require_command(device, log)
        rule(self.store, log, ruling)
        return readers_of(self.store, log)

    def search(self, device: str, log: str, request: SearchRequest) -> Later[Suggestions]:
        rights = self.rights(device, log)
        if Role.REUNIFICATION not in rights.roles:
            why = "Searching needs the Reunification code. Ask a supervisor for it."
            raise FirstwaveError(why, code="not_allowed")
        return search(self.log_set, log, device, request)

    def worksheet(self, device: str, log: str) -> Later[dict[str, Any]]:
        self.incident_rights(device, log)
        incident = self.log_set.incident(log)
        events = list(incident.events.values())
        return Later(lambda: read_once(incident.log, events, worksheet_of))

    def incident_rights(self, device: str, log: str) -> Rights:
        if is_center(log):
            raise FirstwaveError("That log is not an incident's.", code="unknown_incident")
        return self.rights(device, log)

    def _require_kept_here(self, log: str) -> None:
        if self.upstream and is_center(log) and log not in relayed_centers(self.store):
            raise FirstwaveError(
                "Only the county's server keeps that log.", code="unknown_incident"
            )

    def _other_servers(self) -> tuple[str, ...]:
        return tuple(filter(None, (self.upstream, *relay_addresses(self.store))))

    def _intake(self, device: str, log: str) -> Intake:
        return Intake(self.log_set, Delivery(log, device, now_ms()))

    def _require_command(self, device: str, log: str) -> None:
        if not self.rights(device, log).in_command:
            raise FirstwaveError("Only command may manage devices.", code="not_allowed")
