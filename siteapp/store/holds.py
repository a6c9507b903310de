"""What the engineer's decisions add to the stored summaries: open holds, and bars left out."""

from typing import NamedTuple

from siteapp.store.site import Site


class Hold(NamedTuple):
    project: int
    code: str
    mark: str
    findings: int


def open_holds(site: Site) -> list[Hold]:
    rows = site.rows(
        "SELECT s.project, s.code, json_extract(r.spec, '$.mark'), s.open_findings FROM summaries s "
        "JOIN connections c USING (code) JOIN revisions r ON r.id = c.revision WHERE s.open_findings"
    )
    return [Hold._make(row) for row in rows]


def bars_left_out(site: Site, project_id: int) -> dict[str, int]:
    """How many, by connection code."""
    sql = (
        "SELECT code, json_array_length(body, '$.left_out') AS bars FROM summaries WHERE project = ? AND bars"
    )
    return {row["code"]: row["bars"] for row in site.rows(sql, project_id)}
