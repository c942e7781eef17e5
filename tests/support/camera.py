"""What a fake camera sees: our own printed tags, and other vendors' labels."""

import pypdfium2
import zxingcpp
from PIL import Image, ImageOps

_FRAME = (1280, 720)


def pages_of(pdf, dots_per_inch=150):
    with pypdfium2.PdfDocument(pdf) as document:
        return [page.render(scale=dots_per_inch / 72).to_pil().convert("L") for page in document]


def printed_tags(pdf):
    """Each tag's id, and the tag as a camera that is aimed at its large code would see it."""
    views = {}
    for page in pages_of(pdf, 200):
        for code in sorted(zxingcpp.read_barcodes(page), key=_width):
            left, top = code.position.top_left.x, code.position.top_left.y
            x, y = left + _width(code) // 2, top + _width(code) // 2
            view = page.rotate(4, center=(x, y), resample=Image.Resampling.BILINEAR, fillcolor=90)
            views[code.text] = view.crop((x - 640, y - 360, x + 640, y + 360))
    return views


def label(text, symbology):
    code = zxingcpp.create_barcode(text, getattr(zxingcpp.BarcodeFormat, symbology))
    drawn = Image.fromarray(code.to_image(scale=5)).convert("L")
    view = Image.new("L", _FRAME, 150)
    drawn = ImageOps.expand(drawn, 30, 255)
    view.paste(drawn, ((_FRAME[0] - drawn.width) // 2, (_FRAME[1] - drawn.height) // 2))
    return view


class Camera:
    """Chromium plays a film of one frame over and over, and `show` rewrites that frame."""

    _HEADER = f"YUV4MPEG2 W{_FRAME[0]} H{_FRAME[1]} F10:1 Ip C420\nFRAME\n".encode()

    def __init__(self, path):
        self._path = path
        path.write_bytes(self._HEADER + b"\x80" * (_FRAME[0] * _FRAME[1] * 3 // 2))
        self.flags = (
            "--use-fake-device-for-media-stream",
            "--use-fake-ui-for-media-stream",
            f"--use-file-for-fake-video-capture={path}",
        )

    def show(self, view):
        with self._path.open("r+b") as film:
            film.seek(len(self._HEADER))
            film.write(view.tobytes())


def _width(code):
    return code.position.top_right.x - code.position.top_left.x
