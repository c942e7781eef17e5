import re
import shutil
import subprocess
import sys

import click
import pytest

from sync_server.cli.main import main
from tests.support.scene import MEMORIAL
from tests.support.servers import ROOT

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted(ROOT.glob("docs/**/*.md"))]


def test_the_example_of_a_new_record_works_and_takes_three_files(tmp_path):
    page = (ROOT / "docs/adding-a-record.md").read_text()
    for folder in ("docs", "field_app", "paperwork", "shared_models", "sync_server", "tests"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    shutil.copy(ROOT / "pyproject.toml", tmp_path)
    steps = re.findall(r"^## \d.*?`(\S+\.py)`.*?```python\n(.*?)```", page, re.S | re.M)
    (domain, declared), (job, screen), (test, checks) = steps
    above, below = (tmp_path / job).read_text().split("\nJOB = ")
    below = below.replace("menu=(", "menu=(DECONTAMINATION, ")
    (tmp_path / domain).write_text(declared)
    (tmp_path / job).write_text(f"{above}\n{screen}\nJOB = {below}")
    (tmp_path / test).write_text(checks)
    of_every_kind = ("tests/log/test_kinds.py", "tests/formats/test_kept.py")
    command = [
        sys.executable,
        "-m",
        "pytest",
        test,
        *of_every_kind,
        "-k",
        "decontamination or kind",
    ]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert run.returncode == 0, run.stdout
    assert re.search(r"XFAIL .*scene\.decontamination", run.stdout), run.stdout


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_to_a_file_and_a_heading(page):
    for target in re.findall(r"\]\((?!https:)([^)]+)\)", page.read_text()):
        name, _, anchor = target.partition("#")
        path = page.parent / name if name else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text(), re.M)
            assert anchor in [
                re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings
            ], target


def test_every_command_is_in_the_manual():
    manual = (ROOT / "docs/server.md").read_text()
    for name, command in main.commands.items():
        for word in (name, *(command.commands if isinstance(command, click.Group) else ())):
            assert re.search(rf"`(firstwave )?(\w+ )?{word}`|`firstwave {word} ", manual), word


def test_the_worked_example_of_counting_is_what_the_worksheet_says(crew):
    steps = (
        lambda: crew.count("Bus", immediate=2, delayed=3, minor=4, deceased=1),
        lambda: (crew.triage("101", "immediate", "Bus"), crew.triage("102", "delayed", "Bus")),
        lambda: crew.tally("minor", 2, "Ditch"),
        lambda: (crew.load("101", "Medic 1"), crew.depart("Medic 1", MEMORIAL)),
        lambda: crew.depart("Van", MEMORIAL, minor=4),
    )
    rows = re.findall(r"((?:\| \d+ ){5})\|$", (ROOT / "docs/counting.md").read_text(), re.M)
    for step, row in zip(steps, rows, strict=True):
        step()
        sheet = crew.sheet
        sums = [sum(sheet[key].values()) for key in ("reported", "tracked")]
        figures = [*sums, sheet["accounted"], sheet["total"], sheet["still_on_scene"]]
        assert figures == [int(cell) for cell in re.findall(r"\d+", row)]


def test_the_map_has_every_folder_and_every_file_that_it_names_exists():
    page = (ROOT / "docs/architecture.md").read_text()
    for package in ("field_app", "paperwork", "shared_models", "sync_server"):
        table = page.partition(f"| `{package}` |")[2].partition("\n\n")[0]
        for marker in (ROOT / package).glob("*/__init__.py"):
            assert f"`{marker.parent.name}`" in table, marker
    for name in re.findall(r"`(\w+/[\w/]+\.py)`", page):
        assert (ROOT / name).exists() or any(ROOT.glob(f"*/{name}")), name
