"""`firstwave tags` and `firstwave poster`."""

from pathlib import Path

import click

from paperwork.pdf.paper import FONT_FILES, Fonts, Paper
from shared_models.access.links import read_link
from shared_models.errors import FirstwaveError
from shared_models.text import plural
from sync_server.cli.options import out_option
from sync_server.system import file_errors, new_id
from sync_server.web.bundle import require_assets
from sync_server.web.files import VENDOR

TAGS_MAX = 6000

paper_option = click.option(
    "--paper",
    type=click.Choice(Paper, case_sensitive=False),
    default=Paper.LETTER,
    help="The paper's size. The default is letter.",
)


@click.command()
@click.option(
    "--count", type=click.IntRange(1, TAGS_MAX), required=True, metavar="N", help="How many tags."
)
@out_option("FILE.pdf")
@paper_option
def tags(count: int, out: Path, paper: Paper) -> None:
    """Make triage tags to print, three to a page, each with a new id.

    Print each file only once: a second copy would put the same ids on other patients.
    """
    # ReportLab takes a while to import, which the other commands need not pay.
    from paperwork.handouts.tags import TagPages

    pages = TagPages(count, paper, print_fonts(), new_id)
    drawn = plural(len(list(pages.draw())), "page")
    write_file(out, pages.finished())
    click.echo(f"Wrote {plural(count, 'tag')} on {drawn} to {out}. Print it only once.")


@click.command()
@click.argument("link")
@out_option("FILE.pdf")
@paper_option
def poster(link: str, out: Path, paper: Paper) -> None:
    """Make a poster of a joining LINK, as copied from Invite in the app or printed by demo."""
    from paperwork.handouts.poster import poster as draw

    joining, start = read_link(link), link.lower().find("http")
    if joining.enrolment:
        raise FirstwaveError("That link enrols a device, so it must not go on a poster.")
    if start < 0 or len(link) > 2000:
        raise FirstwaveError("Give the whole link, from http:// or https:// on.")
    write_file(out, draw(joining, link[start:].partition("#")[0], paper, print_fonts()))
    click.echo(f"Wrote {out}.")


def print_fonts() -> Fonts:
    require_assets()
    return Fonts(*((VENDOR / file).read_bytes() for file in FONT_FILES))


def write_file(path: Path, content: bytes) -> None:
    with file_errors("write", path):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
