"""Reading revisions, and the adhesive data and checklists that they name by hash."""

import json
from functools import lru_cache
from typing import Any

from siteapp.qa.checklist import Checklist, checklist_from_data
from siteapp.qa.records import canonical, digest_of
from siteapp.qa.revision import Revision
from siteapp.rules.adhesive import Adhesive, adhesive_from_data
from siteapp.rules.reading import spec_from_values
from siteapp.rules.spec import Spec
from siteapp.shipped import corrected_product
from siteapp.store.site import Site

# Documents are named by their content, so these hold for every site.
_products: dict[str, Adhesive] = {}
_checklists: dict[str, Checklist] = {}


def keep_document(site: Site, data: object) -> str:
    """Store plain data once, and return its hash."""
    digest = digest_of(data)
    site.db.execute("INSERT OR IGNORE INTO documents VALUES (?, ?)", [digest, canonical(data)])
    return digest


def _document(site: Site, digest: str) -> Any:
    return json.loads(site.value("SELECT body FROM documents WHERE hash = ?", digest))


def product_by_hash(site: Site, digest: str) -> Adhesive:
    if digest not in _products:
        _products[digest] = adhesive_from_data(_document(site, digest))
    return _products[digest]


def stored_spec(values: str, defaulted: str) -> Spec:
    """From a revision's two JSON columns."""
    return spec_from_values(json.loads(values), frozenset(json.loads(defaulted)))


@lru_cache(maxsize=256)
def _revision(
    revision_id: str, code: str, number: int, spec: str, defaulted: str, product: str, checklist: str, at: int
) -> Revision:
    return Revision(
        id=revision_id,
        code=code,
        number=number,
        spec=stored_spec(spec, defaulted),
        product=_products[product],
        product_hash=product,
        checklist=_checklists[checklist],
        checklist_hash=checklist,
        issued_at=at,
        corrected_product=corrected_product(product),
    )


def _select(site: Site, where: str, *parameters: object) -> list[Revision]:
    columns = "r.id, r.connection, r.number, r.spec, r.defaulted, r.product, r.checklist, r.issued_at"
    rows = site.rows(f"SELECT {columns} FROM revisions r {where}", *parameters)
    for row in rows:
        product_by_hash(site, row["product"])
        if row["checklist"] not in _checklists:
            _checklists[row["checklist"]] = checklist_from_data(_document(site, row["checklist"]))
    return [_revision(*row) for row in rows]


def revisions_of(site: Site, code: str) -> list[Revision]:
    """Oldest first. Empty where there is no such connection."""
    return _select(site, "WHERE connection = ? ORDER BY number", code)


def revision_by_id(site: Site, revision_id: str) -> Revision:
    return _select(site, "WHERE id = ?", revision_id)[0]


def current_revisions(site: Site, project_id: int, withdrawn_too: bool = False) -> list[Revision]:
    """One for each connection, by location and mark."""
    joined = "JOIN connections c ON c.revision = r.id LEFT JOIN summaries s ON s.code = c.code"
    where = "WHERE c.project = ? AND (? OR s.stage IS NOT 'withdrawn') ORDER BY c.location, c.sort_key"
    return _select(site, f"{joined} {where}", project_id, withdrawn_too)


def marks_of(site: Site, code: str) -> list[str]:
    """Every mark that a connection has borne, oldest first."""
    sql = "SELECT json_extract(spec, '$.mark') FROM revisions WHERE connection = ? ORDER BY number"
    return list(dict.fromkeys(row[0] for row in site.rows(sql, code)))
