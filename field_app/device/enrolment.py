"""A standing credential: getting it, and then learning of incidents unasked."""

import asyncio
import contextlib
from collections.abc import Callable
from dataclasses import replace

from field_app.device.identity import Identity
from field_app.device.ports import Unreachable
from field_app.device.server import Server
from shared_models.access.roles import PLANNERS
from shared_models.errors import FirstwaveError
from shared_models.sync.messages import Listing

_ASK_EVERY_S = 4
_FINAL = ("not_admitted", "revoked")


class Enrolment:
    def __init__(self, server: Server, identity: Identity, on_change: Callable[[], None]) -> None:
        self._server = server
        self._identity = identity
        self._on_change = on_change
        self._wake = asyncio.Event()
        self.incidents: tuple[Listing, ...] | None = None
        """None until the server has answered."""
        self.reachable = True
        self.refusal = ""
        self.plan_refusal = ""

    async def add_code(self, code: str) -> None:
        self.refusal = ""
        await self._identity.change_profile(
            lambda each: replace(each, enrolling=tuple(dict.fromkeys((*each.enrolling, code))))
        )
        self.nudge()

    def nudge(self) -> None:
        self._wake.set()

    async def run(self) -> None:
        while True:
            self._wake.clear()
            before = self._known()
            try:
                await self._enrol()
                await self._send_plan()
                await self._list_incidents()
                self.reachable = True
            except (Unreachable, FirstwaveError):
                self.reachable = False
            if self._known() != before:
                self._on_change()
            with contextlib.suppress(TimeoutError):
                await asyncio.wait_for(self._wake.wait(), _ASK_EVERY_S)

    def _known(self) -> object:
        return (
            self.incidents,
            self.reachable,
            self.refusal,
            self.plan_refusal,
            self._identity.profile.credentials,
        )

    async def _enrol(self) -> None:
        for code in self._identity.profile.enrolling:
            await self._present(code)

    async def _present(self, code: str) -> None:
        try:
            gained = [await self._server.enrol(code)]
        except FirstwaveError as refusal:
            if refusal.code not in _FINAL:
                raise
            self.refusal, gained = refusal.message, []
        await self._identity.change_profile(
            lambda each: replace(
                each,
                credentials=tuple(dict.fromkeys((*each.credentials, *gained))),
                enrolling=tuple(other for other in each.enrolling if other != code),
            )
        )

    async def _send_plan(self) -> None:
        profile = self._identity.profile
        plan = profile.plan
        if plan and profile.plan_unsent and any(e.kind in PLANNERS for e in profile.credentials):
            try:
                await self._server.set_plan(plan)
            except FirstwaveError as refusal:
                self.plan_refusal = refusal.message
                return
            self.plan_refusal = ""
            await self._identity.change_profile(lambda e: replace(e, plan_unsent=e.plan != plan))

    async def _list_incidents(self) -> None:
        if not self._identity.profile.credentials:
            return
        try:
            directory = await self._server.directory()
        except FirstwaveError as refusal:
            if refusal.code not in _FINAL:
                raise
            forgotten = "The server no longer knows this device. Open a new enrolment link."
            self.refusal = refusal.message if refusal.code == "revoked" else forgotten
            self.incidents = None
            await self._identity.change_profile(lambda each: replace(each, credentials=()))
            return
        self.incidents = directory.incidents
        await self._identity.change_profile(
            lambda each: replace(
                each,
                credentials=directory.credentials,
                plan=each.plan if each.plan_unsent else directory.plan,
            )
        )
