"""Withdrawing, reinstating and renaming connections."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from siteapp.actions import issuing, planning
from siteapp.actions.decisions import add_to_case, case_in, read_reason
from siteapp.qa.case import Case, Project
from siteapp.qa.records import OFFICE_KINDS, count
from siteapp.qa.withdrawn import REINSTATED, WITHDRAWN
from siteapp.rules.inputs import InputError, read_inputs
from siteapp.rules.spec import SPEC_INPUTS
from siteapp.store.people import Person
from siteapp.store.site import Site
from siteapp.store.summaries import refresh


def effects_of_withdrawing(case: Case) -> list[str]:
    """What the engineer should know first."""
    summary, effects = case.summary, []
    if case.standing.stage == "signed":
        effects.append("Its sign-off will no longer stand.")
    if summary.installed:
        effects.append(f"It has {count(summary.installed, 'bar')} in place, as the board will say.")
    elif summary.started:
        effects.append("Work has begun: say what becomes of its holes.")
    if case.due:
        effects.append(f"{count(len(case.due), 'bar')} will leave the sample, and others may be picked.")
    if any(test.verdict == "fail" for test in case.assessment.tests):
        effects.append("Its failed proof load still counts for like bars.")
    if undecided := summary.open_findings - summary.open_failures:
        effects.append(f"{count(undecided, 'open finding')} will stay in its record, undecided.")
    return effects


def withdraw(site: Site, project: Project, person: Person, shown: Mapping[str, str], reason: str) -> None:
    """Each by its code, with the digest of the records that the engineer was shown. All or none."""
    reason = read_reason(reason)
    with site.write():
        for code, digest in shown.items():
            case = _case_for(site, project, person, code)
            mark, assessment = case.revision.spec.mark, case.assessment
            if assessment.withdrawal:
                raise InputError(f"{mark} is already withdrawn.")
            if digest != assessment.digest:
                raise InputError(f"The records of {mark} changed meanwhile. Look at them again.")
            known = {r.id for r in (*assessment.records, *assessment.live) if r.kind not in OFFICE_KINDS}
            add_to_case(site, case, person, WITHDRAWN, values={"known": sorted(known)}, reason=reason)
        refresh(site, project, shown)


def reinstate(site: Site, project: Project, person: Person, codes: Iterable[str], reason: str) -> None:
    """Its findings are open again, and it must be signed anew: its bars may have been cut or bent since."""
    reason, codes = read_reason(reason), set(codes)
    with site.write():
        for code in codes:
            case = _case_for(site, project, person, code)
            if not case.assessment.withdrawal:
                raise InputError(f"{case.revision.spec.mark} is not withdrawn.")
            add_to_case(site, case, person, REINSTATED, reason=reason)
        refresh(site, project, codes)


def rename(site: Site, project: Project, person: Person, code: str, mark: str, reason: str) -> None:
    """A revision of the mark alone, which is paperwork."""
    mark = str(read_inputs([SPEC_INPUTS["mark"]], {"mark": mark})["mark"])
    reason = read_reason(reason)
    spec = _case_for(site, project, person, code).revision.spec
    if mark == spec.mark:
        raise InputError({"mark": "That is its mark already."})
    issuing.issue(
        site, project, person, [planning.plan_revision(site, replace(spec, mark=mark), code)], reason
    )


def _case_for(site: Site, project: Project, person: Person, code: str) -> Case:
    if person.role != "engineer":
        raise InputError("Only an engineer withdraws, reinstates or renames a connection.")
    return case_in(site, project, code)
