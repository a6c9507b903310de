"""A drawn signature: strokes, each a list of [x, y] in whole units of SIGNATURE_SIZE."""

from itertools import pairwise
from typing import Any

SIGNATURE_SIZE = (600, 200)
MAX_SIGNATURE_POINTS = 5000
_LEAST_INK = 40  # a tap is no signature
Strokes = list[list[list[int]]]


def read_strokes(given: Any) -> Strokes:
    """From parsed JSON. Raises ValueError, with words for the signer."""
    try:
        strokes = [[[int(x), int(y)] for x, y in stroke] for stroke in given]
    except (ValueError, TypeError, OverflowError):
        strokes = []
    points = [point for stroke in strokes for point in stroke]
    if len(points) > MAX_SIGNATURE_POINTS:
        raise ValueError("The signature is too long. Clear it and sign again.")
    ink = sum(abs(a[0] - b[0]) + abs(a[1] - b[1]) for stroke in strokes for a, b in pairwise(stroke))
    width, height = SIGNATURE_SIZE
    if ink < _LEAST_INK or not all(0 <= x <= width and 0 <= y <= height for x, y in points):
        raise ValueError("Draw your signature in the box.")
    return [stroke for stroke in strokes if stroke]
