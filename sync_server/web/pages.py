"""The joining page, which works without the app."""

import json
import re
from collections.abc import Iterable
from pathlib import Path
from string import Template

from shared_models.access.jobs import INCIDENT_JOBS, Job, Where
from shared_models.access.roles import Role
from shared_models.organisation.places import FIRST_SECTOR
from shared_models.patients.not_tags import NOT_TAGS
from shared_models.patients.tags import ALPHABET, LOOKS_LIKE, SYMBOLOGY_PREFIX, TAG_LENGTH_MAX
from shared_models.triage.categories import CATEGORY_COLOURS, CATEGORY_LETTERS, RARE, Category
from sync_server.web.files import VENDOR, WEB, File

_JOINING = (
    "../browser.js",
    "../background/storage.js",
    "memory.js",
    "download.js",
    "unseen.js",
    "records.js",
    "tags.js",
    "documents.js",
    "entries.js",
    "../sound.js",
    "orders.js",
    "keys.js",
    "pad.js",
    "watchdog.js",
    "cover.js",
    "start.js",
)
_LEFT_OUT = re.compile(r"^\s*(?:import .*;|//.*)\n|^export |^ +", re.MULTILINE)


def plain_style() -> str:
    return _text(WEB / "plain.css")


def joining_page(settings: dict[str, object]) -> File:
    """One file, so that it works as soon as it has come."""
    page = Template(_text(WEB / "index.html")).substitute(
        style=_text(WEB / "page.css") + _text(WEB / "joining/style.css"),
        settings=inert_json({**settings, "pad": _pad_words()}),
        sha256=_text(VENDOR / "sha256/sha256.js"),
        script=one_script(WEB / "joining" / name for name in _JOINING),
    )
    return File("index.html", page.encode())


def one_script(modules: Iterable[Path]) -> str:
    """They share one scope, so each follows those that it imports, and no name is used twice."""
    return "".join(_LEFT_OUT.sub("", _text(module)) for module in modules)


def _pad_words() -> dict[str, object]:
    return {
        "categories": [
            {
                "key": category,
                "word": category.word,
                "letter": CATEGORY_LETTERS[category],
                "fill": CATEGORY_COLOURS[category][0],
                "ink": CATEGORY_COLOURS[category][1],
            }
            for category in Category
            if category not in RARE
        ],
        "roles": list(Role),
        "jobs": INCIDENT_JOBS,
        "position": Job.TRIAGE.position,
        "scenePositions": {job: job.position for job in Job if job.where is Where.SCENE},
        "sector": FIRST_SECTOR,
        "dead": Category.DECEASED,
        "alphabet": ALPHABET,
        "looksLike": LOOKS_LIKE,
        "prefix": SYMBOLOGY_PREFIX.pattern,
        "notTags": [
            {"pattern": kind.pattern, "refusal": kind.refusal, "couldBeTyped": kind.could_be_typed}
            for kind in NOT_TAGS
        ],
        "tagLengthMax": TAG_LENGTH_MAX,
    }


def _text(path: Path) -> str:
    return path.read_text(encoding="utf-8")


def inert_json(data: object) -> str:
    """JSON that cannot close the script element that holds it."""
    return json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")
