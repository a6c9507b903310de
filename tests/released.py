"""The released commit's own code, for tests of an upgrade.

released = Released.extract(tmp_path / "released")
released.run("from tests.support import World; ...", site_folder)  # returns what it prints
server = released.start_server(site_folder, *LAN)
server.kill()  # start_server(site_folder, *LAN, port=server.port) is then the upgrade
"""

import io
import os
import re
import shutil
import subprocess
import sys
import zipfile
from dataclasses import dataclass
from pathlib import Path

import pytest

from tests.support import Server

COMMIT = "e274ae7"
ROOT = Path(__file__).parent.parent
# The release imports fpdf2's inner modules. Should a later fpdf2 lack them, all but its PDFs still works.
_SERVE = """
import sys
from unittest.mock import MagicMock
try:
    import siteapp.reports.binding
except (ImportError, AttributeError):
    for name in ("", ".bidi", ".enums", ".fonts", ".image_parsing", ".output", ".syntax"):
        sys.modules[f"fpdf{name}"] = MagicMock(FPDF=object)
from siteapp.cli import main
main()
"""


@dataclass
class Released:
    folder: Path

    @classmethod
    def extract(cls, folder):
        """Skips the test where there is no history to take it from."""
        git = ["git", "-C", ROOT]
        look_up = [*git, "cat-file", "-e", COMMIT]
        if not shutil.which("git") or subprocess.run(look_up, capture_output=True, check=False).returncode:
            pytest.skip(f"The released commit, {COMMIT}, is not in this copy's git history.")
        archive = subprocess.check_output([*git, "archive", "--format=zip", COMMIT])
        zipfile.ZipFile(io.BytesIO(archive)).extractall(folder)
        return cls(Path(folder))

    def _start(self, script, *arguments):
        return subprocess.Popen(
            [sys.executable, "-c", script, *map(str, arguments)],
            cwd=self.folder,
            env=os.environ | {"PYTHONPATH": str(self.folder)},
            stdout=subprocess.PIPE,
            encoding="utf-8",
        )

    def run(self, script, *arguments):
        """Python that imports the released `siteapp` and `tests`. Returns what it prints."""
        process = self._start(script, *arguments)
        printed, _ = process.communicate()
        assert process.returncode == 0, printed
        return printed

    def start_server(self, folder, *options, port=0):
        process = self._start(_SERVE, "serve", "--site", Path(folder).resolve(), "--port", port, *options)
        for line in process.stdout:
            if found := re.match(r"Serving .* at (https?://\S+:(\d+))", line):
                return Server(process=process, url=found[1], port=int(found[2]))
        raise RuntimeError(f"The released server stopped with {process.wait()}.")
