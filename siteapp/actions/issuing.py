"""Creating and revising connections."""

import re
import secrets
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from siteapp import shipped
from siteapp.qa import codes
from siteapp.qa.case import Project
from siteapp.qa.checklist import Checklist, checklist_from_data
from siteapp.qa.records import Record, canonical, digest_of
from siteapp.qa.revision import Revision, engineering_of, product_digest, revision_id
from siteapp.rules.adhesive import Adhesive, adhesive_to_data
from siteapp.rules.inputs import InputError
from siteapp.rules.reading import differences
from siteapp.rules.review import Review
from siteapp.rules.spec import Spec
from siteapp.store.cases import code_of_mark, load_overview
from siteapp.store.catalogue import site_catalogue
from siteapp.store.log import append, office_record
from siteapp.store.people import Person
from siteapp.store.projects import get_project
from siteapp.store.revisions import current_revisions, keep_document, stored_spec
from siteapp.store.site import Site
from siteapp.store.summaries import Progress, store_judged
from siteapp.store.summary_drafts import Judged, judge_connection


@dataclass(frozen=True)
class _Current:
    """Which revision a change replaces. Not the whole of it, as an import holds thousands."""

    id: str
    code: str
    number: int


@dataclass(frozen=True)
class Change:
    """What issuing a specification would do."""

    spec: Spec
    product: Adhesive
    product_hash: str
    problems: tuple[str, ...]  # the checks that it fails
    current: _Current | None = None
    # By column: (label, old, new).
    differences: Mapping[str, tuple[str, str, str]] = field(default_factory=dict)
    started: bool = False  # site work is recorded against the current revision
    installed: int = 0

    @property
    def review(self) -> Review:
        """Not kept: the working of thousands of connections would fill the server's memory."""
        return engineering_of(self.spec, self.product, self.product_hash).review

    @property
    def status(self) -> str:
        return "new" if self.current is None else "changed" if self.differences else "unchanged"


def plan_changes(
    site: Site, project: Project, specs: Sequence[Spec], progress: Progress | None = None
) -> list[Change]:
    """Compare a schedule with the project, by mark. Nothing is stored."""
    products = {key: (product, product_digest(product)) for key, product in site_catalogue(site).items()}
    if len({spec.mark.casefold() for spec in specs}) < len(specs):
        raise InputError({"mark": "Two rows have the same mark, if capitals are ignored. Make them differ."})
    changes: list[Change] = []
    with site.snapshot():
        for spec in specs:
            changes.append(_change(site, products, spec, code_of_mark(site, project.id, spec.mark)))
            if progress:
                progress(len(changes), len(specs))
    return changes


def plan_reissue(site: Site, project: Project, product: Adhesive) -> list[Change]:
    """The connections that were issued with other data for this product."""
    products = {product.id: (product, digest := product_digest(product))}
    return [
        _change(site, products, revision.spec, revision.code, reissue=True)
        for revision in current_revisions(site, project.id)
        if revision.spec.adhesive == product.id and revision.product_hash != digest
    ]


def describe(changes: Sequence[Change]) -> str:
    """Such as "3 new, 1 changed, 0 unchanged; 1 failing a check"."""
    statuses = Counter(change.status for change in changes)
    failing = sum(bool(change.problems) for change in changes)
    counts = ", ".join(f"{statuses[status]} {status}" for status in ("new", "changed", "unchanged"))
    return f"{counts}; {failing} failing a check" if failing else counts


def plan_revision(site: Site, spec: Spec, code: str | None, reissue: bool = False) -> Change:
    """One connection's change. `reissue` takes the catalogue's present data for the same adhesive."""
    product = site_catalogue(site).get(spec.adhesive)
    products = {product.id: (product, product_digest(product))} if product else {}
    return _change(site, products, spec, code, reissue)


def _change(
    site: Site,
    products: Mapping[str, tuple[Adhesive, str]],
    spec: Spec,
    code: str | None,
    reissue: bool = False,
) -> Change:
    if spec.adhesive not in products:
        raise InputError({"adhesive": f"“{spec.adhesive}” is not in the catalogue."})
    product, digest = products[spec.adhesive]
    if code is None:
        problems = tuple(engineering_of(spec, product, digest).review.problems)
        return Change(spec=spec, product=product, product_hash=digest, problems=problems)
    overview = load_overview(site, code)
    current = overview.revision
    changes = differences(current.spec, spec) if current.spec != spec else {}
    if current.spec.adhesive == spec.adhesive and current.product_hash != digest:
        if reissue:
            changes["adhesive_data"] = ("Adhesive data", "as issued", "the catalogue's present data")
        else:
            product, digest = current.product, current.product_hash
    return Change(
        spec=spec,
        product=product,
        product_hash=digest,
        problems=tuple(engineering_of(spec, product, digest).review.problems),
        current=_Current(id=current.id, code=current.code, number=current.number),
        differences=changes,
        started=overview.summary.started,
        installed=overview.summary.installed,
    )


@dataclass(frozen=True)
class _Draft:
    """A change with all its slow work done, ready to store."""

    change: Change
    connection: tuple[object, ...]  # its row
    revision: tuple[object, ...]  # its row
    record: Record
    judged: Judged


def issue(
    site: Site,
    project: Project,
    person: Person,
    changes: Sequence[Change],
    reason: str = "",
    progress: Progress | None = None,
) -> list[str]:
    """Store planned changes, all or none. Returns each one's tag code."""
    steps = shipped.read_data("checklist.toml")
    checklist = (checklist_from_data(steps), digest_of(steps))
    issued = [change.current.code if change.current else _new_code() for change in changes]
    project, drafts = get_project(site, project.id), list[_Draft]()
    for done, (code, change) in enumerate(zip(issued, changes, strict=True)):
        if progress:
            progress(done, len(changes))
        if change.status != "unchanged":
            _refuse_if_overtaken(site, project, code, change)
            drafts.append(_draft(site, project, person, code, change, checklist, reason))

    with site.write():
        project = get_project(site, project.id)
        for code, change in zip(issued, changes, strict=True):
            _refuse_if_overtaken(site, project, code, change)
        keep_document(site, steps)
        for product in {change.product_hash: change.product for change in changes}.values():
            keep_document(site, adhesive_to_data(product))
        drafts = [
            draft
            if draft.judged.still_holds(site, project)
            else _draft(site, project, person, draft.judged.code, draft.change, checklist, reason)
            for draft in drafts
        ]
        _store(site, project, drafts)
    return issued


def _new_code() -> str:
    return "".join(secrets.choice(codes.ALPHABET) for _ in range(codes.LENGTH))


def _refuse_if_overtaken(site: Site, project: Project, code: str, change: Change) -> None:
    mark, current = change.spec.mark, change.current
    if code_of_mark(site, project.id, mark) not in (None, code):
        raise InputError({"mark": f"The project already has a connection marked {mark}."})
    if current and site.value("SELECT revision FROM connections WHERE code = ?", code) != current.id:
        raise InputError(f"{mark} was revised by someone else meanwhile. Look at it, then try again.")


def _draft(
    site: Site,
    project: Project,
    person: Person,
    code: str,
    change: Change,
    checklist: tuple[Checklist, str],
    reason: str,
) -> _Draft:
    spec, product_hash, checklist_hash = change.spec, change.product_hash, checklist[1]
    number, values = change.current.number + 1 if change.current else 1, spec.values()
    issued = revision_id(code, number, values, product_hash, checklist_hash)
    record = office_record(
        site, person, "issue", connection=code, revision=issued, values={"number": number}, reason=reason
    )
    stored, defaulted = canonical(values), canonical(sorted(spec.defaulted))
    revision = Revision(
        id=issued,
        code=code,
        number=number,
        spec=stored_spec(stored, defaulted),
        product=change.product,
        product_hash=product_hash,
        checklist=checklist[0],
        checklist_hash=checklist_hash,
        issued_at=record.at,
    )
    # Padded so that W2 sorts before W10.
    sort_key = re.sub(r"\d+", lambda digits: digits[0].zfill(8), spec.mark.casefold())
    text = " ".join((spec.mark, spec.location, spec.drawing, spec.bar_label, change.product.name)).casefold()
    return _Draft(
        change=change,
        connection=(code, project.id, spec.mark.casefold(), issued, spec.location, sort_key, text),
        revision=(issued, code, number, stored, defaulted, product_hash, checklist_hash, record.at),
        record=record,
        judged=judge_connection(site, project, code, (revision, record)),
    )


def _store(site: Site, project: Project, drafts: Sequence[_Draft]) -> None:
    site.db.conn.executemany(
        "INSERT INTO connections VALUES (?, ?, ?, ?, ?, ?, ?) ON CONFLICT (code) DO UPDATE SET "
        "mark_key = excluded.mark_key, revision = excluded.revision, location = excluded.location, "
        "sort_key = excluded.sort_key, search = excluded.search",
        [draft.connection for draft in drafts],
    )
    site.db.conn.executemany(
        "INSERT INTO revisions VALUES (?, ?, ?, ?, ?, ?, ?, ?)", [draft.revision for draft in drafts]
    )
    for draft in drafts:
        append(site, project.id, draft.record)
    store_judged(site, project, [draft.judged for draft in drafts])
