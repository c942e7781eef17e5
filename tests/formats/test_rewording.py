"""Jobs, positions and duties can be reworded, and what was recorded of them stays."""

from contextlib import closing
from dataclasses import replace

import pytest

from paperwork.reports.centers import forms_of
from shared_models.access.jobs import Job
from shared_models.agency.operations import notifications
from shared_models.centers import chart
from shared_models.centers.forms import Ticks
from shared_models.history.activity import activity, add_note
from shared_models.history.narration import narrate
from shared_models.hospital_command.sheets import SHEETS
from shared_models.incident.devices import source_of
from shared_models.log.fold import Fold
from shared_models.organisation import chart as scene_chart
from shared_models.organisation import duties
from shared_models.organisation.chart import checklist_of, every_seat, seats, set_groups
from shared_models.organisation.checklist import tick, ticked
from shared_models.organisation.positions import assign, holders
from shared_models.organisation.posts import POSTS
from shared_models.organisation.rewording import FIRST_WORDINGS
from shared_models.overview.sources import is_from_scene
from sync_server.storage.store import open_store
from tests.support.kept import KEPT, copy_of_data, due_before_a_release
from tests.support.scene import PLAN
from tests.support.stored import every_event

KEYS = KEPT[0].with_name("keys.txt")


@pytest.fixture
def reword_everything(monkeypatch):
    """As an edit of the source would: each job's label, and each scene position and duty."""

    def reworded(words):
        monkeypatch.setitem(FIRST_WORDINGS, f"{words}!", FIRST_WORDINGS.get(words, words))
        return f"{words}!"

    def reword():
        for job in Job:
            monkeypatch.setattr(job, "label", f"{job.label}!")
        posts = [
            replace(
                post, title=reworded(post.title), superior=post.superior and f"{post.superior}!"
            )
            for post in POSTS
        ]
        monkeypatch.setattr(scene_chart, "POSTS", posts)
        lists = {f"{title}!": tuple(map(reworded, own)) for title, own in duties._DUTIES.items()}
        monkeypatch.setattr(duties, "_DUTIES", lists)
        for name in ("_BEGIN", "_END", "_FACILITY"):
            monkeypatch.setattr(duties, name, tuple(map(reworded, getattr(duties, name))))
        monkeypatch.setattr(duties, "COMMANDER", f"{duties.COMMANDER}!")
        for name in ("BRANCH", "GROUP", "OPERATIONS", "TRANSPORT"):
            monkeypatch.setattr(scene_chart, name, f"{getattr(scene_chart, name)}!")

    return reword


def recorded(fold):
    """Read afresh, as after an update."""
    fold = Fold(fold.log, fold.events.values())
    return {
        "holders": [holders(fold, seat.key) for seat in every_seat(fold)],
        "ticks": [ticked(fold, item) for seat in seats(fold) for item in checklist_of(fold, seat)],
        "logs": activity(fold),
        "from the scene": [is_from_scene(fold, event) for event in fold.events.values()],
    }


def test_the_kept_samples_lose_nothing_when_all_is_reworded(tmp_path, reword_everything):
    folds = []
    for kept in KEPT:
        with closing(open_store(copy_of_data(kept, tmp_path / kept.name))) as store:
            logs = {event.log for event in every_event(store)}
            folds += [Fold(log, store.logs.events(log)) for log in logs]
    before = list(map(recorded, folds))
    for what in ("holders", "ticks"):
        assert any(any(found[what]) for found in before)
    reword_everything()
    assert list(map(recorded, folds)) == before


@pytest.mark.parametrize("group", [1, 2])
def test_records_from_before_and_after_a_rewording_meet(crew, reword_everything, group):
    def morgue():
        fresh = Fold(crew.fold.log, crew.fold.events.values())
        return [seat for seat in seats(fresh) if seat.post.job is Job.MORGUE][group - 1]

    crew.position = Job.MORGUE.position
    crew.do(set_groups(crew.fold, 2))
    crew.do(assign(crew.fold, morgue().key, "Kim", crew.author.writer))
    first, second, *_ = checklist_of(crew.fold, morgue())
    crew.do(tick(crew.fold, first))
    reword_everything()

    items = checklist_of(crew.fold, morgue())
    assert morgue().title == f"Morgue Manager! {group}"
    assert items[first] == "Get a briefing from your supervisor!"
    assert ticked(crew.fold, first)
    assert holders(crew.fold, morgue().key) == ("Kim",)
    (event,) = crew.do(tick(crew.fold, list(items)[1])).events
    # What a phone that has not updated reads.
    assert (event.fact.item, Job.MORGUE.position) == (second, "Morgue")
    assert source_of(crew.fold, event).startswith("Morgue! ")
    crew.do(add_note(crew.fold, crew.author, morgue().key, "Cold"))
    log = narrate(
        crew.fold, activity(Fold(crew.fold.log, crew.fold.events.values()))[morgue().key], {}
    )
    said = " ".join(tap.words for tap in log)
    for words in (items[first], items[second], "Kim", "A note"):
        assert words in said


def test_a_plans_own_checklist_outlasts_the_title_of_its_position(reword_everything):
    plan = duties.with_duties(PLAN, "Morgue Manager", ["Open the gate"])
    reword_everything()
    assert duties.duties_of(plan, "Morgue Manager!") == ("Open the gate",)
    assert duties.with_duties(plan, "Morgue Manager!", None) == PLAN


def test_a_centers_sheet_keeps_its_holder_ticks_and_own_tasks(memorial, monkeypatch):
    own, was = memorial.own, SHEETS[1]
    own.do(assign(own.fold, was.title, "Kim"))
    own.do(tick(own.fold, next(iter(chart.task_lists(own.fold, was)[0].items))))
    now = replace(was, title="Spokesperson", immediate=("Be briefed",))
    monkeypatch.setitem(FIRST_WORDINGS, now.title, was.title)
    monkeypatch.setitem(FIRST_WORDINGS, "Be briefed", was.immediate[0])
    ((item, words),) = chart.task_lists(own.fold, now)[0].items.items()
    assert (words, holders(own.fold, now.title)) == ("Be briefed", ("Kim",))
    assert ticked(own.fold, item)

    own.do(chart.replace_sheets(own.fold, own.author, {now.title: {"immediate": ["Ring"]}}))
    assert chart.sheet_in_use(own.fold, was).immediate == ("Ring",)
    assert chart.sheet_in_use(own.fold, now).immediate == ("Ring",)


@pytest.fixture
def keys(crew, agency, memorial):
    """Each job's, and each item that can be ticked, which begins with its position's."""
    parts = [
        part
        for staff in (agency, memorial)
        for form in forms_of(staff.center).values()
        for part in form.parts(staff.center)
        if isinstance(part, Ticks)
    ]
    return {
        *(f"job {job}: {job.position}" for job in Job),
        *(item for seat in seats(crew.fold) for item in checklist_of(crew.fold, seat)),
        *(item for part in (*parts, notifications(agency.center)) for item in part.items),
    }


def test_no_key_is_lost(keys):
    assert set(KEYS.read_text().splitlines()) - keys == set(), (
        "If it is reworded, say so in organisation/rewording.py. If it is gone, delete its line."
    )
    assert not FIRST_WORDINGS.keys() & FIRST_WORDINGS.values()


def test_a_release_has_kept_every_key(keys):
    due_before_a_release(keys - set(KEYS.read_text().splitlines()))
