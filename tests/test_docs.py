import re

import click
import pytest

from shared_models.log import facts
from sync_server.cli.main import main
from tests.support.scene import in_step
from tests.support.servers import ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]


def test_the_example_of_a_new_record_syncs_and_undoes(scene, crew, monkeypatch):
    code = re.search(r"```python\n(.*?)```", (ROOT / "docs/adding-a-record.md").read_text(), re.S)[
        1
    ]
    example = {"__name__": __name__}
    exec(code, example)
    kind = facts.KINDS.pop("scene.decontamination")
    monkeypatch.setitem(facts.KINDS, kind.kind, kind)
    began = crew.do(example["set_running"](crew.fold, True))
    in_step(crew, scene.command)
    assert example["is_running"](scene.command.fold)
    crew.undo(began)
    assert not example["is_running"](crew.fold)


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
