"""A connection's section as plain shapes, which page, tablet and PDF each draw their own way."""

from typing import NamedTuple

from siteapp.rules.cover import drilling_line
from siteapp.rules.numbers import show
from siteapp.rules.review import Review
from siteapp.rules.spec import Spec

WIDTH, HEIGHT = 420, 210
_FACE, _TOP, _BOTTOM, _RIGHT = 110, 30, 160, 410  # of the old member
_LONGEST_HOLE, _DEEPEST_COVER = 240, 75


class Shape(NamedTuple):
    """Areas: old, new, drift, hole, bar. Open lines: dimension, limit. Text, centred: label, alert."""

    style: str
    points: tuple[int, ...]  # x, y, x, y...; y runs down
    text: str = ""


def _shape(style: str, *points: tuple[float, float], text: str = "") -> Shape:
    return Shape(style, tuple(round(value) for point in points for value in point), text)


def _box(style: str, left: float, top: float, right: float, bottom: float) -> Shape:
    return _shape(style, (left, top), (right, top), (right, bottom), (left, bottom))


def section(spec: Spec, review: Review) -> list[Shape]:
    """Cut along the bar. Lengths along it share one scale, and those across it another."""
    cover = spec.cover_mm or review.required_cover_mm
    bit = review.bit_mm or spec.bar_mm + 4
    along = _LONGEST_HOLE / spec.depth_mm
    across = min(_DEEPEST_COVER / max(cover, review.required_cover_mm), 22 / bit)
    axis = _TOP + (cover + spec.bar_mm / 2) * across
    end = _FACE + _LONGEST_HOLE
    back = min(_RIGHT, _FACE + spec.thickness_mm * along) if spec.thickness_mm else _RIGHT
    bar, bore = max(spec.bar_mm * across / 2, 2), max(bit * across / 2, 4)
    slope = drilling_line(spec.drilling, spec.bar_mm, spec.drilling_aid).slope
    drift = slope * spec.depth_mm * across
    limit = _TOP + review.required_cover_mm * across

    stated = f"cover {show(spec.cover_mm)}" if spec.cover_mm else "cover not given"
    member = f", member {show(spec.thickness_mm)}" if spec.thickness_mm else ""
    cover_style = "alert" if cover < review.required_cover_mm else "label"
    roof, floor, bar_top, middle = axis - bore, axis + bore, axis - bar, (_FACE + end) / 2
    return [
        _box("new", 10, _TOP, _FACE, _BOTTOM),
        _box("old", _FACE, _TOP, back, _BOTTOM),
        _shape("drift", (_FACE, roof), (end, roof - drift), (end, floor + drift), (_FACE, floor)),
        _box("hole", _FACE, roof, end, floor),
        _box("bar", 22, bar_top, end - 2, axis + bar),
        _shape("limit", (_FACE, limit), (back, limit)),
        _shape("dimension", (86, _TOP), (98, _TOP), (92, _TOP), (92, bar_top), (86, bar_top), (98, bar_top)),
        _shape("dimension", (_FACE, 166), (_FACE, 178), (_FACE, 172), (end, 172), (end, 166), (end, 178)),
        _shape(cover_style, (WIDTH / 2, 19), text=f"{stated}, needs {review.required_cover_mm} (dashed)"),
        _shape("label", (60, 150), text=spec.bar_label),
        _shape("label", (middle, 150), text=f"drill drift ±{show(slope * spec.depth_mm, 0)}"),
        _shape("label", (middle, 196), text=f"depth {show(spec.depth_mm)}{member}"),
    ]
