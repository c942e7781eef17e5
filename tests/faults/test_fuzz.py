"""Each of our own parsers, given damaged copies of good input, reads it or refuses it plainly."""

import contextlib
import io
import json
import operator
import random
import re
import zipfile

import pytest

from paperwork.exchange.have_answers import read_have
from paperwork.exports.archive import as_archive, read_archive, zipped
from paperwork.readers.hospital_area import Area
from paperwork.readers.job_sheet_table import read_job_sheets
from paperwork.readers.patient_table import read_patients
from paperwork.readers.plan_files import plans_in, saved_plan
from paperwork.tables.columns import Choices
from paperwork.tables.files import TableFile
from shared_models import codec
from shared_models.access.links import Link, base_of, read_link
from shared_models.access.roles import Rights, Role
from shared_models.clock import minute_of_day, time_on_paper
from shared_models.details import slots
from shared_models.errors import FirstwaveError
from shared_models.hospital_command.sheets import SHEETS
from shared_models.log.detail import read_detail
from shared_models.log.event import read_event
from shared_models.log.fold import Fold
from shared_models.overview.worksheet import worksheet_of
from shared_models.patients.tags import clean_tag, fails_check
from shared_models.sync.hand_over import (
    CodeCollector,
    as_codes,
    as_file,
    pack,
    read_hand_over,
    unpack,
)
from shared_models.sync.log_set import LogSet
from shared_models.sync.messages import Frame, SyncReply, SyncRequest
from shared_models.sync.working_copy import WorkingCopy
from sync_server.drills.scenario import read_scenario
from tests.support.chaos import random_scene
from tests.support.scenarios import EVERY_ACTION
from tests.support.scene import PLAN, Scene
from tests.support.servers import ROOT

TRIES = 400
ODD = (
    *("", "-1", "0", "1e999", "NaN", "9" * 5000, "null", "true", "[]", "{}", '""', '"\\ud800"'),
    *(
        "\0",
        "\r",
        "\n",
        "\t",
        '"',
        ",",
        ";",
        "#",
        "%",
        "%ff",
        "[",
        "=1+1",
        "\ufeff",
        "\u202e",
        "٣",
        "²",
    ),
    "x" * 200_000,
)
WORD = re.compile(r'"[^"\\]*"|\w+')


def damaged(good, chance):
    text = good
    for _ in range(chance.randint(1, 3)):
        words = [match.span() for match in WORD.finditer(text[:20_000])] or [(0, 0)]
        at = chance.randrange(len(text) + 1)
        start, end = chance.choice((chance.choice(words),) * 4 + ((at, at + 1), (at, len(text))))
        other = text[slice(*chance.choice(words))]
        text = text[:start] + chance.choice((chance.choice(ODD), other)) + text[end:]
    return text


@pytest.fixture(scope="module")
def parsers(tmp_path_factory):
    with Scene() as scene:
        crew = scene.join("Engine 1")
        detail = crew.detail_of(crew.note("A1", slots.NAME, name="Ada"))
        hand_over = pack(crew.working_copy, "Crash", everything=False, photos=True)
    log, events = random_scene(1, 40)
    scratch = tmp_path_factory.mktemp("fuzz") / "scenario.csv"
    request = SyncRequest(events=hand_over.events, fetch={log: 1}, want=(detail.id,))
    reply = SyncReply(time_ms=1, digest=log, streams=crew.working_copy.replica.summary())
    link = Link(incident=log, name="Crash", role=Role.FIELD, invitation=log).url("https://a.test:1")

    def fold_with(text):
        return worksheet_of(Fold(log, [*events, read_event(text)]))

    def take(text):
        copy = WorkingCopy(LogSet(), scene.log, Rights(writer=log))
        return unpack(read_hand_over(text.encode()), copy)

    def scenario(text):
        scratch.write_text(text)
        return read_scenario(scratch)

    with zipfile.ZipFile(io.BytesIO(as_archive(crew.fold, [detail]))) as whole:
        files = {name: whole.read(name) for name in whole.namelist()}

    def archive(text):
        name = max(files, key=lambda file: sum(map(operator.eq, files[file], text.encode())))
        return read_archive(io.BytesIO(zipped(files | {name: text.encode()})))

    def plan(name):
        def read(text):
            saved = saved_plan(name, text.encode())
            return saved or plans_in(TableFile(name, text.encode()), Choices(), Area(), "UTC")

        return read

    def patients(text):
        file = TableFile("list.csv", text.encode())
        return read_patients(file, Choices(), lambda time: time_on_paper(time, 0, "15:00"))

    def text_of(path):
        return [(ROOT / "tests" / path).read_text()]

    return {
        "event": (fold_with, [event.text for event in events]),
        "detail": (read_detail, [detail.text]),
        "request": (lambda text: codec.loads(SyncRequest, text), [codec.dumps(request)]),
        "frame": (lambda text: codec.loads(Frame, text), [codec.dumps(Frame(reply=reply))]),
        "link": (read_link, [link]),
        "address": (base_of, [link]),
        "tag": (lambda text: fails_check(clean_tag(text)), ["ABCD-2345"]),
        "time": (minute_of_day, ["2:05 pm", "1405"]),
        "file of records": (take, [as_file(hand_over).decode()]),
        "archive": (archive, [file.decode() for file in files.values()]),
        "code": (lambda text: CodeCollector().take(text), as_codes(hand_over)),
        "saved plan": (plan("plan.json"), [json.dumps(codec.encode(PLAN))]),
        "hospital table": (plan("table.csv"), text_of("plans/as-people-keep-it.csv")),
        "patient table": (
            patients,
            text_of("importing/paper-log.csv"),
        ),
        "job sheets": (
            lambda text: read_job_sheets("own.csv", text.encode(), SHEETS),
            text_of("hospital_command/own-sheets.csv"),
        ),
        "bed poll answer": (
            lambda text: read_have(text.encode(), PLAN, PLAN.bed_types),
            text_of("exchange/answer.xml"),
        ),
        "scenario": (scenario, [EVERY_ACTION.read_text()]),
    }


def test_nothing_but_a_plain_refusal_comes_of_damaged_input(parsers, subtests):
    for name, (parse, samples) in parsers.items():
        with subtests.test(name):
            chance, read = random.Random(name), 0
            for sample in samples:
                parse(sample)
            for _ in range(TRIES):
                with contextlib.suppress(FirstwaveError):
                    parse(damaged(chance.choice(samples), chance))
                    read += 1
            assert read < TRIES
