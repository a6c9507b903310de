"""What every checklist takes for mishaps, whenever it was issued. Written as data/checklist.toml is."""

from collections.abc import Mapping, Sequence
from typing import Any

Data = Mapping[str, Any]

WENT_OFF = "went-off"  # sends injected holes back to be drilled out
HIT_STEEL = "hit-steel"  # gives a hole up, and keeps the scan and preparation for the next

_STEPS: Sequence[Data] = (
    {
        "id": WENT_OFF,
        "title": "Adhesive went off",
        "action": "Start these bars again",
        "ordered": False,
        "fields": [],
    },
    {
        "id": HIT_STEEL,
        "title": "Hit steel",
        "action": "Save for the engineer",
        "ordered": False,
        "fields": [
            {"name": "steel_at_mm", "label": "Steel at", "kind": "number", "unit": "mm", "high": 10000}
            | {"help": "How deep the drill had gone"},
            {
                "name": "moved_way",
                "label": "The hole moves",
                "kind": "choice",
                "choices": {
                    "along": "Along the row",
                    "towards": "Towards the face",
                    "away": "Away from the face",
                    "nowhere": "No room: ask the engineer",
                },
            },
            {
                "name": "moved_mm",
                "label": "Distance moved",
                "kind": "number",
                "unit": "mm",
                "low": 1,
                "high": 5000,
            }
            | {"help": "From the drawing's position", "when": ["moved"]},
            {"name": "gap_mm", "label": "Clear distance to the lapped bar", "kind": "number", "unit": "mm"}
            | {"high": 2000, "help": "From the new position", "when": ["moved", "lap"]},
            {"name": "tendon_mm", "label": "Distance to prestressing steel", "kind": "number", "unit": "mm"}
            | {"high": 5000, "help": "From the new position", "when": ["moved", "tendons"]},
            {"name": "filled", "label": "Old hole already filled", "kind": "flag", "required": False},
        ],
    },
)

# Each hangs on a trait that only the mishap gives, so no other form asks for it, on any release's screen.
_FIELDS: Mapping[str, Sequence[Data]] = {
    "drill": (
        {"name": "moved_clear", "label": "No carbonated concrete at the moved hole", "kind": "tick"}
        | {"help": "In a circle 60 mm wider than the bar", "when": ["after-steel", "carbonation"]},
    ),
    "inject": (
        {"name": "new_cartridge", "label": "New cartridge", "kind": "flag", "when": ["new_cartridge"]},
        {"name": "last_bars", "label": "Holes left to the last cartridge", "kind": "bars", "when": ["split"]},
        {"name": "topped_up", "label": "Holes topped up from it", "kind": "bars", "when": ["topped-up"]}
        | {"help": "Begun with the last cartridge, so a recall of either lot finds them"},
    ),
    "insert": (
        {"name": "in_after_min", "label": "In after (stated, not measured)", "kind": "number", "unit": "min"}
        | {"low": 0.1, "high": 1440, "help": "From the start of the injection", "when": ["stated"]},
    ),
}
_REWORDED = {"Bars are set": "Bars are in"}  # "set" reads as cured


def with_mishaps(steps: Sequence[Data]) -> list[Data]:
    own = [
        {
            **step,
            "action": _REWORDED.get(step["action"], step["action"]),
            "fields": [*step["fields"], *_FIELDS.get(step["id"], ())],
        }
        for step in steps
    ]
    return [*own, *(step for step in _STEPS if all(step["id"] != other["id"] for other in steps))]
