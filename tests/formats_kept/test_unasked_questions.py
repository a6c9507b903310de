"""Work that the released code stored, without answers that today's checklist asks for."""

import json
from contextlib import closing

from siteapp.demo.crew import Crew
from siteapp.qa.records import MINUTE
from siteapp.store import people, summaries, upgrades
from siteapp.store.cases import load_case
from siteapp.store.site import Site
from tests.released import Released

HOUR = 60 * MINUTE
# WIT-PE 1000 cures twice as long in a wet hole: 96 h, if the 48 h typed were the dry figure.
_MAKE = """
import json, sys
from tests.support import World

world, codes = World(sys.argv[1]), {}
world.set_plan()
wet = {"moisture": "wet"}
typed = {"clean": wet, "inject": wet | {"temperature_c": 7, "working_min": 80, "cure_h": 48}}
for mark, hours in (("PATIENT", 97), ("EARLIER", 50), ("STALE", 8), ("RECENT", 50)):
    if mark == "STALE":
        code = world.issue(mark=mark)
        world.installer.install(code, until="clean")
        world.wait(hours=20)
        world.installer.send(world.installer.steps(code)[-2:])
    else:
        code = world.issue(mark=mark, adhesive="wit-pe-1000", stress_mpa=None, test_load_kn=21)
        world.installer.install(code, changes=typed)
    world.wait(hours=hours)
    world.pass_tests()
    world.inspector.send([world.inspector.proof(code, 1)])
    world.sign(code)
    codes[mark] = code
assert {world.case(code).standing.stage for code in codes.values()} == {"signed"}
print(json.dumps([codes, world.site.now()]))
world.site.close()
"""


def test_a_wet_holes_cure_takes_the_safe_side_and_an_old_cleaning_is_shown(tmp_path):
    codes, then = json.loads(Released.extract(tmp_path / "released").run(_MAKE, tmp_path / "site"))
    with closing(Site(tmp_path / "site")) as site:
        site.now = lambda: then + HOUR
        summaries.bring_up_to_date(site)
        cases = {mark: load_case(site, code) for mark, code in codes.items()}
        assert [case.standing.stage for case in cases.values()] == ["signed", "signed", "signed", "curing"]
        cure = cases["RECENT"].assessment.bars[0].cure
        assert cure.cured_at - cure.set_at == 96 * HOUR
        listed = {change.code: " ".join(change.reasons) for change in upgrades.upgraded(site)}
        assert listed.keys() == {codes["EARLIER"], codes["RECENT"]}
        assert all("and signed before then" in reasons for reasons in listed.values())
        assert "whether the holes were plugged was never asked" in cases["STALE"].assessment.unmeasured[0]

        inspector = Crew(site, people.find_by_username(site, "inspector"))
        inspector.send([inspector.proof(codes["RECENT"], 2)])
        *before, since = load_case(site, codes["RECENT"]).assessment.tests
        assert ({test.verdict for test in before}, since.reasons) == ({"pass"}, ["Tested before full cure."])
