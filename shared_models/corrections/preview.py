"""What would change if something were recorded, in sentences."""

from collections.abc import Iterable, Iterator, Sequence

from shared_models.log.facts import Fact
from shared_models.log.fold import Fold
from shared_models.overview.totals import totals
from shared_models.overview.worksheet import worksheet_of
from shared_models.patients.patient import Patient, by_tag, patients
from shared_models.patients.wording import state_of
from shared_models.triage.categories import Category, category_word

_NAMED_MAX = 8
_PARTS = {
    "activation": "the activation",
    "closed_ms": "whether the incident is closed",
    "orders": "orders",
    "hospitals": "hospitals' room or status",
    "trips": "trips",
    "units": "units",
    "requests": "requests for units",
    "morgue": "the morgue",
    "positions": "positions",
    "site_plan": "the site plan",
    "critical_actions": "the checklist",
    "supplies": "supplies",
}


def changes_if(fold: Fold, facts: Sequence[Fact]) -> list[str]:
    """Empty if no figure and no patient's category, place or tag would change."""
    sheet, known, before = worksheet_of(fold), patients(fold), _figures(fold)
    with fold.supposing(facts):
        sheet_after, known_after, after = worksheet_of(fold), patients(fold), _figures(fold)
    parts = [words for key, words in _PARTS.items() if sheet[key] != sheet_after[key]]
    return [
        *(
            f"{name}: {was} becomes {after[name]}."
            for name, was in before.items()
            if was != after[name]
        ),
        *_of_patients(known, known_after),
        *_listing("Also changes", parts, len(_PARTS)),
    ]


def _figures(fold: Fold) -> dict[str, str]:
    """As the screens show them, with their ranges."""
    figures = totals(fold)
    return {
        "Total": str(figures.total_range),
        **{category_word(kind): str(figures.category_range(kind)) for kind in (*Category, None)},
        "Still on scene": str(figures.still_on_scene_range),
        "Immediates still on scene": str(figures.waiting_range(Category.IMMEDIATE)),
        "Transported": str(figures.transported),
    }


def _of_patients(before: Iterable[Patient], after: Iterable[Patient]) -> Iterator[str]:
    was, now = ({patient.id: patient for patient in by_tag(some)} for some in (before, after))
    yield from _listing("No longer listed", [was[key].label for key in was if key not in now])
    yield from _listing("Listed again", [now[key].label for key in now if key not in was])
    both = [(was[key], now[key]) for key in was if key in now]
    untagged = [old.label for old, new in both if old.tags and not new.tags]
    yield from _listing("Left with no tag", untagged)
    changed = [(old, new) for old, new in both if state_of(old) != state_of(new)]
    for old, new in changed[:_NAMED_MAX]:
        yield f"Now: {state_of(old)}\nAfterwards: {state_of(new)}"
    yield from _listing("Others who change", [old.label for old, _ in changed[_NAMED_MAX:]])


def _listing(heading: str, names: Sequence[str], most: int = _NAMED_MAX) -> Iterator[str]:
    if names:
        more = f" and {len(names) - most} more" if len(names) > most else ""
        yield f"{heading}: {', '.join(names[:most])}{more}."
