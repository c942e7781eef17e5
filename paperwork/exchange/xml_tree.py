"""Reading XML from a stranger. With no DOCTYPE there is no entity to expand and none to fetch."""

import codecs
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NoReturn
from xml.parsers import expat

from shared_models.errors import FirstwaveError

BYTES_MAX = 2 * 1024 * 1024
_DEPTH_MAX = 50
_CLAIMS_UTF_16 = re.compile(rb"""<\?xml[^>]*encoding\s*=\s*["']utf-16""", re.IGNORECASE)


@dataclass(slots=True)
class Node:
    namespace: str
    name: str
    line: int
    children: list["Node"] = field(default_factory=list)
    pieces: list[str] = field(default_factory=list)

    @property
    def text(self) -> str:
        return "".join(self.pieces).strip()

    def all(self, *path: str) -> list["Node"]:
        found = [self]
        for name in path:
            found = [child for node in found for child in node.children if child.name == name]
        return found

    def within(self, name: str) -> Iterator["Node"]:
        """At any depth and in any case, itself included."""
        if self.name.casefold() == name.casefold():
            yield self
        else:
            for node in self.children:
                yield from node.within(name)

    def refuse(self, problem: str) -> NoReturn:
        raise FirstwaveError(f"Line {self.line}: {problem}")


def parse(data: bytes) -> Node:
    if len(data) > BYTES_MAX:
        raise FirstwaveError("The file is larger than 2 MB.")
    if not data.strip():
        raise FirstwaveError("The file is empty.")
    parser = expat.ParserCreate(_true_encoding(data), namespace_separator=" ")
    unclosed = [Node("", "", 0)]

    def start(tag: str, attributes: object) -> None:
        namespace, _, name = tag.rpartition(" ")
        node = Node(namespace, name, parser.CurrentLineNumber)
        if len(unclosed) > _DEPTH_MAX:
            node.refuse(f"elements are nested more than {_DEPTH_MAX} deep.")
        unclosed[-1].children.append(node)
        unclosed.append(node)

    def declared(*_: object) -> NoReturn:
        raise FirstwaveError(
            f"Line {parser.CurrentLineNumber}: a DOCTYPE or an entity is not allowed. Remove it."
        )

    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = parser.EntityDeclHandler = declared
    parser.StartElementHandler = start
    parser.EndElementHandler = lambda tag: unclosed.pop()
    parser.CharacterDataHandler = lambda text: unclosed[-1].pieces.append(text)
    try:
        parser.Parse(data, True)
    except expat.ExpatError as error:
        raise FirstwaveError(
            f"Line {error.lineno}: this is not well-formed XML: {_cause(error, data)}."
        ) from None
    except (LookupError, ValueError):
        raise FirstwaveError("The file's encoding cannot be read. Save it as UTF-8.") from None
    return unclosed[0].children[0]


def _true_encoding(data: bytes) -> str | None:
    """Editors and .NET change the encoding and leave the declaration. The bytes are believed."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "UTF-16"
    return "UTF-8" if data.startswith(codecs.BOM_UTF8) or _CLAIMS_UTF_16.match(data) else None


def _cause(error: expat.ExpatError, data: bytes) -> str:
    cause = expat.errors.messages[error.code]
    if cause == expat.errors.XML_ERROR_NO_ELEMENTS:
        return "it ends too soon"
    if cause != expat.errors.XML_ERROR_INVALID_TOKEN:
        return cause
    is_garbled = _true_encoding(data) != "UTF-16" and "\ufffd" in data.decode(errors="replace")
    return "it may not be in the encoding that it declares" if is_garbled else "a stray character"
