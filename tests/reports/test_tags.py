from dataclasses import replace

import pytest
from PIL import ImageOps

from siteapp.qa.codes import show_code
from siteapp.reports.address import is_local, read_base_url
from siteapp.reports.tags import STOCKS, TagRun, print_tags
from siteapp.rules.inputs import InputError
from tests.reports.pdfs import ADDRESS, codes_in, letter_boxes, page_texts, picture, text_of

# Sheet, then the first label's left, top, right and bottom, in mm. A4: (210 − 2·99.1 − 2.5)/2 = 4.65 and
# (297 − 7·38.1)/2 = 15.15. Letter: 5/32 in and 1/2 in.
FIRST_LABEL = {
    "a4": ((210, 297), (4.65, 15.15, 103.75, 53.25)),
    "letter": ((215.9, 279.4), (3.97, 12.7, 105.57, 63.5)),
    "62mm": ((62, 62), (0, 0, 62, 62)),
}


def tags(revisions, stock="a4", address=ADDRESS, project="Invented project", **more):
    return print_tags(TagRun(project, address, STOCKS[stock], **more), revisions, lambda *_: None).content


def assert_quiet_zone(image, found):
    """Four modules of white on every side; the module's size follows from the symbol's version."""
    left, top = found.position.top_left.x, found.position.top_left.y
    right, bottom = found.position.bottom_right.x, found.position.bottom_right.y
    zone = int(4 * (right - left) / (17 + 4 * int(found.extra["Version"]))) - 1
    around = ImageOps.invert(image.crop((left - zone, top - zone, right + zone, bottom + zone)))
    ink = around.point(lambda value: 255 * (value > 60)).getbbox()
    assert ink == pytest.approx((zone, zone, around.width - zone, around.height - zone), abs=2)


@pytest.mark.parametrize("stock", STOCKS)
def test_a_tag_shows_the_current_specification_and_opens_its_page(world, stock):
    world.issue()
    code = world.issue(depth_mm=180)
    content = tags([world.case(code).revision], stock)
    for words in ("A1", "Invented wall", "4 × Ø12", "180 mm deep", "Hilti HIT-RE 500 V3", "Revision 2"):
        assert words in text_of(content)
    assert show_code(code) in text_of(content)
    image = picture(content)
    assert image.size == pytest.approx([10 * side for side in FIRST_LABEL[stock][0]], abs=2)
    (found,) = codes_in(image)
    assert (found.text, found.ec_level) == (f"{ADDRESS}/t/{code}", "Q")
    assert_quiet_zone(image, found)


@pytest.mark.parametrize("stock", STOCKS)
def test_the_longest_texts_stay_on_the_label_and_off_the_code(world, stock):
    code = world.issue(mark="W" * 40, location="Wide MMM place " * 13, bars=1000, depth_mm=1111.5)
    revision = world.case(code).revision
    revision = replace(revision, product=replace(revision.product, name="Mmmmmmmmm " * 9 + "END"))
    address = "http://localhost/" + "a" * 83
    content = tags([revision], stock, address, "Project " * 15)
    assert "W" * 40 in text_of(content).replace(" ", "")
    assert revision.product.name in text_of(content)
    left, top, right, bottom = FIRST_LABEL[stock][1]
    for box in letter_boxes(content, 0):
        assert left + 1.5 < box[0] < box[2] < right - 1.5 and top + 1.5 < box[1] < box[3] < bottom - 1.5
    image = picture(content, per_mm=14)
    (found,) = codes_in(image)
    assert found.text == f"{address}/t/{code}"
    assert_quiet_zone(image, found)


def test_a_part_used_sheet_starts_at_the_given_label(world):
    codes = [world.issue(mark=mark) for mark in ("A1", "A2")]
    content = tags([world.case(code).revision for code in codes], start=14)
    assert len(page_texts(content)) == 2
    (last,), (first,) = (codes_in(picture(content, page)) for page in (0, 1))
    assert [last.text[-12:], first.text[-12:]] == codes
    # The fourteenth label is one pitch of 101.6 mm across and six of 38.1 mm down.
    moved = (
        last.position.top_left.x - first.position.top_left.x,
        last.position.top_left.y - first.position.top_left.y,
    )
    assert moved == pytest.approx((1016, 2286), abs=2)
    with pytest.raises(InputError, match="labels 1 to 10"):
        tags([world.case(codes[0]).revision], "letter", start=11)


def test_a_tag_says_when_it_is_of_no_use_on_a_real_site(world):
    revisions = [world.case(world.issue()).revision]
    assert "points at localhost" in text_of(tags(revisions, address="http://127.0.0.1:8000"))
    assert "Demo: invented data" in text_of(tags(revisions, demo=True))
    assert "localhost" not in text_of(tags(revisions)) and "Demo" not in text_of(tags(revisions))


def test_addresses():
    assert read_base_url(" https://site.example:8443/qa/ ") == "https://site.example:8443/qa"
    local = ("localhost:8000", "LOCALHOST.", "a.localhost", "127.0.0.2", "[::1]:80", "0.0.0.0")
    assert all(is_local(read_base_url(f"http://{host}")) for host in local)
    assert not any(is_local(f"http://{host}") for host in ("192.0.2.1", "localhost.example", "site.local"))
    for bad in (
        "",
        "site.local",
        "ftp://a",
        "http://a b",
        "http://a?x",
        "http://u@a",
        "http://a:99999",
        "http://[:]",
    ):
        with pytest.raises(InputError, match="such as"):
            read_base_url(bad)
    with pytest.raises(InputError, match="at most 100"):
        read_base_url("http://" + "a" * 94)
