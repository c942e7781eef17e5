"""Sets up what it needs in .venv, then runs Firstwave or its checks.

python3 dev.py demo [OPTIONS]    the live demo; any other `firstwave` command works too
python3 dev.py test [OPTIONS]    the tests, with Chromium and PostgreSQL; options go to pytest
python3 dev.py lint              ruff, mypy and import-linter
"""

import hashlib
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
BIN = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = str(BIN / "python")

_INPUTS = ("pyproject.toml", "constraints.txt", "assets/package-lock.json", "assets/build_hook.py")


def run(*command: str) -> None:
    if status := subprocess.call(command, cwd=ROOT):
        sys.exit(status)


def install(*, tools: bool) -> None:
    """Does nothing when the last install was of the same inputs."""
    inputs = b"".join((ROOT / name).read_bytes() for name in _INPUTS)
    wanted = hashlib.sha256(inputs + os.fsencode(ROOT)).hexdigest()
    stamps = [VENV / "installed-dev"] + ([] if tools else [VENV / "installed"])
    has_assets = (ROOT / "sync_server/web/vendor/stamp").exists()
    if has_assets and any(path.exists() and path.read_text() == wanted for path in stamps):
        return
    print("Installing into .venv. The first time takes a minute or two.", file=sys.stderr)
    try:
        venv.create(VENV, with_pip=True, symlinks=os.name != "nt")
    except (subprocess.CalledProcessError, SystemExit):
        sys.exit("This Python cannot make a venv. On Debian or Ubuntu, install python3-venv.")
    package = ".[dev]" if tools else "."
    options = ("--quiet", "--disable-pip-version-check", "--constraint", "constraints.txt")
    run(PYTHON, "-m", "pip", "install", *options, "--editable", package)
    stamps[-1].write_text(wanted)


def install_browser() -> None:
    """Debian's Chromium where that can be had, and otherwise Playwright's own."""
    if shutil.which("chromium"):
        return
    if shutil.which("apt-get") and not _is_ubuntu():
        _apt_install("chromium")
    else:
        libraries = ["--with-deps"] if shutil.which("apt-get") else []
        run(PYTHON, "-m", "playwright", "install", *libraries, "chromium")


def install_postgres() -> None:
    """The tests start servers of their own from it. Where it cannot be had, they are skipped."""
    is_here = shutil.which("initdb") or any(Path("/usr/lib/postgresql").glob("*/bin/initdb"))
    if not is_here and shutil.which("apt-get"):
        _apt_install("postgresql")


def _apt_install(package: str) -> None:
    root = [] if os.getuid() == 0 else ["sudo"]
    apt = [*root, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]
    run(*apt, "update")
    run(*apt, "install", "--yes", "--no-install-recommends", package)


def _is_ubuntu() -> bool:
    """Its chromium package is only a pointer to a snap."""
    release = Path("/etc/os-release")
    return release.exists() and "ubuntu" in release.read_text().lower()


def main(arguments: list[str]) -> None:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("Firstwave needs Python 3.11 or later.")
    if not arguments or arguments[0] in ("-h", "--help"):
        print(__doc__)
        return
    install(tools=arguments[0] in ("test", "lint"))
    if arguments[0] == "test":
        install_browser()
        install_postgres()
        run(PYTHON, "-m", "pytest", "--numprocesses=2", "--dist=loadfile", *arguments[1:])
    elif arguments[0] == "lint":
        run(PYTHON, "-m", "ruff", "check", ".")
        run(PYTHON, "-m", "ruff", "format", "--check", ".")
        run(PYTHON, "-m", "mypy")
        run(str(BIN / "lint-imports"))
    elif os.name == "nt":
        sys.exit(subprocess.call([str(BIN / "firstwave"), *arguments]))
    else:
        os.execv(BIN / "firstwave", ["firstwave", *arguments])


if __name__ == "__main__":
    main(sys.argv[1:])
