"""A site that the released code made, judged by this one's rules."""

import json
import shutil
from contextlib import closing

import pytest

from siteapp.actions import decisions, issuing, planning
from siteapp.qa.changes import restated
from siteapp.store import people, summaries, upgrades
from siteapp.store.cases import load_case
from siteapp.store.site import Site
from siteapp.web.app import create_app
from tests.released import Released
from tests.site_support import run
from tests.support import PASSWORD

_MAKE = """
import json, sys
from tests.support import World

world, codes = World(sys.argv[1]), {}
world.set_plan()
# No bar is shorter than 10φ, 250 mm here. With no stress given, the release checked no length.
shallow = {"bar": 25, "depth_mm": 50, "cover_mm": 100, "stress_mpa": None}
designs = {
    "SOUND": {},
    "SHALLOW": shallow,
    "ACCEPTED": {"depth_mm": 150},
    "ACCEPTED-SHALLOW": shallow | {"thickness_mm": 60},
    "REVISED": {},
    "REWORDED": {},
}
for mark, design in designs.items():
    codes[mark] = world.ready(mark=mark, **design)
    if mark == "REVISED":
        world.issue(mark=mark, depth_mm=200)
    if world.open_rules(codes[mark]):
        world.decide(codes[mark], "accept")
for code in codes.values():
    world.sign(code)
    assert world.case(code).standing.stage == "signed"
world.issue(mark="REWORDED", drawing="C3")
# The release's data had no bond in fire, where the maker gives none below 100 mm of cover for R120.
# And it had pull-out values for a cracked Ø22, which its source lacks.
in_fire = {"kind": "lap", "depth_mm": 700, "cover_mm": 50, "drilling_aid": True, "fire_rating": "R120"}
cracked = {"bar": 22, "depth_mm": 400, "cover_mm": 200, "method": "ec2-extended"}
for mark, design in {"OLD-DATA": in_fire, "UNCHECKED": cracked}.items():
    codes[mark] = world.issue(mark=mark, **design)
    assert world.case(codes[mark]).revision.review.problems == [], mark
world.site.close()
print(json.dumps(codes))
"""
CHANGED = {
    "SHALLOW": ("signed", "held"),
    "ACCEPTED-SHALLOW": ("signed", "held"),
    "REWORDED": ("ready", "signed"),
    "OLD-DATA": ("to-do", "held"),
    "UNCHECKED": ("to-do", "to-do"),
}


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    folder = tmp_path_factory.mktemp("upgrade")
    released = Released.extract(folder / "released")
    return folder / "site", json.loads(released.run(_MAKE, folder / "site"))


@pytest.fixture
def codes(made):
    return made[1]


@pytest.fixture
def site(made, tmp_path):
    """Migrated, and not yet judged again."""
    with closing(Site(shutil.copytree(made[0], tmp_path / "site"))) as site:
        yield site


def listed(site, codes):
    marks = {code: mark for mark, code in codes.items()}
    return {marks[change.code]: (change.was, change.became) for change in upgrades.upgraded(site)}


def test_the_list_names_what_changed_and_why_until_it_is_seen(site, codes):
    summaries.bring_up_to_date(site)
    assert listed(site, codes) == CHANGED
    for mark in ("SOUND", "ACCEPTED", "REVISED"):
        assert load_case(site, codes[mark]).standing.stage == "signed"
    client = create_app(site).test_client()
    assert "Do not cast in" in client.get(f"/t/{codes['SHALLOW']}").text
    client.post("/sign-in", data={"username": "engineer", "password": PASSWORD})
    assert "changed the verdict of 5 connections" in client.get("/p/1/").text
    page = client.get("/upgrade").text
    assert "250 mm" in page and page.count("that it was issued with has been corrected") == 1
    client.post("/upgrade")
    summaries.rebuild(site)
    assert "changed the verdict" not in client.get("/p/1/").text and "SHALLOW" in client.get("/upgrade").text
    assert run("verify", "--site", site.folder).exit_code == 0


def test_an_old_acceptance_closes_only_what_it_named(site, codes):
    summaries.bring_up_to_date(site)
    case = load_case(site, code := codes["ACCEPTED-SHALLOW"])
    holds = {f.is_open: f for f in case.assessment.findings if f.rule == "design"}
    assert "60 mm thick" in holds[False].message and "60 mm thick" not in holds[True].message
    engineer, chosen = people.find_by_username(site, "engineer"), [(code, holds[True].key, holds[True].bars)]
    decisions.decide(site, case.project, engineer, chosen, "accept", "Invented reason")
    assert load_case(site, code).standing.stage == "ready"


@pytest.mark.parametrize(
    ("mark", "change", "stage"),
    [
        ("SOUND", {"bond": "good", "drawing": "C3"}, "signed"),
        ("ACCEPTED", {"design_ref": "Calculation 12"}, "signed"),
        ("REVISED", {"application": "simple-support"}, "signed"),
        ("SOUND", {"stress_mpa": 180}, "ready"),
        ("SOUND", {"cover_mm": 100}, "held"),
    ],
)
def test_the_releases_work_under_a_revision_of_today(site, codes, mark, change, stage):
    summaries.bring_up_to_date(site)
    case = load_case(site, codes[mark])
    planned = planning.plan_revision(site, restated(case.revision.spec, change), case.code)
    assert (planned.signoff_falls, bool(planned.shortfall)) == (stage != "signed", stage == "held")
    issuing.issue(site, case.project, people.find_by_username(site, "engineer"), [planned])
    assert load_case(site, case.code).standing.stage == stage


@pytest.mark.parametrize("step", ["summaries.store_judged", "upgrades._change"])
def test_a_crash_in_mid_upgrade_loses_nothing(site, codes, monkeypatch, step):
    module, name = step.split(".")
    real, calls = getattr(globals()[module], name), []

    def crash_the_second_time(*arguments):
        calls.append(step)
        if len(calls) == 2:
            raise KeyboardInterrupt
        return real(*arguments)

    monkeypatch.setattr(f"siteapp.store.{module}._CHUNK", 1)
    monkeypatch.setattr(f"siteapp.store.{step}", crash_the_second_time)
    with pytest.raises(KeyboardInterrupt):
        summaries.bring_up_to_date(site)
    with closing(Site(site.folder)) as again:
        summaries.bring_up_to_date(again)
        assert listed(again, codes) == CHANGED


def test_a_restored_backup_of_the_release_gets_the_list(site, codes, tmp_path):
    copy = site.folder / "backups" / "before-format-2.zip"
    assert run("restore", copy, "--site", tmp_path / "restored").exit_code == 0
    with closing(Site(tmp_path / "restored")) as restored:
        assert listed(restored, codes) == CHANGED


def test_a_later_upgrade_lists_its_own_changes(site, codes, monkeypatch):
    summaries.bring_up_to_date(site)
    upgrades.mark_seen(site)
    for module in (summaries, upgrades):
        monkeypatch.setattr(module, "__version__", "99.0")
    monkeypatch.setattr("siteapp.qa.assess.technical_changes", lambda old, new: {"an invented rule"})
    summaries.bring_up_to_date(site)
    unseen = [(change.code, change.version) for change in upgrades.upgraded(site) if not change.seen]
    assert unseen == [(codes["REWORDED"], "99.0")]


def test_the_server_says_so_when_it_starts(made, tmp_path, serve):
    folder = shutil.copytree(made[0], tmp_path / "site")
    with (tmp_path / "log").open("w") as log:
        server = serve(folder, stderr=log)
        assert any("Stop with" in line for line in server.process.stdout)
    assert f"changed the verdict of 5 connections. See {server.url}/upgrade" in (tmp_path / "log").read_text()
