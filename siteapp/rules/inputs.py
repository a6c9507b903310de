"""Declared inputs. Forms, schedule columns and calculation sheets are all built from these."""

import math
import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from siteapp.rules.numbers import plain, show

Value = str | float | bool

_YES = {"yes", "y", "true", "1", "on", "x"}
_NO = {"no", "n", "false", "0", "off"}
_DECIMAL = re.compile(r"[+-]?(\d+([.,]\d*)?|[.,]\d+)", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([ .,'])\d{3}(\1\d{3})*((?!\1)[.,]\d+)?", re.ASCII)


class InputError(ValueError):
    """Bad input: a message for each field at fault. The name "" is for the input as a whole."""

    def __init__(self, problems: Mapping[str, str] | str) -> None:
        self.problems = {"": problems} if isinstance(problems, str) else dict(problems)
        super().__init__(
            " ".join(f"{name}: {text}" if name else text for name, text in self.problems.items())
        )


@dataclass(frozen=True)
class Input:
    """One value that a person gives, with its plausible range."""

    name: str
    label: str
    kind: Literal["number", "integer", "text", "choice", "flag"] = "number"
    unit: str = ""
    low: float = 0
    high: float = 1_000_000  # for text: the greatest length
    choices: Mapping[str, str] = field(default_factory=dict)  # value -> label
    default: Value | None = None
    required: bool = False
    help: str = ""
    tidy: Callable[[str], Value] | None = None  # reads a text kind with its own notation
    only_with: tuple[str, str | None] | None = None  # it is read only where that input has this value, or any

    def applies(self, given: Mapping[str, str]) -> bool:
        """Whether a form should ask for it. `given` holds no blanks."""
        if self.only_with is None:
            return True
        name, value = self.only_with
        return name in given and value in (None, given[name])

    def read(self, given: Value) -> Value:
        """The value meant by what was typed. Raises ValueError with the cause and the remedy."""
        if self.kind in ("number", "integer"):
            number = read_number(given, self.low, self.high, self.unit)
            if self.kind == "integer" and number != int(number):
                raise ValueError(f"{show(number, 6)} is not a whole number.")
            return number
        text = clean_text(str(given))
        if self.kind == "flag":
            if text.lower() not in _YES | _NO:
                raise ValueError(f"“{text[:40]}” is neither yes nor no.")
            return text.lower() in _YES
        if self.kind == "choice":
            for value in self.choices:
                if value.lower() in (text.lower(), re.sub("[ _]", "-", text.lower())):
                    return value
            raise ValueError(f"“{text[:40]}” is not one of: {', '.join(self.choices)}.")
        if len(text) > self.high:
            raise ValueError(f"This has {len(text)} characters. Shorten it to {show(self.high)}.")
        return self.tidy(text) if self.tidy else text

    def write(self, value: Value | None) -> str:
        """Text that `read` turns back into the same value."""
        if value is None:
            return ""
        if isinstance(value, bool):
            return "yes" if value else "no"
        if isinstance(value, str):
            return value
        text = show(value, 10)
        return f"{text}0" if _GROUPED.fullmatch(text) else text  # 1.125 could be read as 1125

    def describe(self, value: Value | None) -> str:
        """The value for people, with its unit or its choice's label."""
        if isinstance(value, str) and value in self.choices:
            return self.choices[value]
        if isinstance(value, bool | str) or value is None:
            return self.write(value)
        return f"{show(value, 4)} {self.unit}".strip()


def clean_text(text: str) -> str:
    """Trimmed and composed, without control characters other than line breaks."""
    text = unicodedata.normalize("NFC", text.replace("\r\n", "\n").replace("\r", "\n").replace("\t", " "))
    return "".join(c for c in text if c == "\n" or unicodedata.category(c) not in ("Cc", "Cs")).strip()


def number_readings(text: str) -> list[float]:
    """Every number that the text can mean: "1,000" is 1 or 1000."""
    text = re.sub(r"\s", " ", text.strip()).replace("−", "-").replace("’", "'")
    if len(text) > 60:
        return []
    readings = [float(text.replace(",", "."))] if _DECIMAL.fullmatch(text) else []
    if grouped := _GROUPED.fullmatch(text):
        readings.append(float(text.replace(grouped[1], "").replace(",", ".")))
    return readings


def read_number(given: Value, low: float, high: float, unit: str = "") -> float:
    """A number with a decimal point or comma. Of two readings, only one may be in range."""
    if isinstance(given, bool) or (isinstance(given, float) and not math.isfinite(given)):
        raise ValueError(f"“{given}” is not a number.")
    readings = number_readings(given) if isinstance(given, str) else [given]
    shown = str(given).strip()[:40]
    if not readings:
        raise ValueError(f"“{shown}” is not a number.")
    plausible = [number for number in readings if low <= number <= high]
    if not plausible:
        raise ValueError(f"{shown} is outside {show(low, 4)} to {show(high, 4)} {unit}".strip() + ".")
    if len(plausible) > 1:
        either = " or ".join(show(number, 4) for number in plausible)
        raise ValueError(f"{shown} could mean {either}. Write it without a thousands mark or extra zeros.")
    return plain(plausible[0])


def read_inputs(inputs: Iterable[Input], given: Mapping[str, Value | None]) -> dict[str, Value]:
    """The inputs that were given, read and checked. Reports every bad field at once."""
    values: dict[str, Value] = {}
    problems: dict[str, str] = {}
    for item in inputs:
        raw = given.get(item.name)
        if raw is None or (isinstance(raw, str) and not clean_text(raw)):
            if item.required:
                problems[item.name] = f"{item.label} is required."
            continue
        try:
            values[item.name] = item.read(raw)
        except ValueError as error:
            problems[item.name] = str(error)
    if problems:
        raise InputError(problems)
    return values
