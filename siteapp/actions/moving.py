"""The second half of a move. The server writes it, so that no tablet can restate the work or its author."""

import uuid
from collections.abc import Iterable
from dataclasses import replace

from siteapp.qa.case import Project
from siteapp.qa.records import Record
from siteapp.qa.revision import Revision
from siteapp.qa.taking_back import MOVE, MOVED_IN, Ledger, Request, arrivals, copy_id, name_work
from siteapp.store.log import append, find_record, last_record, records_of
from siteapp.store.revisions import revisions_of
from siteapp.store.site import Site

_LONGEST_CHAIN = 20  # moves that are forged to feed each other must not keep the server busy


def complete_moves(site: Site, project: Project, codes: Iterable[str]) -> set[str]:
    """Inside `site.write()`, after these connections changed. Returns them, and those that moves changed."""
    touched = set(codes)
    sources = set(touched)
    for _ in range(_LONGEST_CHAIN):
        sources = {target for code in sorted(sources) for target in _send_on(site, project, code)}
        touched |= sources
    return touched


def _send_on(site: Site, project: Project, code: str) -> list[str]:
    if last_record(site, code, MOVE) is None:
        return []
    revisions = revisions_of(site, code)
    requests = Ledger(revisions, records_of(site, code), project.programme).requests
    moves = [request for request in requests if request.record.kind == MOVE]
    return [move.record.values["to"] for move in moves if _deliver(site, project, move, revisions)]


def _deliver(site: Site, project: Project, request: Request, source: list[Revision]) -> bool:
    """Tell the destination how the move stands, if that is news. Only the copies that it lists count."""
    move, target = request.record, request.record.values["to"]
    revisions = revisions_of(site, target)
    standing = request.subjects if request.state == "stands" else ()
    copies = [copy for record in standing if (copy := _copy(move, record, revisions))]
    news = {
        "move": move.id,
        "state": request.state,
        "work": name_work(request.subjects, source),
        "records": sorted({copy.id for copy in copies}),
    }
    last = arrivals(records_of(site, target)).get(move.id)
    if last and all(last.values[name] == value for name, value in news.items()):
        return False
    for copy in copies:
        if find_record(site, copy.id) is None:
            append(site, project.id, copy)
    note = replace(
        move,
        id=str(uuid.uuid4()),
        kind=MOVED_IN,
        connection=target,
        revision=revisions[-1].id,
        values=news | {"from": move.connection, "mark": source[-1].spec.mark},
        photos=(),
    )
    append(site, project.id, note)
    return True


def _copy(move: Record, record: Record, revisions: list[Revision]) -> Record | None:
    """Done to the revision that was in force at the time. None if the connection has no such step."""
    able = [revision for revision in revisions if record.kind in revision.checklist]
    if not able:
        return None
    revision = next((each for each in reversed(able) if each.issued_at <= record.at), able[0])
    return replace(
        record,
        id=copy_id(move, record.id),
        connection=revision.code,
        revision=revision.id,
        attempt=max(record.attempt + move.values["shift"], 1),
        replaces=record.replaces and copy_id(move, record.replaces),
    )
