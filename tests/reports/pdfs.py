"""Making reports and reading them back."""

import hashlib
import io

import pypdfium2
import zxingcpp
from PIL import Image
from pypdf import PdfReader

from siteapp.actions.printing import Order, Scope, make_report
from siteapp.store.photos import keep_office_photo

ADDRESS = "https://site.example:8443"


def report(world, marks=(), location=None, base_url=ADDRESS, **options):
    order = Order(world.project.id, world.engineer.person, Scope(marks, location), base_url, **options)
    return make_report(world.site, order, lambda done, total: None)[0]


def page_texts(content):
    """Each page's text in reading order, with single spaces."""
    return [
        " ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(content), strict=True).pages
    ]


def text_of(content):
    return " ".join(page_texts(content))


def between(text, start, end):
    return text.split(start, 1)[1].split(end, 1)[0]


def picture(content, page=0, per_mm=10):
    return pypdfium2.PdfDocument(content)[page].render(per_mm * 25.4 / 72).to_pil().convert("L")


def codes_in(image):
    return zxingcpp.read_barcodes(image, formats=zxingcpp.BarcodeFormat.QRCode)


def letter_boxes(content, number):
    """(left, top, right, bottom) in mm of each printed character of a page."""
    page = pypdfium2.PdfDocument(content)[number]
    text, height = page.get_textpage(), page.get_height()
    boxes = (text.get_charbox(i) for i in range(text.count_chars()) if text.get_text_range(i, 1).strip())
    return [tuple(v * 25.4 / 72 for v in (x0, height - y1, x1, height - y0)) for x0, y0, x1, y1 in boxes]


def photo(world, size=(400, 300), kept=True):
    """An invented photo's hash."""
    encoded = io.BytesIO()
    Image.new("RGB", size, "#557799").save(encoded, "JPEG")
    content = encoded.getvalue()
    return keep_office_photo(world.site, content) if kept else hashlib.sha256(content).hexdigest()
