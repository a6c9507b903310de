"""Rounding and printing that every rule shares."""

import math


def round_up(value: float) -> int:
    """Up to a whole number, without letting floating point turn an exact 60 into 61."""
    return math.ceil(round(value, 6))


def show(value: float, places: int = 2) -> str:
    """A number without trailing zeros."""
    text = f"{value:.{places}f}"
    text = text.rstrip("0").rstrip(".") if "." in text else text
    return "0" if text == "-0" else text


def show_minutes(minutes: float | None) -> str:
    """A duration as a data sheet gives it: 45 min, 2 h 30 min, 168 h."""
    if minutes is None:
        return "unknown"
    hours, rest = divmod(minutes, 60)
    parts = [f"{show(hours)} h" if hours else "", f"{show(rest)} min" if rest or not hours else ""]
    return " ".join(part for part in parts if part)


def plain(value: float) -> float:
    """12 rather than 12.0, so that equal numbers are written and hashed alike."""
    return int(value) if value == int(value) else value
