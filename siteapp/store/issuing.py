"""Creating and revising connections."""

import re
import secrets
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from siteapp import shipped
from siteapp.qa import codes
from siteapp.qa.case import Project
from siteapp.qa.records import canonical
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
from siteapp.store.revisions import current_revisions, keep_document, revisions_of
from siteapp.store.site import Site
from siteapp.store.summaries import Progress, catch_up, refresh

_JUDGED_AT_ONCE = 200


@dataclass(frozen=True)
class Change:
    """What issuing a specification would do."""

    spec: Spec
    product: Adhesive
    product_hash: str
    review: Review
    current: Revision | None
    differences: Mapping[str, tuple[str, str, str]]  # by column: (label, old, new)
    started: bool  # site work is recorded against the current revision
    installed: int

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
    failing = sum(not change.review.ok for change in changes)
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
        return Change(spec, product, digest, engineering_of(spec, product, digest).review, None, {}, False, 0)
    overview = load_overview(site, code)
    current = overview.revision
    changes = differences(current.spec, spec) if current.spec != spec else {}
    if current.spec.adhesive == spec.adhesive and current.product_hash != digest:
        if reissue:
            changes["adhesive_data"] = ("Adhesive data", "as issued", "the catalogue's present data")
        else:
            product, digest = current.product, current.product_hash
    checked = engineering_of(spec, product, digest).review
    summary = overview.summary
    return Change(spec, product, digest, checked, current, changes, summary.started, summary.installed)


def issue(
    site: Site,
    project: Project,
    person: Person,
    changes: Sequence[Change],
    reason: str = "",
    progress: Progress | None = None,
) -> list[str]:
    """Store planned changes, all or none. Returns each one's tag code."""
    with site.write():
        checklist = keep_document(site, shipped.read_data("checklist.toml"))
        for product in {change.product_hash: change.product for change in changes}.values():
            keep_document(site, adhesive_to_data(product))
        issued = [_issue(site, project, person, change, checklist, reason) for change in changes]
        changed = [(code, c) for code, c in zip(issued, changes, strict=True) if c.status != "unchanged"]
        # A revised connection must never show its old state. A new one shows nothing until it is judged.
        revised = [code for code, change in changed if change.current]
        new = [code for code, change in changed if not change.current]
        refresh(site, get_project(site, project.id), revised + new[:_JUDGED_AT_ONCE])
        site.db.conn.executemany("INSERT INTO stale VALUES (?)", [(code,) for code in new[_JUDGED_AT_ONCE:]])
    catch_up(site, progress)
    return issued


def _issue(site: Site, project: Project, person: Person, change: Change, checklist: str, reason: str) -> str:
    spec, current = change.spec, change.current
    code = current.code if current else "".join(secrets.choice(codes.ALPHABET) for _ in range(codes.LENGTH))
    if code_of_mark(site, project.id, spec.mark) not in (None, code):
        raise InputError({"mark": f"The project already has a connection marked {spec.mark}."})
    if current and revisions_of(site, code)[-1].id != current.id:
        raise InputError(f"{spec.mark} was revised by someone else meanwhile. Look at it, then try again.")
    if change.status == "unchanged":
        return code

    number, values = current.number + 1 if current else 1, spec.values()
    issued = revision_id(code, number, values, change.product_hash, checklist)
    # Padded so that W2 sorts before W10.
    sort_key = re.sub(r"\d+", lambda digits: digits[0].zfill(8), spec.mark.casefold())
    text = " ".join((spec.mark, spec.location, spec.drawing, spec.bar_label, change.product.name)).casefold()
    site.db.execute(
        "INSERT INTO connections VALUES (?, ?, ?, ?, ?, ?, ?) ON CONFLICT (code) DO UPDATE SET "
        "mark_key = excluded.mark_key, revision = excluded.revision, location = excluded.location, "
        "sort_key = excluded.sort_key, search = excluded.search",
        [code, project.id, spec.mark.casefold(), issued, spec.location, sort_key, text],
    )
    record = office_record(
        site, person, "issue", connection=code, revision=issued, values={"number": number}, reason=reason
    )
    site.db.execute(
        "INSERT INTO revisions VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
        [
            *(issued, code, number, canonical(values), canonical(sorted(spec.defaulted))),
            *(change.product_hash, checklist, record.at),
        ],
    )
    append(site, project.id, record)
    return code
