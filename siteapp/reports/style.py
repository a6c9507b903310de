"""Papers, colours and the look of a piece of text. Lengths are in mm, and font sizes in points."""

from typing import NamedTuple

from fpdf.drawing_primitives import DeviceRGB

Colour = DeviceRGB

PT = 25.4 / 72
A4, LETTER = (210.0, 297.0), (215.9, 279.4)
PAPERS = {"a4": A4, "letter": LETTER}

BLACK, WHITE = Colour(0, 0, 0), Colour(1, 1, 1)
INK, SOFT = Colour(0.07, 0.1, 0.14), Colour(0.3, 0.35, 0.4)
RULE, WASH = Colour(0.78, 0.81, 0.84), Colour(0.93, 0.945, 0.955)
GREEN, RED = Colour(0.04, 0.38, 0.19), Colour(0.66, 0.07, 0.11)
AMBER, BLUE = Colour(0.5, 0.3, 0), Colour(0.04, 0.29, 0.61)
ACCENT = Colour(1, 0.69, 0.12)
TINTS = {
    GREEN: Colour(0.88, 0.96, 0.9),
    RED: Colour(0.99, 0.91, 0.9),
    AMBER: Colour(1, 0.95, 0.82),
    BLUE: Colour(0.89, 0.93, 0.99),
    SOFT: WASH,
}


class Text(NamedTuple):
    words: str
    bold: bool = False
    colour: Colour = INK
    size: float = 7.6
    maths: bool = False  # f_bd gets its subscript


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float
