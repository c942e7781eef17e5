"""A standing credential: getting it, and then learning of incidents unasked."""

import asyncio
import contextlib
from collections.abc import Awaitable, Callable
from dataclasses import replace

from field_app.device.directory_feed import DirectoryFeed
from field_app.device.identity import Identity
from field_app.device.ports import Unreachable
from field_app.device.server import Server
from field_app.device.servers import Servers
from field_app.device.settings import Profile
from shared_models.access.roles import PLANNERS
from shared_models.errors import FirstwaveError
from shared_models.plans.plan import plan_id
from shared_models.sync.messages import Directory, Listing

_ASK_EVERY_S = 4
_FINAL = ("not_admitted", "revoked")


class Enrolment:
    def __init__(self, servers: Servers, identity: Identity, on_change: Callable[[], None]) -> None:
        self._servers = servers
        self._last_used = ""
        self._identity = identity
        self._on_change = on_change
        self._wake = asyncio.Event()
        self._feed = DirectoryFeed()
        self.incidents: tuple[Listing, ...] | None = None
        """None until the server has answered."""
        self.running: tuple[str, ...] = ()
        self.declared: tuple[str, ...] = ()
        self.reachable = True
        self.refusal = ""
        self.plan_refusal = ""

    async def add_code(self, code: str, address: str = "") -> None:
        self.refusal = ""
        await self._identity.change_profile(
            lambda profile: replace(
                profile,
                enrolling=tuple(dict.fromkeys((*profile.enrolling, code))),
                enrolling_at=profile.enrolling_at | ({code: address} if address else {}),
            )
        )
        self.nudge()

    def nudge(self) -> None:
        self._wake.set()
        self._feed.end()

    async def run(self) -> None:
        while True:
            self._wake.clear()
            before = self._known()
            answers = [await _is_answered(step()) for step in (self._enrol, self._list_incidents)]
            self.reachable = all(answers)
            if self._known() != before:
                self._on_change()
            ask_at_s = asyncio.get_running_loop().time() + _ASK_EVERY_S
            await self._listen(self._servers.at(self._last_used))
            with contextlib.suppress(TimeoutError):
                async with asyncio.timeout_at(ask_at_s):
                    await self._wake.wait()

    async def _listen(self, server: Server) -> None:
        """For as long as the server pushes the list, and there is nothing else to ask it."""

        def is_settled() -> bool:
            profile = self._identity.profile
            has_errand = profile.enrolling or profile.plan_unsent or self._wake.is_set()
            is_ours = bool(profile.credentials) and server.address in self._servers.addresses
            return self.reachable and is_ours and not has_errand

        if not (is_settled() and self._feed.is_worth_trying(server)):
            return
        async with contextlib.aclosing(self._feed.news(server)) as news:
            async for directory in news:
                if not is_settled():
                    return
                if directory:
                    before = self._known()
                    await self._take(server, directory)
                    if self._known() != before:
                        self._on_change()

    def _known(self) -> object:
        return (
            self.incidents,
            self.running,
            self.declared,
            self.reachable,
            self.refusal,
            self.plan_refusal,
            self._identity.profile.credentials,
            self._identity.profile.own_plan,
            self._identity.profile.plan_unsent,
        )

    async def _enrol(self) -> None:
        answers = [
            await _is_answered(self._present(code)) for code in self._identity.profile.enrolling
        ]
        if not all(answers):
            raise Unreachable

    async def _present(self, code: str) -> None:
        try:
            server = self._servers.at(self._identity.profile.enrolling_at.get(code, ""))
            gained, self._last_used = [await server.enrol(code)], server.address
        except FirstwaveError as refusal:
            if refusal.code not in _FINAL:
                raise
            self.refusal, gained = refusal.message, []
        await self._identity.change_profile(
            lambda profile: replace(
                profile,
                credentials=tuple(dict.fromkeys((*profile.credentials, *gained))),
                enrolling=tuple(other for other in profile.enrolling if other != code),
                enrolling_at={
                    other: at for other, at in profile.enrolling_at.items() if other != code
                },
            )
        )

    async def _send_plan(self, server: Server) -> None:
        profile = self._identity.profile
        plan = profile.plan
        if plan and profile.plan_unsent and profile.enrolled_as & PLANNERS:
            try:
                kept = plan_id(await server.set_plan(plan, profile.plan_replaces))
            except FirstwaveError as refusal:
                if refusal.code == "plan_changed":
                    await self._identity.change_profile(_as_draft_again)
                else:
                    self.plan_refusal = refusal.message
                return
            self.plan_refusal = ""
            await self._identity.change_profile(
                lambda profile: replace(
                    profile, plan_unsent=profile.plan != plan, own_plan=kept, plan_replaces=kept
                )
            )

    async def _list_incidents(self) -> None:
        if not self._identity.profile.credentials:
            return
        refusals, servers = list[FirstwaveError](), self._servers.in_order(self._last_used)
        for server in servers:
            try:
                await self._ask(server)
                return
            except Unreachable:
                continue
            except FirstwaveError as refusal:
                refusals += [refusal] if refusal.code in _FINAL else []
        revoked = next((error.message for error in refusals if error.code == "revoked"), "")
        # One that is out of reach may be the one at which this device is enrolled.
        if not revoked and len(refusals) < len(servers):
            raise Unreachable
        forgotten = "The server no longer knows this device. Open a new enrolment link."
        self.refusal, self.incidents = revoked or forgotten, None
        await self._identity.change_profile(lambda profile: replace(profile, credentials=()))

    async def _ask(self, server: Server) -> None:
        await self._send_plan(server)
        directory, self._last_used = await server.directory(), server.address
        await self._take(server, directory)

    async def _take(self, server: Server, directory: Directory) -> None:
        await self._servers.learn(server, directory.other_servers)
        self.incidents, self.running = directory.incidents, directory.running
        self.declared = directory.declared
        await self._identity.change_profile(
            lambda profile: replace(
                profile,
                credentials=directory.credentials,
                plan=profile.plan if profile.plan_unsent else directory.plan,
                own_plan=directory.own_plan,
            )
        )


def _as_draft_again(profile: Profile) -> Profile:
    """The server has a plan that this device had not seen, so a person must choose between them."""
    return replace(
        profile,
        plan_unsent=False,
        plan_draft=profile.plan_draft or profile.plan,
        # A blank would pass for a draft of the plan in use.
        plan_draft_of=profile.plan_replaces or "a sample",
    )


async def _is_answered(step: Awaitable[None]) -> bool:
    try:
        await step
    except (Unreachable, FirstwaveError):
        return False
    return True
