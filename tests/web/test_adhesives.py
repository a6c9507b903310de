import io
import re

from siteapp import catalogue
from siteapp.formats.adhesive.form import to_form
from siteapp.qa.materials import material_list, suitable_adhesives
from siteapp.rules import read_spec
from siteapp.store.catalogue import site_catalogue
from tests.support import SLAB_BAR

EPOXY = "/p/1/adhesives/hit-re-500-v3"
INVENTED = {
    "name": "Invented Resin 1",
    "source": "An invented sheet, 2026",
    "bar_from": "8",
    "bar_to": "25",
    "hammer.permitted": "yes",
    **{
        f"bands.0.{k}": v
        for k, v in {"from_c": "5", "to_c": "19,5", "working_min": "20", "cure_min": "9 h"}.items()
    },
}


def hidden(page, name):
    return re.search(rf'name="{name}" value="([^"]*)"', page.text)[1]


def test_a_product_is_added_from_its_sheet_and_can_be_specified(world):
    assert world.client("engineer").post("/p/1/adhesives-new", data=INVENTED).status_code == 302
    world.installer.install(
        code := world.issue(adhesive="invented-resin-1"), changes={"inject": {"temperature_c": 9}}
    )
    cure = world.case(code).assessment.bars[0].cure
    assert cure.cured_at - cure.set_at == 9 * 3_600_000


def test_overlapping_bands_are_queried_before_they_are_saved(world):
    client = world.client("engineer")
    form = INVENTED | {
        "bands.1.from_c": "15",
        "bands.1.to_c": "30",
        "bands.1.working_min": "9",
        "bands.1.cure_min": "60",
    }
    page = client.post("/p/1/adhesives-new", data=form)
    assert "overlap" in page.text and "invented-resin-1" not in site_catalogue(world.site)
    client.post("/p/1/adhesives-new", data=form | {"queries_seen": hidden(page, "queries_seen")})
    assert "invented-resin-1" in site_catalogue(world.site)


def test_a_new_product_cannot_take_anothers_id(world):
    page = world.client("engineer").post("/p/1/adhesives-new", data=INVENTED | {"id": "hit-re-500-v3"})
    assert page.status_code == 422
    assert site_catalogue(world.site)["hit-re-500-v3"] == catalogue()["hit-re-500-v3"]


def test_toml_goes_out_and_comes_in(world):
    client = world.client("engineer")
    renamed = (
        client.get(f"{EPOXY}/toml").data.replace(b"hit-re-500-v3", b"copy").replace(b"RE 500 V3", b"Copy")
    )
    assert (
        client.post("/p/1/adhesives-upload", data={"file": (io.BytesIO(renamed), "a.toml")}).status_code
        == 302
    )
    assert site_catalogue(world.site)["copy"].times == catalogue()["hit-re-500-v3"].times
    assert client.post("/p/1/adhesives-upload", data={"file": (io.BytesIO(b"id = "), "a")}).status_code == 422


def test_issued_revisions_keep_their_data_and_confirmation_until_reissued(world):
    client, code, begun = world.client("engineer"), world.issue(), world.issue(mark="B")
    world.installer.install(begun)
    assert "Data not confirmed for this project" in client.get(f"/c/{code}").text
    client.post(f"{EPOXY}/confirm", data={"sheet": "Invented", "digest": hidden(client.get(EPOXY), "digest")})
    client.post(f"{EPOXY}/edit", data=to_form(catalogue()["hit-re-500-v3"]) | {"warmest_c": "45"})
    world.issue(notes="An ordinary revision")
    case = world.case(code)
    assert (case.revision.product.temperature_range_c, bool(case.confirmation)) == ((-5, 40), True)

    client.post(f"{EPOXY}/reissue")
    case = world.case(code)
    assert (case.revision.product.temperature_range_c, case.confirmation) == ((-5, 45), None)
    assert world.case(begun).revision.number == 1
    client.post(f"{EPOXY}/reissue", data={"started_too": "on"})
    assert (world.case(begun).revision.number, world.open_rules(begun)) == (2, [])  # it meets the new data


def test_which_adhesives_suit():
    found = {s.product.id: s for s in suitable_adhesives(read_spec(SLAB_BAR), catalogue().values(), -8)}
    assert (found["hit-hy-200-r-v3"].answer, found["hit-hy-200-r-v3"].conditions.cure_min) == ("yes", 1200)
    assert (found["hit-re-500-v3"].answer, "needs -5 to 40" in found["hit-re-500-v3"].reasons[0]) == (
        "no",
        True,
    )
    assert found["hit-hy-200-a"].answer == "unknown"


def test_a_requirement_that_a_product_cannot_answer_is_never_a_yes():
    spec = read_spec(SLAB_BAR | {"fire_rating": "R60", "fire_face": "along"})
    assert "yes" not in {found.answer for found in suitable_adhesives(spec, catalogue().values(), 20)}


def test_the_material_list(world):
    codes = [
        world.issue(bars=24),
        world.issue(mark="B", bars=24),
        world.issue(mark="C", adhesive="wit-pe-1000"),
    ]
    needs = material_list(world.case(code).revision for code in codes).adhesives
    # 1.2 × π/4 × (16² − 12²) × 170 = 17.9 ml a hole, and 861 ml for 48.
    assert needs["hit-re-500-v3"].cartridges == {330: 3, 500: 2, 1400: 1}
    assert needs["wit-pe-1000"].unknown == ["C"]
    assert "0.86 l" in world.client("installer").get("/p/1/materials").text
