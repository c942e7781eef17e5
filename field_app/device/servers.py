"""The servers that this device may use: the app's own, those added by hand, and their relays."""

from collections.abc import Sequence
from dataclasses import replace

from field_app.device.identity import Identity
from field_app.device.ports import Ports
from field_app.device.server import Server

_LEARNED_MAX = 8


class Servers:
    def __init__(self, ports: Ports, identity: Identity) -> None:
        self._ports = ports
        self._identity = identity

    @property
    def addresses(self) -> list[str]:
        """The app's own is blank, and first."""
        profile = self._identity.profile
        return list(dict.fromkeys(("", *profile.servers, *profile.learned_servers)))

    def at(self, address: str) -> Server:
        return Server(self._ports.network, self._identity, address)

    def in_order(self, first: str = "") -> list[Server]:
        return [
            self.at(known) for known in sorted(self.addresses, key=lambda address: address != first)
        ]

    def known_as(self, address: str) -> str | None:
        """None if it is not one of these."""
        if address in self._ports.home:
            return ""
        return address if address in self.addresses else None

    async def add(self, address: str) -> None:
        if self.known_as(address) is None:
            await self._identity.change_profile(
                lambda profile: replace(profile, servers=(*profile.servers, address))
            )

    async def remove(self, address: str) -> None:
        await self._identity.change_profile(
            lambda profile: replace(
                profile, servers=tuple(other for other in profile.servers if other != address)
            )
        )

    async def learn(self, teller: Server, others: Sequence[str]) -> None:
        """Only from the app's own server, and never from HTTPS down to plain HTTP."""
        if teller.address:
            return
        is_secure = any(address.startswith("https:") for address in self._ports.home)
        fit = (other for other in others if other.startswith("https:") or not is_secure)
        learned = tuple(address for address in fit if address not in self._ports.home)[
            :_LEARNED_MAX
        ]
        await self._identity.change_profile(
            lambda profile: replace(profile, learned_servers=learned)
        )
