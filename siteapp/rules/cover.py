"""Required cover: the larger of what drilling drift and durability ask for."""

from dataclasses import dataclass
from functools import lru_cache

from siteapp.rules.numbers import round_up, show
from siteapp.rules.result import Step

# c_min,dur by structural class S1 to S6: EN 1992-1-1:2004, Table 4.4N, as printed in Table 8 of
# Würth's design manual.
_DURABILITY = {
    ("X0",): (10, 10, 10, 10, 15, 20),
    ("XC1",): (10, 10, 10, 15, 20, 25),
    ("XC2", "XC3"): (10, 15, 20, 25, 30, 35),
    ("XC4",): (15, 20, 25, 30, 35, 40),
    ("XD1", "XS1"): (20, 25, 30, 35, 40, 45),
    ("XD2", "XS2"): (25, 30, 35, 40, 45, 50),
    ("XD3", "XS3"): (30, 35, 40, 45, 50, 55),
}


@dataclass(frozen=True)
class CoverLine:
    """Cover = max(base + slope·depth, floor)."""

    base_mm: float
    slope: float
    floor_mm: float

    def at(self, depth_mm: float) -> int:
        return round_up(max(self.base_mm + self.slope * depth_mm, self.floor_mm))


def drilling_line(drilling: str, bar_mm: float, aid: bool) -> CoverLine:
    """EAD 330087: the cover that allows for the drill's drift, in mm."""
    by_air = drilling == "compressed-air"
    base = (50 if by_air else 30) + (10 if bar_mm >= 25 else 0)
    return CoverLine(base_mm=base, slope=0.02 if aid else 0.08 if by_air else 0.06, floor_mm=2 * bar_mm)


@lru_cache(maxsize=16, typed=True)
def drilling_cover(drilling: str, bar_mm: float, depth_mm: float, aid: bool) -> Step:
    """EAD 330087: c_min for drilling, in mm, not rounded."""
    line = drilling_line(drilling, bar_mm, aid)
    return Step(
        symbol="c_drill",
        value=max(line.base_mm + line.slope * depth_mm, line.floor_mm),
        unit="mm",
        clause="EAD 330087",
        formula="max(base + k·l_v, 2φ)",
        substituted=f"max({show(line.base_mm)} + {show(line.slope)}·{show(depth_mm)}, 2·{show(bar_mm)})",
        inputs={"base": line.base_mm, "k": line.slope, "l_v": depth_mm, "φ": bar_mm},
    )


@lru_cache(maxsize=64, typed=True)
def nominal_cover(
    bar_mm: float, exposure: str | None = None, structural_class: str = "S4", allowance_mm: float = 10
) -> Step:
    """EN 1992-1-1:2004, 4.4.1, eq. (4.1) and (4.2): c_nom in mm. No exposure class leaves c_min,dur out."""
    terms = {"φ": bar_mm}
    if exposure is not None:
        row = next(row for classes, row in _DURABILITY.items() if exposure in classes)
        terms["c_min,dur"] = row[int(structural_class[1]) - 1]
    return Step(
        symbol="c_nom",
        value=max(*terms.values(), 10) + allowance_mm,
        unit="mm",
        clause="EN 1992-1-1:2004, 4.4.1",
        formula=f"max({', '.join(terms)}, 10) + Δc_dev",
        substituted=f"max({', '.join(map(show, terms.values()))}, 10) + {show(allowance_mm)}",
        inputs=terms | {"Δc_dev": allowance_mm},
    )
