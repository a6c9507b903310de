"""One unknown never drops another check, and never invents a failure: seeded random specifications."""

import random
from dataclasses import replace

from siteapp.rules import InputError, check_design, read_spec
from siteapp.rules.design import minimum_depth
from siteapp.shipped import catalogue
from tests.rules.test_design_properties import plausible

TABLES = {"bond": (), "extended": None, "tr069": None, "seismic": None, "fatigue": None, "fire": None}
STRESS = {"stress_mpa", "fyk_mpa", "method"}
FATIGUE = {"fatigue_stress_mpa", "permanent_percent", "fyk_mpa"}
WEB = {"method", "concrete"}
INTERFACE = {*STRESS, "concrete", "surface"}
# What each check cannot do without, of the inputs that may be blank and the product's tables.
NEEDS = {
    "Steel": STRESS,
    "Cast-in steel": {*STRESS, "cast_in_stress_mpa"},
    "Fatigue, steel": FATIGUE,
    "Fatigue, surface": {*FATIGUE, "method"},
    "Fatigue, interface": FATIGUE | INTERFACE,
    "Interface shear": INTERFACE,
    "Web crushing, shear": WEB,
    "Web crushing, strut": WEB,
    "Joint shear": {"joint_shear_kn", "concrete"},
    "Fire, steel": {"fire_rating", "fire_face", "cover_mm", "new_cover_mm"},
    "Seismic product": {"seismic", "table seismic"},
    "Seismic drilling": {"seismic", "table seismic"},
    "Concrete cone": {*STRESS, "concrete", "cover_mm", "spacing_mm"},
}


def designs(count):
    rng = random.Random(13)
    while count:
        given = plausible(rng)
        given["stress_mpa"] = rng.randint(20, 520)
        given["depth_mm"] = max(30, given["depth_mm"] * rng.choice([0.4, 1, 1]))
        try:
            spec = read_spec(given)
        except InputError:
            continue
        count -= 1
        yield given, spec, catalogue()[spec.adhesive]


def with_one_unknown(given, spec, product):
    for name in given:
        try:
            yield name, read_spec(given | {name: None}), product
        except InputError:
            continue
    for name, empty in TABLES.items():
        yield f"table {name}", spec, replace(product, **{name: empty})
    no_factor = {name: replace(data, alpha_lb=None) for name, data in product.drilling.items()}
    yield "table α_lb", spec, replace(product, drilling=no_factor)


def test_a_failure_outlives_any_unknown_that_it_does_not_need():
    seen = set()
    for given, spec, product in designs(300):
        failed = {check.name for check in check_design(spec, product).failures}
        for unknown, blanked, lacking in with_one_unknown(given, spec, product):
            after = {check.name for check in check_design(blanked, lacking).failures}
            owed = {name for name in failed & NEEDS.keys() if unknown not in NEEDS[name]}
            if spec.depth_mm < minimum_depth(blanked, lacking).depth_mm:
                owed.add("Length")
            assert owed <= after, (unknown, given)
            seen |= owed
    assert {"Length", "Steel", "Interface shear", "Joint shear", "Concrete cone", "Fatigue, steel"} <= seen


def test_the_best_case_fails_nothing_that_passes_with_the_full_data():
    compared = 0
    for given, spec, product in designs(300):
        full = check_design(spec, product)
        if full.failures or not full.length_known:
            continue
        for unknown, blanked, lacking in with_one_unknown(given, spec, product):
            if unknown.startswith("table") or unknown in ("concrete", "stress_mpa"):
                assert check_design(blanked, lacking).failures == (), (unknown, given)
                compared += 1
    assert compared > 300
