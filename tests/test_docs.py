import re
from pathlib import Path

import click
import pytest

from siteapp.cli import main

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def read(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


@pytest.mark.parametrize("name", main.list_commands(click.Context(main)))
def test_every_command_and_option_is_documented(name):
    section = read("commands.md").split(f"### siteapp {name}\n")[1].split("\n#")[0]
    parameters = main.get_command(click.Context(main), name).params
    options = {flag for parameter in parameters for flag in parameter.opts if flag.startswith("--")}
    assert options - {"--site", "--project"} - set(re.findall(r"--[a-z-]+", section)) == set()


def test_every_api_route_is_documented(world):
    world.client()
    for rule in world.app.url_map.iter_rules():
        if rule.endpoint.startswith("api."):
            assert rule.rule.split("<")[0] in read("api.md"), rule


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    text = page.read_text(encoding="utf-8")
    for target in re.findall(r"\]\((?!https?:|#)([^)#]+)", text):
        assert (page.parent / target).exists(), target
    assert page.name == "README.md" or f"docs/{page.name}" in PAGES[0].read_text(encoding="utf-8")
