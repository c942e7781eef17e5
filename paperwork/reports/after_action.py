"""The after-action report, with the score of any exercise."""

import itertools
import statistics
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace

from paperwork.reports.command import log_table
from paperwork.reports.model import (
    Bars,
    Cell,
    Columns,
    Curves,
    Part,
    Report,
    Sketch,
    Source,
    Table,
)
from shared_models.exercises.scoring import Mark, Verdict, marks
from shared_models.hospitals.loads import hospital_loads
from shared_models.incident.closing import closings, late_events
from shared_models.incident.devices import source_of
from shared_models.incident.opening import length_unit_of
from shared_models.maps.scene import place_spots, ways
from shared_models.overview.concerns import unreconciled
from shared_models.overview.review import category_changes, followed_advice, milestones, span_ms
from shared_models.overview.timeline import Timeline
from shared_models.overview.totals import totals
from shared_models.triage.categories import TRANSPORTED, category_word, urgency
from shared_models.trips.trip import transport_log

_IN_TIMELINE = ("incident.", "poll.", "head_count.", "trip.", "hospital.status", "sector.searched")


def after_action(source: Source) -> Report:
    fold = source.fold
    notable = (event for event in fold.events.values() if event.kind.startswith(_IN_TIMELINE))
    late = late_events(fold)
    parts = (
        *_times(source),
        *_sketch(source),
        *_score(source),
        *_categories(source),
        *_hospitals(source),
        *_advice(source),
        _left_open(source),
        log_table(source, "Timeline", notable),
        *([log_table(source, "Records that came after closing", late)] if late else ()),
    )
    return Report("After-action report", parts)


def _times(source: Source) -> Iterator[Part]:
    fold, figures = source.fold, totals(source.fold)
    (start_ms, end_ms), reached = span_ms(fold), milestones(fold)
    summary = {
        "Total": figures.total_range.cell,
        "Tracked": figures.tracked.total,
        "Transported": figures.transported,
        "Still on scene": figures.still_on_scene_range.cell,
        "Walk-ins": figures.walk_ins.total,
    }
    yield source.summary("Patients", summary)
    times = {
        "First count": reached.first_count_ms,
        "First departure": reached.first_departure_ms,
        "Last Immediate gone": reached.immediates_gone_ms,
        "Scene clear": reached.scene_clear_ms,
        "Closed": next((closing.time_ms for closing in closings(fold)), None),
    }
    rows: list[tuple[Cell, ...]] = [
        (label, "Not recorded", None)
        if at_ms is None
        else (label, source.clock(at_ms), round((at_ms - start_ms) / 60_000))
        for label, at_ms in times.items()
    ]
    note = f"From {source.local_time(start_ms)}, by the devices' clocks."
    yield Table("Times", {"What": 2, "Time": 1, "Minutes": 1}, rows, note=note)
    samples = Timeline().samples(fold, end_ms + 1)
    yield Curves(
        "Patients over time",
        [(sample.time_ms - samples[0].time_ms) / 60_000 for sample in samples],
        {
            "Still on scene": [sample.on_scene for sample in samples],
            "In transit": [sample.in_transit for sample in samples],
            "Arrived": [sample.arrived for sample in samples],
        },
    )


def _sketch(source: Source) -> Iterator[Part]:
    """The scene's own position is no sketch."""
    if (spots := place_spots(source.fold))[1:]:
        bare = [replace(spot, figures="", note="") for spot in spots]
        unit = length_unit_of(source.fold)
        note = "The places still in use, as last put on the map. Arrows are the vehicles' way."
        yield Sketch("The scene", bare, ways(source.fold), unit, note)


def _categories(source: Source) -> Iterator[Part]:
    changes = category_changes(source.fold)
    shown = sorted({category for pair in changes for category in pair}, key=urgency)
    changed = sum(count for (first, last), count in changes.items() if first != last)
    yield Table(
        "Changes of category",
        {"First triaged as": 1.4, **{("Now", category_word(category)): 1 for category in shown}},
        [(category_word(first), *(changes[first, last] for last in shown)) for first in shown],
        note=f"Changed: {changed} of {changes.total()} tracked.",
    )


def _hospitals(source: Source) -> Iterator[Part]:
    loads = hospital_loads(source.fold)
    for category in TRANSPORTED:
        bars = [(load.name, load.burden[category], load.room[category].available) for load in loads]
        if any(taken for _, taken, _ in bars):
            note = "The upright line is the capacity last stated. A dark bar is over it."
            shown = [bar for bar in bars if bar[1] or bar[2]]
            yield Bars(f"{category.word} patients by hospital", shown, note)
    columns: Columns = {"Hospital": 3.5}
    columns |= {
        (category.word, side): 1.1 for category in TRANSPORTED for side in ("Load", "Capacity")
    }
    rows = []
    for load in loads:
        pairs = ((load.burden[category], load.room[category].available) for category in TRANSPORTED)
        rows.append((load.name, *itertools.chain(*pairs), "Yes" if load.overloaded else ""))
    note = "A blank capacity is unknown."
    yield Table("Load against capacity", columns | {"Overloaded": 1.4}, rows, note=note)


def _advice(source: Source) -> Iterator[Part]:
    trips = [trip for trip in transport_log(source.fold) if not trip.origin]
    counts = Counter(map(followed_advice, trips))
    words = {True: "Followed", False: "Not followed", None: "None given"}
    yield Bars(
        "Destination advice, by trip", [(word, counts[key], None) for key, word in words.items()]
    )
    rows = [
        (source.clock(trip.time_ms), trip.vehicle, trip.departure.fact.advised, trip.hospital)
        for trip in trips
        if trip.departure and followed_advice(trip) is False
    ]
    yield Table("Advice not followed", {"Left": 1, "Vehicle": 2, "Advised": 3, "Went to": 3}, rows)


def _left_open(source: Source) -> Table:
    rows = [
        (concern.title, ", ".join(concern.names)) for concern in unreconciled(source.fold, {}, 0)
    ]
    return Table("Still open", {"What": 1, "Which": 2}, rows)


def _score(source: Source) -> Iterator[Part]:
    if not (marked := marks(source.fold)):
        return
    counts = Counter(mark.verdict for mark in marked)
    triaged = len(marked) - counts[Verdict.MISSED]
    shares = {verdict: f"{counts[verdict] / triaged:.0%}" if triaged else "" for verdict in Verdict}
    shares[Verdict.MISSED] = ""
    yield Table(
        "Exercise score",
        {"First triage against the card": 2, "Cards": 1, "Share of those triaged": 1},
        [(verdict, counts[verdict], shares[verdict]) for verdict in Verdict],
    )
    yield Bars(
        "Triage against the cards", [(verdict, counts[verdict], None) for verdict in Verdict]
    )
    by: dict[str, list[Mark]] = defaultdict(list)
    for mark in marked:
        if mark.triage:
            by[source_of(source.fold, mark.triage)].append(mark)
    figures = ("Cards", "Right", "Over", "Under", "First", "Last")
    yield Table(
        "Exercise, by trainee",
        {"Trainee": 2.5, **dict.fromkeys(figures, 1), "Seconds a card": 1.6},
        [(name, *_results(source, theirs)) for name, theirs in sorted(by.items())],
        note="Seconds a card is the median gap between one trainee's triages.",
    )
    rows = [
        (
            mark.tag,
            mark.expected.word,
            category_word(mark.triage.fact.category) if mark.triage else "",
            mark.verdict,
        )
        for mark in marked
        if mark.verdict is not Verdict.RIGHT
    ]
    yield Table("Cards to go over", {"Tag": 1, "Card": 1, "Given": 1, "Result": 1}, rows)


def _results(source: Source, marked: list[Mark]) -> list[Cell]:
    counts = Counter(mark.verdict for mark in marked)
    times = sorted(mark.triage.time_ms for mark in marked if mark.triage)
    gaps = [later - earlier for earlier, later in itertools.pairwise(times)]
    return [
        len(marked),
        *(counts[verdict] for verdict in (Verdict.RIGHT, Verdict.OVER, Verdict.UNDER)),
        source.clock(times[0]),
        source.clock(times[-1]),
        round(statistics.median(gaps) / 1000) if gaps else None,
    ]
