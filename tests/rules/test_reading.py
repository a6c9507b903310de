"""From what people type to a specification."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from siteapp.rules import InputError, read_spec
from siteapp.rules.inputs import Input, read_number
from siteapp.rules.materials import read_bar, read_concrete
from siteapp.rules.numbers import show_minutes
from siteapp.rules.reading import all_inputs, differences, spec_from_values
from tests.rules.support import SLAB, demo_rows

seeded = settings(derandomize=True, deadline=None, database=None, max_examples=300)
INPUTS = all_inputs()


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("62,5", 62.5),
        (" 62.5 ", 62.5),
        ("1,200", 1200),
        ("1.200", 1200),
        ("1 200", 1200),
        ("1’200.5", 1200.5),
    ],
)
def test_numbers(text, value):
    assert read_number(text, 30, 5000) == value


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1,200", "could mean 1.2 or 1200"),
        ("5001", "outside"),
        ("−3", "outside"),
        *((bad, "not a number") for bad in ("nan", "1e3", "1,2,3", "12 5", "١٢", True, float("inf"))),
        ("0" * 59 + "25", "not a number"),
    ],
)
def test_bad_numbers(text, cause):
    with pytest.raises(ValueError, match=cause):
        read_number(text, 1, 5000)


@pytest.mark.parametrize("text", ["16", "Ø16", "ø 16", "T16", "h16", "N16", "16 mm", "φ16", "16,0"])
def test_bar_sizes(text):
    assert read_bar(text) == "16"


@pytest.mark.parametrize(
    ("text", "read"), [("c 25 / 30", "C25/30"), ("25", "C25/30"), ("32 MPa", "32"), ("28/35", "C28/35")]
)
def test_concrete(text, read):
    assert read_concrete(text) == read


@pytest.mark.parametrize(
    ("changes", "column", "cause"),
    [
        ({"mark": " "}, "mark", "required"),
        ({"mark": "x" * 41}, "mark", "Shorten"),
        ({"bars": "2.5"}, "bars", "whole number"),
        ({"bar": "#5"}, "bar", "not a bar size"),
        ({"bar": "30M"}, "bar", "not a bar size"),
        ({"concrete": "C30"}, "concrete", "cylinder or a cube"),
        ({"concrete": "C25/35"}, "concrete", "not a strength class"),
        ({"drilling": "laser"}, "drilling", "not one of"),
        ({"drilling_aid": "maybe"}, "drilling_aid", "neither yes nor no"),
        ({"bit_mm": 12}, "bit_mm", "larger than"),
        ({"spacing_mm": 12}, "spacing_mm", "larger than"),
        ({"proof_load_kn": 57}, "proof_load_kn", "yield the bar"),  # 113.1·500
        ({"moment_knm": 10}, "moment_knm", "not used"),
        ({"steel_class": "C"}, "steel_class", "not used"),
        ({"joint_shear_kn": 10, "height_mm": 200}, "width_mm", "required here"),
    ],
)
def test_bad_input_names_its_column_and_cause(changes, column, cause):
    with pytest.raises(InputError) as caught:
        read_spec(SLAB | changes)
    assert list(caught.value.problems) == [column]
    assert cause in caught.value.problems[column]


def test_every_bad_column_is_reported_at_once():
    with pytest.raises(InputError) as caught:
        read_spec({"bars": "many", "bar": "12"})
    assert set(caught.value.problems) == {"mark", "bars", "depth_mm", "adhesive"}


def test_defaults_are_taken_and_noted():
    spec = read_spec(SLAB | {"mark": "007"})
    assert (spec.mark, spec.method, spec.drilling, spec.drilling_aid, spec.fyk_mpa) == (
        "007",
        "ec2",
        "hammer",
        False,
        500,
    )
    assert {"method", "drilling", "fyk_mpa"} <= spec.defaulted
    assert "cover_mm" not in spec.defaulted
    assert read_spec(SLAB | {"stress_mpa": ""}).method is None
    assert read_spec(SLAB | {"drilling": "Diamond"}).drilling_aid
    assert not read_spec(SLAB | {"drilling": "diamond", "drilling_aid": "no"}).drilling_aid


def test_differences():
    changed = differences(read_spec(SLAB), read_spec(SLAB | {"depth_mm": 180, "cover_mm": None}))
    assert changed == {
        "depth_mm": ("Hole depth", "170 mm", "180 mm"),
        "cover_mm": ("Cover", "100 mm", "blank"),
    }


@pytest.mark.parametrize("row", demo_rows(), ids=lambda row: row["mark"])
def test_a_written_specification_reads_back(row):
    spec = read_spec(row)
    assert spec_from_values(spec.values()) == spec
    assert read_spec({name: INPUTS[name].write(value) for name, value in spec.values().items()}) == spec


@seeded
@given(st.integers(0, 5_000_000))
def test_a_written_number_reads_back(thousandths):
    item = Input("length_mm", "Length", high=5000)
    assert item.read(item.write(thousandths / 1000)) == thousandths / 1000


@seeded
@given(
    st.sampled_from(sorted(INPUTS)),
    st.one_of(st.text(max_size=20), st.floats(), st.integers(), st.booleans()),
)
def test_any_value_is_read_or_refused_by_name(column, value):
    try:
        assert read_spec(SLAB | {column: value}).bars >= 1
    except InputError as error:
        assert set(error.problems) <= set(INPUTS)


@pytest.mark.parametrize(
    ("minutes", "text"), [(45, "45 min"), (150, "2 h 30 min"), (10080, "168 h"), (None, "unknown")]
)
def test_durations(minutes, text):
    assert show_minutes(minutes) == text
