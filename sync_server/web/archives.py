"""Python code for the browser, as zip files.

They are stored, with no dates: each is compressed whole in transit, and equal sources hash alike.
"""

import io
import zipfile
from collections.abc import Iterable
from pathlib import Path

from sync_server.web.files import location

_NOT_FOR_BROWSERS = {"tests", "testing", "web", "__pyinstaller", "graphics", "platypus"}
UNUSED_LIBRARY = (
    *("_pyrepl", "bdb", "cmd", "doctest", "pdb", "pickletools", "pydoc", "pydoc_data", "unittest"),
    *("ftplib", "imaplib", "mailbox", "poplib", "smtplib", "wsgiref", "xmlrpc"),
    *("dbm", "multiprocessing", "optparse", "plistlib", "sqlite3", "tarfile", "venv", "wave"),
)
"""Tools, mail and the like. A phone's first load is smaller without them."""


def python_archive(packages: tuple[str, ...]) -> bytes:
    return _zipped(
        (name.as_posix(), path.read_bytes())
        for package in map(location, packages)
        for path in (sorted(package.rglob("*")) if package.is_dir() else [package])
        if path.suffix in (".py", ".json")
        and _NOT_FOR_BROWSERS.isdisjoint((name := path.relative_to(package.parent)).parts)
    )


def standard_library(whole: Path) -> bytes:
    with zipfile.ZipFile(whole) as archive:
        return _zipped(
            (name, archive.read(name))
            for name in archive.namelist()
            if name.partition("/")[0].removesuffix(".py") not in UNUSED_LIBRARY
        )


def _zipped(files: Iterable[tuple[str, bytes]]) -> bytes:
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, content in files:
            archive.writestr(zipfile.ZipInfo(name), content)
    return data.getvalue()
