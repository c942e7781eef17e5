"""The people of a simulated incident, as they really are."""

import enum
from dataclasses import dataclass, field

from shared_models.triage.categories import Category

SECTORS = ("Sector 1", "Bus", "Ditch")
_WEIGHTS = {
    Category.IMMEDIATE: 3,
    Category.DELAYED: 3,
    Category.MINOR: 4,
    Category.EXPECTANT: 0.5,
    Category.DECEASED: 1.5,
}


class Method(enum.Enum):
    """How a sector's people come to be reported."""

    TAGS = "tags"
    TALLIES_THEN_TAGS = "tallies, and some of the same people tagged"
    TALLIES_OR_TAGS = "some tallied, and the others tagged"
    HEAD_COUNT = "a radioed count, and some tallied or tagged"
    TAGS_OR_GONE = "tags, but some leave before anyone triages them"


@dataclass(eq=False)
class Person:
    name: str
    category: Category
    sector: str | None
    """None for a walk-in."""
    will_be_tallied: bool = False
    will_be_tagged: bool = False
    is_tallied: bool = False
    tag: str | None = None
    site: str | None = None
    area: Category | None = None
    """Of that treatment site."""
    run: "Run | None" = None
    hospital: str | None = None
    """Where they take a place: on the way there, or arrived."""
    has_arrived: bool = False
    is_released: bool = False
    was_transferred: bool = False

    @property
    def is_dead(self):
        return self.category is Category.DECEASED

    @property
    def is_on_ground(self):
        return not (self.hospital or self.is_released or self.is_dead)

    @property
    def is_reported(self):
        """Triage has done all that it is going to."""
        return self.is_tallied == self.will_be_tallied and (self.tag or not self.will_be_tagged)


@dataclass(eq=False)
class Run:
    vehicle: str
    hospital: str
    aboard: list[Person] = field(default_factory=list)
    has_arrived: bool = False
    sector: str | None = None
    """Where all who left by head count were found, if that is one sector."""


def populate(chance):
    """The people, and each sector's method."""
    sectors = SECTORS[: chance.randint(1, 3)]
    # Those who leave unreported can be told from the tallied and the counted only if none exist.
    usual = [method for method in Method if method is not Method.TAGS_OR_GONE]
    is_hurried = chance.random() < 0.25
    methods = {
        sector: Method.TAGS_OR_GONE if is_hurried else chance.choice(usual) for sector in sectors
    }
    people = []
    for number in range(chance.randint(4, 14)):
        (category,) = chance.choices(list(_WEIGHTS), list(_WEIGHTS.values()))
        person = Person(f"Person {number:02}", category, chance.choice(sectors))
        coin, other = chance.random() < 0.55, chance.random() < 0.3
        person.will_be_tallied, person.will_be_tagged = {
            Method.TAGS: (False, True),
            Method.TALLIES_THEN_TAGS: (True, coin),
            Method.TALLIES_OR_TAGS: (not coin, coin),
            Method.HEAD_COUNT: (other, coin),
            Method.TAGS_OR_GONE: (False, coin or person.is_dead),
        }[methods[person.sector]]
        people.append(person)
    return people, methods
