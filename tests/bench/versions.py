"""The two versions that are compared, and the site folders that they are given."""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


@dataclass(frozen=True)
class Version:
    name: str
    source: Path
    python: Path

    @property
    def launch(self):
        """The arguments for `subprocess` under which `-m siteapp` is this version."""
        return {"cwd": self.source, "env": os.environ | {"PYTHONPATH": str(self.source)}}

    def run(self, *arguments):
        """Run a siteapp command; returns its seconds."""
        started = time.perf_counter()
        command = [self.python, "-m", "siteapp", *map(str, arguments)]
        result = subprocess.run(command, capture_output=True, text=True, check=False, **self.launch)
        assert result.returncode == 0, result.stdout + result.stderr
        return time.perf_counter() - started


def _compiled(version):
    subprocess.run([version.python, "-m", "compileall", "-q", version.source / "siteapp"], check=True)
    return version


def working_tree():
    return _compiled(Version(name="This tree", source=ROOT, python=Path(sys.executable)))


def extract(commit, work):
    """With an environment of its own, as it may pin other versions of its libraries."""
    find = ["git", "rev-parse", "--short", "--verify", f"{commit}^{{commit}}"]
    name = subprocess.check_output(find, cwd=ROOT, text=True).strip()
    folder = work / name
    version = Version(name=name, source=folder / "source", python=folder / "venv/bin/python")
    if not (folder / "venv/bin/siteapp").exists():
        version.source.mkdir(parents=True, exist_ok=True)
        archive = subprocess.check_output(["git", "archive", name], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", version.source], input=archive, check=True)
        subprocess.run([sys.executable, "-m", "venv", folder / "venv"], check=True)
        install = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "."]
        subprocess.run([version.python, *install], check=True, **version.launch)
    return _compiled(version)


@dataclass(frozen=True)
class Bench:
    """Sites are prepared by the old version, since the new one opens whatever that has stored."""

    old: Version
    new: Version
    bars: int
    large_site: Path | None
    work: Path
    scratch: Path

    @property
    def versions(self):
        return self.old, self.new

    def copy(self, folder):
        return Path(shutil.copytree(folder, tempfile.mkdtemp(dir=self.scratch), dirs_exist_ok=True))

    def demo(self, bars=None):
        """A scratch copy of the demo with this many bars."""
        built = self.work / self.old.name / f"demo-{bars or self.bars}"
        self.old.run("demo", "--no-serve", "--bars", bars or self.bars, "--site", built)
        return self.copy(built)

    def each(self, folder):
        """Each version with its own copy of the site, opened once so that no upgrade is measured."""
        for version in self.versions:
            own = self.copy(folder)
            version.run("export", "--site", own, "--out", self.scratch / "opened.csv")
            yield version, own
