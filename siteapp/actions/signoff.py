"""Sign-off and its refusal. Readiness and role are enforced here, whatever a page sends."""

import json
from collections.abc import Mapping

from siteapp.actions.decisions import add_to_case, case_in, read_reason
from siteapp.qa.case import Case, Project
from siteapp.qa.signatures import Strokes, read_strokes
from siteapp.qa.signing import personal_obstacles, signoff_values
from siteapp.rules.inputs import InputError, clean_text
from siteapp.store.people import Person
from siteapp.store.site import Site
from siteapp.store.summaries import refresh, stale_count


def read_signature(text: str) -> Strokes:
    try:
        given = json.loads(text)
    except (ValueError, RecursionError):
        given = []
    try:
        return read_strokes(given)
    except ValueError as error:
        raise InputError({"signature": str(error)}) from None


def obstacles(case: Case, person: Person) -> list[str]:
    """Why this person cannot sign this connection now."""
    if case.standing.stage == "signed":
        return ["It is already signed"]
    return [*(lack.text for lack in case.standing.lacks), *personal_obstacles(case, person.id, person.role)]


def sign(
    site: Site, project: Project, person: Person, digests: Mapping[str, str], name: str, signature: str
) -> None:
    """Sign connections, each with the digest of the records that the page showed. All or none."""
    if not digests:
        raise InputError({"connection": "Tick at least one connection."})
    if clean_text(name).casefold().split() != person.name.casefold().split():
        raise InputError({"name": f"Type your name as it is registered: {person.name}."})
    strokes = read_signature(signature)
    with site.write():
        if stale_count(site):
            raise InputError("The project is being judged again after a change. Try again in a moment.")
        for code, digest in digests.items():
            case = case_in(site, project, code)
            mark = case.revision.spec.mark
            if digest != case.assessment.digest:
                raise InputError(
                    f"The records of {mark} changed since this page was shown. Look at them again."
                )
            if found := obstacles(case, person):
                raise InputError(f"{mark} cannot be signed. {'. '.join(found)}.")
            add_to_case(site, case, person, "signoff", values=signoff_values(case, person.name, strokes))
        refresh(site, project, digests)


def refuse(site: Site, project: Project, person: Person, code: str, reason: str) -> None:
    """Hold a connection, signed or not, until an inspector signs it."""
    reason = read_reason(reason)
    if person.role != "inspector":
        raise InputError("Only an inspector refuses a sign-off.")
    with site.write():
        case = case_in(site, project, code)
        add_to_case(site, case, person, "refusal", values={"digest": case.assessment.digest}, reason=reason)
        refresh(site, project, [code])
