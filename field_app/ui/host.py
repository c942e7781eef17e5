"""What the screens need of the page around them."""

import asyncio
from dataclasses import dataclass
from typing import Protocol

from paperwork.pdf.paper import Fonts
from shared_models.maps.tiles import TileSet
from shared_models.plans.plan import Plan


@dataclass(frozen=True, kw_only=True)
class ServerInfo:
    """What the server said of itself when it served this release."""

    version: str
    public_url: str
    plan: Plan
    tiles: TileSet | None = None


@dataclass(frozen=True, kw_only=True)
class PageStart:
    """What the page knows at the start."""

    base: str
    runtime: str
    text_scale: float
    site: ServerInfo
    link: str
    place: str
    """The incident and job that this tab showed before a reload."""
    can_copy: bool
    reopens_offline: bool
    awaiting_tag: str = ""
    """The incident and the scanned tag that awaited its category before a reload."""
    inside_another_app: bool = False
    arrived_by: str = ""
    """There, the link that opened the page."""
    is_ios_tab: bool = False
    was_restarted: bool = False
    """By the page, because Python had stopped answering."""
    was_discarded: bool = False
    """By the browser, to save memory."""


@dataclass(frozen=True, kw_only=True)
class Conditions:
    """What the page learns as it runs."""

    has_sound: bool = False
    may_sleep: bool = False
    """The screen should stay on, and the browser has not agreed."""
    sends_unseen: bool = False
    """The browser will try to send what is unsent while the screen is off."""
    local_network: str = ""
    """Its permission to call a private address: granted, prompt, denied, or blank if needless."""


class Host(Protocol):
    start: PageStart
    messages: asyncio.Queue[tuple[str, str]]
    """Each is a kind and its text. `lifecycle` reads them."""

    def tell(self, kind: str, text: str = "") -> None:
        """One of the requests that web/page.js lists."""

    async def ask(self, kind: str, text: str = "") -> str:
        """One of those requests that has an answer."""

    async def load_paperwork(self) -> Fonts:
        """After this, the modules of `paperwork` can be imported."""

    def local_time(self, time_ms: int, zone: str) -> str:
        """As "2026-12-25 14:05". A blank zone is the device's own."""

    def zone_named(self, name: str) -> str:
        """As it is properly spelled, or blank if there is no such time zone."""
