from collections import Counter
from itertools import islice

import pypdfium2
import pytest
import zxingcpp

from paperwork.exports.catalogue import blank_source
from paperwork.pdf.paper import Paper
from paperwork.reports.model import Report, Table
from paperwork.reports.pages import Pages
from paperwork.reports.table_layout import draw_table
from shared_models.access.jobs import Job
from shared_models.access.links import Link, read_link
from shared_models.access.roles import Role
from shared_models.patients.tags import is_ours
from sync_server.cli.paper import print_fonts
from tests.support.camera import pages_of
from tests.support.scenarios import command
from tests.support.scene import PLAN

BASE = "https://mci.example.org"


def text_of(pdf):
    with pypdfium2.PdfDocument(pdf) as document:
        return [page.get_textpage().get_text_bounded() for page in document]


@pytest.mark.parametrize(("paper", "points"), [("letter", (792, 612)), ("A4", (842, 595))])
def test_each_tag_has_one_id_in_type_and_in_codes_on_it_and_both_stubs(tmp_path, paper, points):
    pdf = tmp_path / "tags.pdf"
    assert command("tags", "--count", 7, "--out", pdf, "--paper", paper).exit_code == 0
    pages = pages_of(pdf, 216)
    assert [round(side / 3) for side in pages[0].size] == list(points)
    codes = [Counter(code.text for code in zxingcpp.read_barcodes(page)) for page in pages]
    assert [list(code.values()) for code in codes] == [[3, 3, 3], [3, 3, 3], [3]]
    for ids, text in zip(codes, text_of(pdf), strict=True):
        assert all(is_ours(tag) and text.count(tag) == 3 for tag in ids)
        for label in (
            "IMMEDIATE",
            "DELAYED",
            "MINOR",
            "EXPECTANT",
            "DECEASED",
            "TRANSPORT STUB",
            "EFFECTS STUB",
            "notes",
        ):
            assert text.count(label) == len(ids)


def test_two_runs_share_no_id(tmp_path):
    for name in "ab":
        command("tags", "--count", 3, "--out", tmp_path / f"{name}.pdf")
    first, second = (
        {w for w in text_of(tmp_path / f"{name}.pdf")[0].split() if is_ours(w)} for name in "ab"
    )
    assert len(first ^ second) == 6


def test_a_blank_form_rules_each_of_its_rows():
    def depth_mm(blank_rows):
        pages = Pages(Report("Log", ()), blank_source(PLAN), Paper.LETTER, print_fonts())
        list(draw_table(pages, Table("Trips", {"To": 1}, [], blank_rows), is_blank=True))
        return pages.y

    assert depth_mm(11) - depth_mm(1) == pytest.approx(10 * 8.4)


@pytest.mark.parametrize("count", [0, 6001, "many"])
def test_an_impossible_count_writes_nothing(tmp_path, count):
    result = command("tags", "--count", count, "--out", tmp_path / "tags.pdf")
    assert (result.exit_code, list(tmp_path.iterdir())) == (2, [])


def test_a_place_that_cannot_be_written_gets_a_plain_error(tmp_path):
    (tmp_path / "file").touch()
    assert "Cannot write" in command("tags", "--count", 1, "--out", tmp_path / "file/t.pdf").stderr


@pytest.mark.parametrize(
    ("name", "printed"),
    [("Đường 101 <b>(Пётр)\\", "Đường 101 <b>(Пётр)\\"), ("สะพาน" * 16, "Incident AAAA")],
)
def test_a_posters_code_joins_and_its_name_stays_text(tmp_path, name, printed):
    link = Link(
        incident="a" * 32,
        name=name,
        drill=True,
        role=Role.FIELD,
        invitation="b" * 32,
        job=Job.TRIAGE,
    )
    command("poster", f"Triage: {link.url(BASE)}", "--out", tmp_path / "poster.pdf")
    (code,) = zxingcpp.read_barcodes(pages_of(tmp_path / "poster.pdf")[0])
    assert (code.text.partition("#")[0], read_link(code.text)) == (f"{BASE}/", link)
    (text,) = text_of(tmp_path / "poster.pdf")
    assert printed in text
    assert "DRILL" in text


def test_an_enrolment_link_never_goes_on_a_poster(tmp_path):
    result = command("poster", Link(enrolment="c" * 32).url(BASE), "--out", tmp_path / "p.pdf")
    assert (result.exit_code, list(tmp_path.iterdir())) == (1, [])


@pytest.mark.parametrize(
    ("title", "heading"),
    [("Trips", "long " * 900), ("long " * 2000, "To")],
    ids=["heading", "title"],
)
def test_a_table_ends_even_when_what_stands_above_its_rows_would_fill_a_page(title, heading):
    pages = Pages(Report("Log", ()), blank_source(PLAN), Paper.LETTER, print_fonts())
    table = Table(title, {heading: 1, "Who": 5}, [["Sutter", "Medic 1"]] * 3)
    assert len(list(islice(draw_table(pages, table, is_blank=False), 10))) <= 3
    assert title != "Trips" or pages.room > 0
