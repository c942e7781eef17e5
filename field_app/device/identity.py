"""This installation's profile and memberships: in memory for the screens, and in storage."""

from collections.abc import Callable

from field_app.device.ports import Ports
from field_app.device.settings import Membership, Profile
from field_app.device.store import DeviceStore
from shared_models.access.roles import Rights
from shared_models.access.standing_logs import is_center
from shared_models.log.action import Author
from shared_models.log.event import Stamp
from shared_models.text import digest


class Identity:
    def __init__(self, ports: Ports, store: DeviceStore, on_change: Callable[[], None]) -> None:
        self._ports = ports
        self._store = store
        self._on_change = on_change
        self._stamped_ms = 0
        self.profile = Profile(token=ports.new_id())
        self.memberships: dict[str, Membership] = {}

    async def load(self) -> None:
        """On a first run, this stores the new token."""
        self.profile = await self._store.change_profile(self.profile, lambda stored: stored)
        self.memberships |= await self._store.memberships()

    @property
    def author(self) -> Author:
        return Author(digest(self.profile.token), self._ports.new_id)

    def now_ms(self) -> int:
        """The server's time, as near as this device knows it."""
        return self._ports.now_ms() + (self.profile.offset_ms or 0)

    def stamp(self, position: str) -> Stamp:
        """No two in a row are alike, even where a browser coarsens its clock."""
        now_ms = self._ports.now_ms()
        is_same_instant = 0 <= self._stamped_ms - now_ms < 1000
        self._stamped_ms = self._stamped_ms + 1 if is_same_instant else now_ms
        return Stamp(
            writer=self.author.writer,
            position=position,
            time_ms=self._stamped_ms,
            offset_ms=self.profile.offset_ms,
        )

    def membership(self, log: str) -> Membership:
        return self.memberships.get(log) or Membership(log=log, joined_ms=self.now_ms())

    def rights(self, log: str) -> Rights:
        """A server's last word; before one, what this device's links and credentials imply."""
        membership = self.membership(log)
        standing = (
            credential.center_roles.get(log) if is_center(log) else credential.kind.role
            for credential in self.profile.credentials
        )
        roles = tuple(sorted({*membership.claimed, *filter(None, standing)}))
        return membership.rights or Rights(writer=self.author.writer, roles=roles)

    async def change_profile(self, change: Callable[[Profile], Profile]) -> None:
        if change(self.profile) != self.profile:
            self.profile = await self._store.change_profile(self.profile, change)
            self._on_change()

    async def change_membership(self, log: str, change: Callable[[Membership], Membership]) -> None:
        held = self.membership(log)
        if log not in self.memberships or change(held) != held:
            self.memberships[log] = await self._store.change_membership(held, change)
            self._on_change()

    def forget(self, log: str) -> None:
        """Once storage has dropped it."""
        self.memberships.pop(log, None)
        self._on_change()
