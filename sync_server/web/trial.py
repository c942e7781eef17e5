"""The check of a device, which works without the app."""

from string import Template

from sync_server.system import VERSION
from sync_server.web.files import WEB, File
from sync_server.web.pages import inert_json, one_script, plain_style

_SHARED = ("browser", "photo", "sound")
_OWN = (
    *("results", "stored", "servers", "checks", "steps", "report"),
    *("tag", "hearing", "awake", "restart", "speed", "ready"),
)


def readiness_page(app_path: str, runtime_path: str) -> File:
    folder = WEB / "trial"
    shared = one_script(WEB / f"{name}.js" for name in _SHARED)
    own = one_script(folder / f"{name}.js" for name in _OWN)
    page = Template((folder / "ready.html").read_text(encoding="utf-8")).substitute(
        style=plain_style() + (folder / "style.css").read_text(encoding="utf-8"),
        settings=inert_json({"version": VERSION, "app": app_path, "runtime": runtime_path}),
        # In a block, so that a name which the app's modules gain cannot clash with one here.
        script=f"{shared}{{\n{own}}}",
    )
    return File("ready.html", page.encode())
