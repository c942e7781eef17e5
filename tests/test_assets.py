"""What the build cuts down and compresses in advance."""

import re

import brotli
from fontTools.ttLib import TTFont

from sync_server.web.bundle import Bundle
from sync_server.web.files import VENDOR, location


def test_every_icon_that_a_screen_names_is_in_the_font():
    sources = (path.read_text(encoding="utf-8") for path in location("field_app").rglob("*.py"))
    used = {name.lower() for source in sources for name in re.findall(r"Icons\.(\w+)", source)}
    glyphs = TTFont(VENDOR / "fonts/MaterialIcons-Regular.otf").getBestCmap().values()
    assert used
    assert used - {glyph.removesuffix("_baseline") for glyph in glyphs} == set()


def test_each_file_that_the_build_compressed_is_sent_for_its_original():
    ready = {path.read_bytes() for path in (VENDOR / "packed").glob("*.br")}
    assert ready
    for file in Bundle("").lasting.values():
        chunks, length, encoding = file.encoded("gzip, br")
        sent = b"".join(chunks)
        assert len(sent) == length
        assert (brotli.decompress(sent) if encoding else sent) == file.read(), file.name
        ready.discard(sent)
    assert len(ready) == 0
