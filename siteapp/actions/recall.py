"""Every bar that an adhesive lot, an installer or a gauge touched."""

from collections import defaultdict
from dataclasses import dataclass, field

from siteapp.qa.gauges import loose_name
from siteapp.qa.records import OFFICE_KINDS
from siteapp.store.site import Site

SUBJECTS = {"lot": "Adhesive lot", "installer": "Installer", "gauge": "Gauge"}
_INSTALLING = f"kind NOT IN ({', '.join(repr(kind) for kind in (*OFFICE_KINDS, 'proof', 'flag', 'cure'))})"
_SOURCES = {
    "lot": ("$.values.lot", "kind = 'inject'"),
    "installer": ("$.author_name", _INSTALLING),
    "gauge": ("$.values.gauge", "kind = 'proof'"),
}


@dataclass
class Touched:
    bars: set[int] = field(default_factory=set)
    matches: set[str] = field(default_factory=set)  # as they were typed on site


def recall(site: Site, subject: str, text: str) -> dict[str, Touched]:
    """By connection code, across all projects. Part of a name matches, whatever its case and spacing.

    Corrected records and earlier attempts count too: a recall errs on the wide side.
    """
    path, kinds = _SOURCES[subject]
    wanted = loose_name(text)
    found: dict[str, Touched] = defaultdict(Touched)
    sql = f"SELECT connection, json_extract(body, ?), json_extract(body, '$.bars') FROM records WHERE {kinds}"
    for code, value, bars in site.rows(sql, path) if wanted else ():
        if value and wanted in loose_name(value):
            found[code].bars.update(map(int, bars.strip("[]").split(",")))
            found[code].matches.add(value)
    return dict(found)
