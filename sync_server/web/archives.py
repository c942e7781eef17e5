"""Python code for the browser, as zip files.

They are stored, with no dates: each is compressed whole in transit, and equal sources hash alike.
"""

import io
import zipfile
from collections.abc import Iterable

from sync_server.web.files import location

_NOT_FOR_BROWSERS = {"tests", "testing", "web", "__pyinstaller", "graphics", "platypus"}


def python_archive(packages: tuple[str, ...]) -> bytes:
    return _zipped(
        (name.as_posix(), path.read_bytes())
        for package in map(location, packages)
        for path in (sorted(package.rglob("*")) if package.is_dir() else [package])
        if path.suffix in (".py", ".json")
        and _NOT_FOR_BROWSERS.isdisjoint((name := path.relative_to(package.parent)).parts)
    )


def _zipped(files: Iterable[tuple[str, bytes]]) -> bytes:
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, content in files:
            archive.writestr(zipfile.ZipInfo(name), content)
    return data.getvalue()
