"""Writing XML. Text enters only through `leaf`, which escapes it."""

import html
from typing import NewType

from paperwork.exchange.values import allowed

Xml = NewType("Xml", str)
NOTHING = Xml("")


def leaf(tag: str, value: str | int | None) -> Xml:
    """Nothing, where the value is unknown or blank."""
    text = "" if value is None else html.escape(allowed(str(value)), quote=False)
    return Xml(f"<{tag}>{text}</{tag}>\n") if text else NOTHING


def branch(tag: str, *children: Xml, attributes: str = "") -> Xml:
    """Nothing, where it would be empty. `attributes` are not escaped: never pass it user's text."""
    inside, start = "".join(children), f"{tag} {attributes}".rstrip()
    return Xml(f"<{start}>\n{inside}</{tag}>\n") if inside else NOTHING


def document(root: Xml) -> bytes:
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{root}'.encode()
