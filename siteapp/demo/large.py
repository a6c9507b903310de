"""A demo of any size, with full histories, for trying the app on a large project."""

import random
from collections.abc import Iterator, Sequence
from typing import TypeVar

from siteapp.demo.crew import Json
from siteapp.demo.stage import Stage
from siteapp.rules.reading import read_spec
from siteapp.rules.spec import Spec
from siteapp.store.cases import Filter, codes_of
from siteapp.store.summaries import Progress

_Item = TypeVar("_Item")
_BARS_EACH = 20
_AT_A_LOCATION = 10


def _batches(items: Sequence[_Item], size: int) -> Iterator[Sequence[_Item]]:
    return (items[start : start + size] for start in range(0, len(items), size))


def _spec(index: int, bars: int, chance: random.Random) -> Spec:
    bar = chance.choice((10, 12, 16, 20))
    place = index // _AT_A_LOCATION
    values = {
        "mark": f"C{index + 1}",
        "location": f"Level {place // 10 + 1:02}, bay {place % 10 + 1:02}",
        "bars": bars,
        "bar": bar,
        "depth_mm": 22 * bar + chance.randrange(0, 100, 10),
        "spacing_mm": chance.choice((150, 200, 250)),
        "cover_mm": chance.choice((70, 80, 100)),
        "concrete": chance.choice(("C25/30", "C30/37")),
        "adhesive": chance.choice(("hit-re-500-v3", "hit-hy-200-r-v3")),
        "stress_mpa": chance.choice((200, 250, 300)),
        "action_kn": round(bar * bar / 8),
    }
    return read_spec({name: str(value) for name, value in values.items()})


def _history(stage: Stage, code: str, bars: int, chance: random.Random) -> list[Json]:
    """The row is drilled and cleaned at once, then injected and set in two halves."""
    changes = {"inject": {"lot": f"DEMO-{chance.randrange(40):04}", "temperature_c": chance.randrange(8, 26)}}
    records = stage.installer.steps(code, until="clean")
    for record in records:
        record["device_time"] -= 2 * stage.installer.step_ms
    for half in _batches(range(1, bars + 1), _BARS_EACH // 2):
        records += stage.installer.steps(code, half, changes=changes)[-2:]
    return records


def build_large(stage: Stage, bars: int, progress: Progress) -> None:
    """Every bar is installed and its sample tested. Half the connections are then signed."""
    chance = random.Random(bars)
    specs = [_spec(index, len(row), chance) for index, row in enumerate(_batches(range(bars), _BARS_EACH))]
    total = 3 * len(specs)
    progress(0, total)
    codes = stage.issue(specs)

    stage.go_to(8)
    for index, batch in enumerate(_batches(specs, 50)):
        progress(len(specs) // 2 + index * 75, total)
        stage.installer.send(
            [r for spec in batch for r in _history(stage, codes[spec.mark], spec.bars, chance)]
        )

    stage.go_to(4)
    due = [(code, bar) for code, numbers in stage.draw().items() for bar in numbers]
    for index, tests in enumerate(_batches(due, 200)):
        progress(2 * len(specs) + index * 200, total)
        stage.inspector.send([stage.inspector.proof(code, bar) for code, bar in tests])

    stage.go_to(2)
    ready = codes_of(stage.site, stage.project.id, Filter(stage="ready"))
    for index, signed in enumerate(_batches(ready[: len(ready) // 2], 100)):
        progress(5 * len(specs) // 2 + index * 100, total)
        stage.sign(list(signed))
    progress(total, total)
