"""A center's positions, and the job action sheets, which a center may make its own."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from shared_models.centers.entries import WITHDRAWN, YES, entry_in, fill
from shared_models.centers.fields import Field, Kind
from shared_models.centers.forms import Center, Figures, Part, Section, Ticks
from shared_models.centers.job_sheet import TIERS, JobSheet
from shared_models.incident.devices import device_name
from shared_models.log.action import Action, Author
from shared_models.log.fold import Fold
from shared_models.organisation.chart import Seat
from shared_models.organisation.checklist import checklist_items
from shared_models.organisation.positions import assignments, holder_of, holders
from shared_models.organisation.posts import Post
from shared_models.organisation.rewording import key_of

OWN_SHEET = Section(
    "job_action_sheet",
    "Tasks, one to a line",
    tuple(Field(tier, f"{tier.capitalize()} tasks", Kind.LINES) for tier in TIERS),
    lasting=True,
)
STATION = Section(
    "station",
    "Where to reach this position",
    (Field("where", "Command Center"), Field("phone", "Telephone")),
    lasting=True,
)


def seats_in(sheets: Sequence[JobSheet]) -> tuple[Seat, ...]:
    """Each comes straight after its superior, or after that one's earlier staff."""

    def under(superior: str, depth: int) -> Iterator[Seat]:
        for sheet in sheets:
            if sheet.superior == superior:
                yield Seat(Post(sheet.title, superior), 1, False, depth, superior)
                yield from under(sheet.title, depth + 1)

    return tuple(under("", 0))


def held_by(center: Center, sheets: Iterable[JobSheet]) -> list[str]:
    """The positions that this device holds."""
    return [
        sheet.title
        for sheet in sheets
        if center.device
        and any(
            event.fact.device == center.device for event in assignments(center.own, sheet.title)
        )
    ]


def me(center: Center, sheets: Iterable[JobSheet]) -> dict[str, str]:
    """The `name` and `position` of whoever has this device, as far as they are known."""
    position = next(iter(held_by(center, sheets)), "")
    name = holder_of(center.own, position) if position else device_name(center.own, center.device)
    return {"name": name, "position": position}


def superiors(sheets: Sequence[JobSheet], title: str) -> list[str]:
    """Nearest first."""
    above = {sheet.title: sheet.superior for sheet in sheets}
    chain = []
    while title := above.get(title, ""):
        chain.append(title)
    return chain


def covered_by(fold: Fold, sheets: Sequence[JobSheet], title: str) -> str:
    """The nearest filled position above, which does the work of an unfilled one."""
    return next((superior for superior in superiors(sheets, title) if holders(fold, superior)), "")


def needed(fold: Fold, sheets: Sequence[JobSheet], besides: Iterable[str] = ()) -> set[str]:
    """The head, the filled positions and `besides`, with all that stand above those."""
    wanted = {
        *besides,
        *(sheet.title for sheet in sheets if not sheet.superior or holders(fold, sheet.title)),
    }
    return wanted.union(*(superiors(sheets, title) for title in wanted))


def sheet_in_use(fold: Fold, ours: JobSheet) -> JobSheet:
    """Of concurrent edits, the tasks of both."""
    edited = entry_in(fold, OWN_SHEET.key, key_of(ours.title))

    def tasks(tier: str) -> tuple[str, ...]:
        if edited is None or tier not in edited.versions:
            return ours.tasks(tier)
        return tuple(
            dict.fromkeys(line for text in edited.versions[tier] for line in text.splitlines())
        )

    immediate, intermediate, extended = map(tasks, TIERS)
    return replace(ours, immediate=immediate, intermediate=intermediate, extended=extended)


def replace_sheets(
    fold: Fold, author: Author, tasks: Mapping[str, Mapping[str, Sequence[str]]]
) -> Action:
    """`tasks` is by position and tier. A position that it leaves out keeps its sheet."""
    return Action.of(
        fill(
            fold,
            author,
            OWN_SHEET.slot(key_of(title)),
            {tier: "\n".join(tiers.get(tier, ())) for tier in TIERS},
            {},
        )
        for title, tiers in tasks.items()
    )


def restore_sheet(fold: Fold, author: Author, title: str) -> Action:
    return fill(fold, author, OWN_SHEET.slot(key_of(title)), {WITHDRAWN: YES}, {})


def task_lists(fold: Fold, ours: JobSheet) -> list[Ticks]:
    sheet = sheet_in_use(fold, ours)
    return [
        Ticks(tier.capitalize(), checklist_items(ours.title, sheet.tasks(tier))) for tier in TIERS
    ]


def sheet_parts(center: Center, sheets: Iterable[JobSheet]) -> list[Part]:
    parts: list[Part] = []
    for sheet in sheets:
        device = center.entry(STATION, key_of(sheet.title))
        columns = {"Position Assigned To": 1.0, "You Report To": 1, "Command Center": 1}
        row = (holder_of(center.own, sheet.title), sheet.superior)
        reach = (device["where"], device["phone"]) if device else ("", "")
        mission = f"Mission: {sheet.mission}"
        parts.append(
            Figures(sheet.title, columns | {"Telephone": 1}, [(*row, *reach)], mission, 0, True)
        )
        parts += task_lists(center.own, sheet)
    return parts
