"""What users stored in format 1 opens whole. The files in 1/ are invented, and must never be made again.

The site's key and passwords guard nothing but this test.
"""

import hashlib
import json
from pathlib import Path

from siteapp.actions.outbox_file import receive_file
from siteapp.demo.crew import Crew
from siteapp.store import dossiers, people
from siteapp.store.cases import each_case, load_case
from siteapp.web.app import create_app
from tests.site_support import run
from tests.support import PASSWORD

KEPT = Path(__file__).parent / "1"
HEAD = "d794934c2872a064660cea667bb0b0dfa8b675a3dd4afe42c029ee13ce5a5025"
DOSSIER = "cd7dca0376f7beb31c866465968fe34b60029373549669915444bf0c1a688a26"
SIGNED, UNSENT = "HFQCZHRMAVP6", "W8869X5DMTP8"


def test_it_verifies_and_is_judged_as_it_was(site):
    assert run("verify", "--site", site.folder, "--hash", HEAD).exit_code == 0
    stages = {case.revision.spec.mark: (case.standing.stage, case.due) for case in each_case(site, 1)}
    assert stages == {
        "SIGNED": ("signed", ()),
        "007": ("to-test", (1, 2, 3)),
        "HELD": ("held", ()),
        "UNSENT": ("to-do", ()),
    }
    decided = {finding.rule for finding in load_case(site, SIGNED).assessment.findings if not finding.is_open}
    assert decided == {
        "depth_mm",
        "struck_steel",
        "expiry",
        "missing-clean",
        "correction",
        "superseded",
        "proof",
    }
    assert hashlib.sha256(dossiers.issued_file(site, 1, 1).read_bytes()).hexdigest() == DOSSIER


def test_its_tags_and_passwords_work(site):
    assert "May be cast in" in create_app(site).test_client().get(f"/t/{SIGNED}").text
    assert people.check_password(site, "engineer", PASSWORD)


def test_its_checklists_take_a_witnesss_signature_and_how_a_bar_failed(site):
    inspector = Crew(site, people.find_by_username(site, "inspector"))
    later = {"failure_mode": "steel", "witness_signature": [[[20, 150], [120, 40]]]}
    inspector.send([inspector.proof(UNSENT, 1, damage=True, **later)])
    (test,) = load_case(site, UNSENT).assessment.tests
    assert test.how_it_failed == "How it failed: steel."
    assert test.values["witness_signature"] == later["witness_signature"]


def test_its_checklists_take_mishaps(site):
    crew = Crew(site, people.find_by_username(site, "installer"), step_s=60)
    steel = {"steel_at_mm": 80, "moved_way": "along", "moved_mm": 30}
    *start, injection, insertion = crew.steps(UNSENT, [1, 2, 3], changes={"insert": {"in_after_min": 0.3}})
    cartridge = {**injection["values"], "lot": "B", "new_cartridge": True}
    changed = crew.record(UNSENT, "inject", [3], cartridge, injection["device_time"] + 20_000)
    crew.send([*start, injection, changed, insertion, crew.record(UNSENT, "hit-steel", [4], steel)])
    case = load_case(site, UNSENT)
    assert [(finding.rule, finding.bars) for finding in case.assessment.findings] == [("hit_steel", (4,))]
    assert case.revision.checklist["insert"].action == "Bars are in"


def test_a_tablets_unsent_work_loads(site):
    unsent = json.loads((KEPT / "outbox.json").read_bytes())
    receipt, photo_faults = receive_file(site, people.find_by_username(site, "inspector"), unsent)
    assert (receipt.new, receipt.rejected, receipt.missing_photos, photo_faults) == (6, [], [], [])
    assert load_case(site, UNSENT).summary.installed == 4
