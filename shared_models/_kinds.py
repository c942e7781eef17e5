"""Imports each module that declares a kind of event, so that every peer can read them all.

It looks in the source for `@fact(`, since importing everything would add the centers' forms to a
phone's start. It goes through `pkgutil`, because on a phone the package is in a zip file.
"""

import importlib
import pkgutil


def import_kinds(root: str, folder: str = "") -> None:
    for _, name, is_package in pkgutil.iter_modules([f"{root}/{folder}"]):
        if is_package:
            import_kinds(root, f"{folder}{name}/")
        elif b"\n@fact(" in (pkgutil.get_data("shared_models", f"{folder}{name}.py") or b""):
            importlib.import_module(f"shared_models/{folder}{name}".replace("/", "."))
