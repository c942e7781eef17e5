"""Keeps the browser's Web Push subscription, and the server's record of it, in step.

A browser has one subscription, bound to one server's key, so only the app's own server is used.
"""

import asyncio
import enum
from dataclasses import dataclass, replace
from typing import Protocol

from field_app.device.identity import Identity
from field_app.device.ports import Unreachable
from field_app.device.servers import Servers
from shared_models import codec
from shared_models.errors import FirstwaveError
from shared_models.sync.alerts import (
    Ability,
    AlertsReport,
    Failure,
    HospitalAlerts,
    OwnAlerts,
    Station,
    Subscription,
)

_NO_SUCH_ROUTE = ("not_found", "wrong_method")
_TEST_LOOKS = 30


class Page(Protocol):
    def tell(self, kind: str, text: str = "") -> None: ...
    async def ask(self, kind: str) -> str: ...


class Setback(enum.StrEnum):
    """Why the browser made no subscription."""

    NOT_READY = "not_ready"
    NOT_ALLOWED = "not_allowed"
    NO_SERVICE = "no_service"


@dataclass(frozen=True, kw_only=True)
class BrowserState:
    """As web/alerts.js gives it."""

    barrier: Ability | None = None
    subscription: Subscription | None = None
    key: str = ""
    """The server's key that the subscription is bound to."""
    setback: Setback | None = None


class Alerts:
    def __init__(self, servers: Servers, identity: Identity, page: Page) -> None:
        self._server = servers.at("")
        self._identity = identity
        self._page = page
        self._one_at_a_time = asyncio.Lock()
        self.station: Station | None = None
        self.browser: BrowserState | None = None
        """None until the page has answered."""
        self.at_server: OwnAlerts | None = None
        """None unless the server has this device's latest word, as far as is known."""
        self._reported: AlertsReport | None = None
        self.refusal = ""
        self.is_reachable = True
        self.hospitals: HospitalAlerts | None = None
        """For the coordinating facility, as the server last gave them."""

    @property
    def is_wanted(self) -> bool:
        return bool(self._identity.profile.wants_alerts)

    @property
    def ability(self) -> Ability:
        browser = self.browser or BrowserState()
        is_on = self.is_wanted and browser.subscription
        return browser.barrier or (Ability.ON if is_on else Ability.OFF)

    async def check(self) -> None:
        """Tells the server how things stand, and mends a subscription that either has lost."""
        async with self._one_at_a_time:
            await self._ask_page("alerts")
            if self.browser is None:
                return
            await self._report()
            if self.at_server and self._needs_renewing(self.browser, self.at_server):
                self._page.tell("alerts_key", self.at_server.key)
                await self._ask_page("alerts_renew")
                await self._report()

    async def turn_on(self) -> Setback | None:
        """Waits for a tap on the page's own button. It takes the server's key, and so a signal."""
        await self.check()
        if not (self.at_server and self.is_reachable and self.browser) or self.browser.barrier:
            return None
        self._page.tell("alerts_key", self.at_server.key)
        await self._ask_page("alerts_on")
        setback = self.browser.setback
        if self.browser.subscription:
            await self._want(True)
        await self.check()
        return setback

    async def turn_off(self) -> None:
        """It takes effect in the browser at once, even with no signal."""
        await self._want(False)
        async with self._one_at_a_time:
            await self._ask_page("alerts_off")
        await self.check()

    async def send_test(self) -> None:
        """Returns once the server has tried, or has taken too long. `at_server` says which."""
        self.at_server = await self._server.test_alerts()
        for _ in range(_TEST_LOOKS):
            if not (self.at_server and self.at_server.is_testing and self.is_reachable):
                break
            await asyncio.sleep(1)
            async with self._one_at_a_time:
                await self._report()

    def _needs_renewing(self, browser: BrowserState, at_server: OwnAlerts) -> bool:
        is_sound = browser.key == at_server.key and at_server.device.failure is not Failure.GONE
        return self.is_wanted and self.is_reachable and not (browser.barrier or is_sound)

    async def _want(self, wanted: bool) -> None:
        await self._identity.change_profile(lambda profile: replace(profile, wants_alerts=wanted))

    async def _ask_page(self, kind: str) -> None:
        """A request that a second of its kind has overtaken gets a blank."""
        if answer := await self._page.ask(kind):
            self.browser = codec.loads(BrowserState, answer)

    async def _report(self) -> None:
        held = self.browser.subscription if self.browser and self.ability is Ability.ON else None
        report = AlertsReport(ability=self.ability, subscription=held, station=self.station)
        try:
            self.at_server = await self._server.report_alerts(report)
            self._reported, self.refusal, self.is_reachable = report, "", True
        except Unreachable:
            self.is_reachable = False
            if report != self._reported:
                self.at_server = None
        except FirstwaveError as refusal:
            too_old = "The server's version cannot send alerts. Ask its administrator to upgrade."
            self.refusal = too_old if refusal.code in _NO_SUCH_ROUTE else refusal.message
            self.at_server, self.is_reachable = None, True
