"""Keeps compiled modules between starts, which saves compiling some hundreds of them each time.

The standard library and the app both come as zipped source. Importing this module wraps the
one function with which `zipimport` compiles. The worker keeps the file beside its release.
"""

import marshal
import zipimport
from types import CodeType

_FILE = "/app.bytecode"

_compile = zipimport._compile_source  # type: ignore[attr-defined]


def _read() -> dict[str, bytes]:
    try:
        # pathlib is not used: it would be compiled before this cache could serve it.
        with open(_FILE, "rb") as file:  # noqa: PTH123
            return dict(marshal.load(file))
    except (OSError, EOFError, ValueError, TypeError):
        return {}


_compiled = _read()
_kept_count = len(_compiled)


def _compile_once(path: str, source: bytes, *more: object) -> CodeType:
    if path not in _compiled:
        _compiled[path] = marshal.dumps(_compile(path, source, *more))
    code: CodeType = marshal.loads(_compiled[path])
    return code


def write_if_grown() -> bool:
    if len(_compiled) == _kept_count:
        return False
    with open(_FILE, "wb") as file:  # noqa: PTH123
        marshal.dump(_compiled, file)
    return True


zipimport._compile_source = _compile_once  # type: ignore[attr-defined]
