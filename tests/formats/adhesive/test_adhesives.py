import pytest

from siteapp.formats.adhesive.form import LAYOUT, from_form, to_form
from siteapp.formats.adhesive.toml_file import MAX_ADHESIVE_BYTES, queries, read_adhesive, write_adhesive
from siteapp.rules.adhesive import Band
from siteapp.rules.inputs import InputError
from siteapp.shipped import catalogue

TOML = """id = "invented-grip"
name = "Invented Grip é"
source = "Invented sheet, 1st edition"
bar_range_mm = [10, 20]
temperature_range_c = [0, 30]

[times]
source = "Invented"
cure_factor = { dry = 1 }
bands = [
    { from_c = 0, to_c = 14, working_min = 40, cure_min = 600 },
    { from_c = 15, to_c = 30, working_min = 10, cure_min = 120 },
]

[drilling.hammer]
source = "Invented"
alpha_lb = 1.5
bits_mm = { 12 = [16] }

[[bond]]
source = "Invented"
drilling = ["hammer"]
bar_range_mm = [10, 16]
mpa = [1.6, 2.0, 2.3]
"""
FORM = {
    "name": "Invented Grip 5",
    "source": "Invented sheet, 1st edition",
    "bar_from": "10",
    "bar_to": "20",
    "hammer.permitted": "on",
    "hammer.alpha_lb": "1,5",
    "hammer.air": "Blow twice\r\n\r\nBrush twice",
    "hammer.sizes.4.bar": "12",
    "hammer.sizes.4.bit": "16",
    "bands.2.from_c": "−5",
    "bands.2.to_c": "4,5",
    "bands.2.working_min": "1 h 30 min",
    "bands.2.cure_min": "7,5 h",
    "bond.0.bar_from": "10",
    "bond.0.bar_to": "20",
    "bond.0.hammer": "on",
    "bond.0.c20": "2,3",
    "bond.0.c25": "2.7",
}


def submitted(form):
    """What a browser sends back from the laid-out form."""
    fields = [item for section in LAYOUT for item in section.fields]
    fields += [item for s in LAYOUT for table in s.tables for row in table.rows(form) for item in row]
    return {
        item.name: form.get(item.name, "") for item in fields if item.kind != "flag" or form.get(item.name)
    }


@pytest.mark.parametrize("product", catalogue().values(), ids=catalogue())
def test_a_shipped_product_comes_back_unchanged_and_unqueried(product):
    assert read_adhesive(write_adhesive(product)) == product
    assert from_form(submitted(to_form(product)), product) == product
    assert queries(product) == []


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_toml_as_editors_save_it(encoding, line_end):
    product = read_adhesive(TOML.replace("Grip é", "Grip\xa0é").replace("\n", line_end).encode(encoding))
    assert (product.name, product.drilling["hammer"].bits_mm) == ("Invented Grip é", {12: (16,)})
    assert queries(product) == []


@pytest.mark.parametrize(
    ("old", "new", "path", "cause"),
    [
        ("[10, 20]", "[20, 10]", "bar_range_mm", "lower figure first"),
        ("[10, 16]", '["16", "10"]', "bond.0.bar_range_mm", "lower figure first"),
        ("to_c = 14", "to_c = -4", "times.bands.0", "lower figure first"),
        ("alpha_lb = 1.5", "alpha = 1.5", "drilling.hammer.alpha", "not known"),
        ("alpha_lb = 1.5", "alpha_lb = nan", "drilling.hammer.alpha_lb", "finite"),
        ("alpha_lb = 1.5", "alpha_lb = true", "drilling.hammer.alpha_lb", "a number"),
        ("alpha_lb = 1.5", "alpha_lb = 1,5", "", "decimal point"),
        ("12 = [16]", "11.3 = [16]", "drilling.hammer.bits_mm.11", "quotation marks"),
        ('"invented-grip"', "“invented-grip”", "", "straight quotation"),
        ('id = "invented-grip"', "", "id", "required"),
    ],
)
def test_what_is_outright_wrong_is_refused(old, new, path, cause):
    with pytest.raises(InputError) as caught:
        read_adhesive(TOML.replace(old, new).encode())
    assert cause in caught.value.problems[path]


@pytest.mark.parametrize(
    ("data", "cause"),
    [(b"", "empty"), (b"#" * (MAX_ADHESIVE_BYTES + 1), "1 MB"), (b"a=" + b"[" * 5000, "not valid TOML")],
    ids=["empty", "large", "nested"],
)
def test_a_file_that_is_no_adhesive(data, cause):
    with pytest.raises(InputError, match=cause):
        read_adhesive(data)


@pytest.mark.parametrize(
    ("old", "new", "query"),
    [
        ("to_c = 14", "to_c = 16", "overlap"),
        ("to_c = 14", "to_c = 4", "No band covers 4 to 15"),
        ("cure_min = 120", "cure_min = 700", "cure time rises"),
        ("working_min = 10", "working_min = 50", "working time rises"),
        ("cure_min = 120", "cure_min = 2", "hours given as minutes"),
        ("to_c = 30", "to_c = 40", "outside the range"),
        ("12 = [16]", "12 = [12]", "not larger"),
        ("12 = [16]", "25 = [32]", "not Ø25"),
        ("2.0, 2.3", "2.0, 1.9", "falls"),
        ("2.0, 2.3", "2.0, 12", "cast-in bar's 2.3 MPa"),  # 2.25 × 0.7 × 0.3 × 20^(2/3) / 1.5 = 2.32
        ('["hammer"]', '["diamond"]', "does not permit"),
    ],
)
def test_what_is_unlikely_is_queried(old, new, query):
    (found,) = queries(read_adhesive(TOML.replace(old, new).encode()))
    assert query in found


def test_a_new_product_from_the_form():
    product = from_form(submitted(to_form(None)) | FORM, None)
    hammer = product.drilling["hammer"]
    assert (product.id, product.moisture, product.temperature_range_c) == ("invented-grip-5", None, None)
    assert (hammer.alpha_lb, hammer.bits_mm, hammer.source) == (1.5, {12: (16,)}, FORM["source"])
    assert hammer.cleaning.air == ("Blow twice", "Brush twice")
    assert product.times.bands == (Band(from_c=-5, to_c=4.5, working_min=90, cure_min=450),)
    assert product.times.cure_factor == {"dry": 1}
    assert (product.bond[0].from_fck, product.bond[0].mpa) == (20, (2.3, 2.7))


def test_every_bad_field_is_named_at_once():
    changes = {
        "name": "",
        "bar_to": "8",
        "coldest_c": "5",
        "bands.2.cure_min": "soon",
        "hammer.sizes.5.bar": "12",
        "hammer.no_cleaning": "on",
        "diamond.alpha_lb": "1.5",
        "bond.0.c35": "3.4",
    }
    with pytest.raises(InputError) as caught:
        from_form(FORM | changes, None)
    assert caught.value.problems.keys() == {
        "name",
        "bar_to",
        "warmest_c",
        "bands.2.cure_min",
        "hammer.sizes.5.bar",
        "hammer.no_cleaning",
        "diamond.permitted",
        "bond.0.c30",
    }


def test_clearing_a_field_makes_it_unknown():
    base = catalogue()["hit-re-500-v3"]
    product = from_form(to_form(base) | {"coldest_c": "", "warmest_c": "", "diamond.permitted": ""}, base)
    assert product.temperature_range_c is None
    assert product.extended == base.extended is not None
    assert set(base.drilling) - set(product.drilling) == {"diamond"}
