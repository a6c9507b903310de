"""Recording in the office that a decision's condition is met."""

from collections.abc import Sequence

from siteapp.actions.decisions import add_to_case, read_reason
from siteapp.qa.duties import CONDITION_DONE, duties_of
from siteapp.rules.inputs import InputError
from siteapp.store.cases import load_case
from siteapp.store.people import Person
from siteapp.store.site import Site
from siteapp.store.summaries import refresh


def record_done(
    site: Site, person: Person, code: str, order_id: str, note: str = "", photos: Sequence[str] = ()
) -> None:
    note = read_reason(note, "note") if note.strip() else ""
    with site.write():
        case = load_case(site, code)
        duty = next((duty for duty in duties_of(case.assessment) if duty.order.id == order_id), None)
        if duty is None or not duty.order.condition:
            raise InputError("This connection has no such condition.")
        if duty.done:
            raise InputError(f"{duty.done.author_name} has already recorded it done.")
        add_to_case(
            site,
            case,
            person,
            CONDITION_DONE.id,
            bars=duty.order.bars,
            values={"order": order_id},
            note=note,
            photos=tuple(photos),
        )
        refresh(site, case.project, [code])
