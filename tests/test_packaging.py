"""The package works when installed, away from the checkout. pip runs offline, over the present libraries."""

import ast
import os
import re
import shutil
import subprocess
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest

from tests.site_support import Caller

ROOT = Path(__file__).resolve().parents[1]
OFFLINE = (
    "--no-deps",
    "--no-index",
    "--no-build-isolation",
    "--no-cache-dir",
    "--disable-pip-version-check",
    "-q",
)


def pip(verb, *arguments):
    subprocess.run([sys.executable, "-m", "pip", verb, *OFFLINE, *arguments], check=True)


def install(requirement, folder):
    """Returns the `siteapp` script and the options under which it runs from that folder alone."""
    pip("install", "--no-compile", "--target", folder / "installed", requirement)
    away = {"cwd": folder, "env": os.environ | {"PYTHONPATH": str(folder / "installed")}, "encoding": "utf-8"}
    found = subprocess.check_output(
        [sys.executable, "-c", "import siteapp.shipped as s; print(s.DATA)"], **away
    )
    assert Path(found.strip()).is_relative_to(folder / "installed")
    return shutil.which("siteapp", path=folder / "installed" / "bin"), away


@pytest.mark.live
def test_the_wheel_runs_the_demo(tmp_path):
    pip("wheel", "--wheel-dir", tmp_path, ROOT)
    script, away = install(next(tmp_path.glob("siteapp-*.whl")), tmp_path)
    with subprocess.Popen(
        [script, "demo", "--site", "demo", "--port", "0"], stdout=subprocess.PIPE, **away
    ) as demo:
        try:
            office = Caller(int(demo.stdout.readline().rpartition(":")[2]))
            office.cookie = office.ask("POST", "/api/session", {"demo_role": "engineer"}).getheader(
                "Set-Cookie"
            )
            page = office.ask("GET", "/projects").content.decode()
            assert "invented demo" in page
            linked = re.findall(r'"(/static/[^"]+)"', page)
            assert {office.ask("GET", path).status for path in linked} == {200}
        finally:
            demo.kill()


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="not a git checkout")
def test_it_installs_from_git(tmp_path):
    script, away = install(f"git+{ROOT.as_uri()}", tmp_path)
    assert "The demo is in" in subprocess.check_output(
        [script, "demo", "--site", "demo", "--no-serve"], **away
    )


def test_every_library_that_is_imported_is_declared():
    requirements = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"][
        "dependencies"
    ]
    # These come with flask and fpdf2, and are part of their interfaces.
    declared = {re.match(r"[\w-]+", line)[0] for line in requirements} | {
        "werkzeug",
        "markupsafe",
        "fonttools",
    }
    imported = set()
    for path in (ROOT / "siteapp").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                names = [node.module] if isinstance(node, ast.ImportFrom) else [a.name for a in node.names]
                imported |= {name.partition(".")[0] for name in names}
    providers = packages_distributions()
    libraries = {providers[name][0] for name in imported - sys.stdlib_module_names - {"siteapp"}}
    assert {name.lower().replace("_", "-") for name in libraries} <= declared
