"""Who may sign, and what a sign-off holds, whether it is made in the office or on a tablet."""

from siteapp.qa.case import Case
from siteapp.qa.signatures import Strokes


def personal_obstacles(case: Case, signer: str, role: str) -> list[str]:
    if role != "inspector":
        return ["Only an inspector signs"]
    if signer in case.assessment.installers:
        return ["The signer took part in its installation, so another inspector must sign"]
    return []


def signoff_values(case: Case, name: str, strokes: Strokes) -> dict[str, object]:
    """The signature, with the records and the tests of like bars that it rests on."""
    return {
        "digest": case.assessment.digest,
        "name": name,
        "signature": strokes,
        "failures": sorted(failure for population in case.populations for failure in population.failures),
        "passes": {p.name: min(p.passed, p.required) for p in case.populations},
    }
