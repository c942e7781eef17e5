"""Misses and false suggestions among 2,000 made-up names. Faker gives them, by their frequency."""

import random
from collections import Counter

from faker import Faker
from faker.providers.person.ru_RU import translit

from shared_models.reunification.likeness import ALIKE, CLOSELY_ALIKE
from shared_models.reunification.names import NameSearch
from sync_server.sync.lexicon import lexicon

_PEOPLE = {"en_US": 1300, "es_MX": 350, "nl_NL": 100, "ru_RU": 150, "zh_CN": 100}
_ASKED_OF_EACH_KIND = 60
_STRANGERS = 300
_SHOWN = 10
# Written apart from the library's table, so that the table is not checked against itself.
_NICKNAMES = {
    "Robert": "Bob",
    "William": "Bill",
    "Richard": "Rick",
    "James": "Jim",
    "Michael": "Mike",
    "Elizabeth": "Liz",
    "Jennifer": "Jen",
    "Joseph": "Joe",
    "Thomas": "Tom",
    "John": "Jack",
    "Anthony": "Tony",
    "Patricia": "Trish",
    "Rebecca": "Becky",
    "Charles": "Chuck",
    "Susan": "Sue",
    "Amanda": "Mandy",
    "Andrew": "Drew",
    "Nicholas": "Nick",
    "David": "Dave",
    "José": "Pepe",
    "Francisco": "Paco",
    "Guadalupe": "Lupe",
    "Jesús": "Chuy",
}


def _people(seed):
    for locale, number in _PEOPLE.items():
        fake = Faker(locale)
        fake.seed_instance(seed)
        for _ in range(number):
            second = f" {fake.last_name()}" if locale == "es_MX" else ""
            yield locale, fake.first_name(), fake.last_name() + second


def _written(locale, first, last):
    return last + first if locale == "zh_CN" else f"{first} {last}"


def _slip(word, chance):
    at = chance.randrange(1, len(word) - 1)
    wrong = chance.choice("aeinorst")
    two = chance.choice((word[at + 1], wrong + word[at + 1], word[at + 1] + word[at]))
    return word[:at] + two + word[at + 2 :]


def _ways_to_ask(locale, first, last, chance):
    if locale == "ru_RU":
        yield "script", translit(f"{first} {last}")
    if locale in ("ru_RU", "zh_CN"):
        return
    yield "order", f"{last} {first}"
    yield "middle", f"{first} {chance.choice(('Marie', 'Lee', 'Alan', 'Rose'))} {last}"
    if len(last) > 3:
        yield "slip", f"{first} {_slip(last, chance)}"
    if first in _NICKNAMES:
        yield "nickname", f"{_NICKNAMES[first]} {last}"
    if locale == "es_MX":
        yield "double", f"{first} {last.split()[0]}"
    if locale == "nl_NL" and " " in last:
        yield "joined", f"{first} {last.replace(' ', '').capitalize()}"


def _suggested(asked, known):
    search = NameSearch(asked, lexicon())
    ranked = sorted(((search.match(name).likeness, name) for name in known), reverse=True)
    return [(likeness, name) for likeness, name in ranked[:_SHOWN] if likeness >= ALIKE]


def names(seed=1):
    chance, people = random.Random(seed), list(_people(seed))
    known = [_written(*person) for person in people]
    asked, missed, others = Counter(), Counter(), 0
    for person in chance.sample(people, len(people)):
        for kind, name in _ways_to_ask(*person, chance):
            if asked[kind] < _ASKED_OF_EACH_KIND:
                found = [found for _, found in _suggested(name, known)]
                asked[kind] += 1
                missed[kind] += _written(*person) not in found
                others += sum(other != _written(*person) for other in found)
    absent = sorted({_written(*person) for person in _people(seed + 1000)} - set(known))
    wrong = [_suggested(name, known) for name in chance.sample(absent, _STRANGERS)]
    return {
        "names_asked": asked.total(),
        "names_missed": missed.total(),
        **{f"names_missed_{kind}": missed[kind] for kind in asked},
        "names_others_each": others / asked.total(),
        "names_strangers_with_any": sum(map(bool, wrong)) / _STRANGERS,
        "names_false_each": sum(map(len, wrong)) / _STRANGERS,
        "names_false_close": sum(how >= CLOSELY_ALIKE for found in wrong for how, _ in found),
    }
