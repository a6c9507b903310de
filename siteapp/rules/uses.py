"""What a connection is for, and how warm it gets: the vocabulary of those two inputs."""

import re
import unicodedata
from collections.abc import Mapping

from siteapp.rules.inputs import read_number
from siteapp.rules.numbers import show

APPLICATIONS = {
    "simple-support": "Simple support",
    "lap": "Lap",
    "compression": "Compression",
    "moment": "Moment",
    "hanger": "Hanger",
    "overlay": "Overlay",
    "other": "Other",
}
# What stands for a schedule's cell that cannot be read. Unlike a blank, the result always names it.
UNREAD = {"application": "other", "service_temperature": "unknown"}
# What an application says of other inputs. It fills them where they are blank.
IMPLIED: Mapping[str, Mapping[str, str]] = {
    "lap": {"kind": "lap"},
    "compression": {"action": "compression"},
}

_FIGURE = r"([+-]?\d{1,3}(?:[.,]\d+)?)(?:°|º|o|deg(?:rees?)?\.?)?(?:c|celsius)?"
_PEAK = re.compile(rf"(?:max\.?|upto|≤|<=?)?{_FIGURE}(?:max\.?)?", re.ASCII)
_RANGE = re.compile(rf"{_FIGURE}(?:to|-|\.\.+){_FIGURE}(?:max\.?)?", re.ASCII)
_PAIR = re.compile(rf"{_FIGURE}(?:long-?term)?[/,;]{_FIGURE}(?:short-?term|briefly)?", re.ASCII)


def read_service_temperature(text: str) -> str:
    """ "50/80" for the long-term and the brief temperature in either order, or "80" for the highest alone."""
    squeezed = re.sub(r"\s", "", unicodedata.normalize("NFKC", text)).lower()
    squeezed = re.sub("[−–—]", "-", squeezed)
    if squeezed == UNREAD["service_temperature"]:
        return squeezed
    pair = _PAIR.fullmatch(squeezed)
    found = pair or _PEAK.fullmatch(squeezed) or _RANGE.fullmatch(squeezed)
    if not found:
        raise ValueError(
            f"“{text}” is not a service temperature. Write the long-term and the brief one in °C, as 24/40."
        )
    figures = sorted(read_number(figure, -40, 300, "°C") for figure in found.groups())
    # "-40/+80" is a range: it says nothing of how long the heat lasts.
    kept = figures if pair and figures[0] > 0 else figures[-1:]
    return "/".join(show(figure, 1) for figure in kept)


def service_temperatures(text: str) -> tuple[float | None, float]:
    """The long-term temperature, if given, and the highest, from what `read_service_temperature` gives."""
    lasting, _, peak = text.rpartition("/")
    return float(lasting) if lasting else None, float(peak)
