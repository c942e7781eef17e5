"""The check of a device, which works without the app."""

from string import Template

from sync_server.web.files import WEB, File
from sync_server.web.pages import one_script, plain_style


def readiness_page() -> File:
    template = Template((WEB / "trial/ready.html").read_text(encoding="utf-8"))
    script = one_script([WEB / "browser.js", WEB / "trial/ready.js"])
    return File("ready.html", template.substitute(style=plain_style(), script=script).encode())
